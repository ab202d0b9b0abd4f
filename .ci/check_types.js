// Runs tsc, and leaves out what it says of the untyped files that biome.json lists.
// tsc's own `exclude` would not do: it checks every file that a checked one imports.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const { includes } = JSON.parse(readFileSync("biome.json", "utf8")).files;
const untyped = includes.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));

const run = spawnSync("node_modules/.bin/tsc", ["--pretty", "false"], { encoding: "utf8", maxBuffer: 1 << 26 });
if (run.error) throw run.error;
// The further lines of a fault are indented.
const faults = run.stdout.split(/\n(?!\s)/).filter(Boolean);
const counted = faults.filter((fault) => !untyped.some((path) => fault.startsWith(`${path}(`)));
const crashed = run.status !== 0 && (faults.length === 0 || run.stderr !== "");

if (crashed || counted.length > 0) {
  console.error([...counted, run.stderr].join("\n"));
  process.exit(1);
}
