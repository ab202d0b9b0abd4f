// Blocks of cells to and from a spreadsheet. A table with headings goes to the import preview, which reads its units.
import { pastedTable } from "../../clipboard.js";
import { counted, part, say } from "../page.js";
import { readOnly } from "../state.js";
import { clearBlock, pasteBlock } from "./editing.js";
import { grid, isOneCell, isWhollySelected, placeOf, selectedBlock, sizeOf, textAt } from "./selection.js";

// A cell in quotes, as spreadsheets write one that holds a tab, a line break or a quote; or a plain one.
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/gy;
const FIGURE = /^[\s([≤<>±+\-−–~]*[.,]?\d|:\s*\d/;

/**
 * @param {string} text
 * @returns {string[][]} All of one length.
 */
function linesOf(text) {
  /** @type {string[][]} */
  const lines = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(CELL)) {
    lines[lines.length - 1].push((quoted?.replaceAll('""', '"') ?? plain).replace(/[\t\n]/g, " ").trim());
    if (end === "\n") lines.push([]);
    else if (!end) break;
  }
  const width = lines.reduce((widest, line) => Math.max(widest, line.length), 0);
  return lines.map((line) => Array.from({ length: width }, (_, column) => line[column] ?? ""));
}

/**
 * Whether the first line that would reach the columns of figures has words there.
 * @param {string[][]} lines
 * @param {number} left
 */
function hasHeadings(lines, left) {
  const inFigureColumns = (/** @type {string[]} */ line) =>
    line.filter((text, column) => text && grid.columns[left + column].kind === "figure");
  const first = inFigureColumns(lines.find((line) => inFigureColumns(line).length) ?? []);
  return lines.length > 1 && 2 * first.filter((text) => FIGURE.test(text)).length < first.length;
}

/** @param {string} text */
function preview(text) {
  const form = /** @type {HTMLFormElement} */ (part("paste-form"));
  /** @type {HTMLInputElement} */ (form.elements.namedItem("pasted")).value = text;
  form.requestSubmit();
}

/** @param {ClipboardEvent} event */
export function paste(event) {
  const { target, clipboardData } = event;
  const input = target instanceof HTMLInputElement && placeOf(target) ? target : null;
  if (readOnly || !clipboardData || (!input && target instanceof Element && target.matches("input, textarea"))) return;
  const plain = clipboardData.getData("text/plain");
  const isTable = /[\t\n]/.test(plain.trim());
  if (!isTable && (!input || (isOneCell() && !isWhollySelected(input)))) return;
  event.preventDefault();
  const text = isTable ? pastedTable(clipboardData) : plain;
  if (!input) return preview(text);
  const lines = linesOf(text);
  const { left } = selectedBlock();
  const width = lines[0].length;
  if (width > 1 && (left + width > grid.columns.length || hasHeadings(lines, left))) preview(text);
  else if (plain) pasteBlock(lines);
}

/** @param {string} text */
const quote = (text) => (text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text);

/** A spreadsheet would run such text as a formula. A signed figure is none. */
const asText = (/** @type {string} */ text) => (/^[=@]|^[+-].*[a-z]\(|^[+-].*[|!]/i.test(text) ? ` ${text}` : text);

/** @param {ClipboardEvent} event */
export function copyOrCut(event) {
  if (!placeOf(event.target) || isOneCell()) return;
  event.preventDefault();
  const block = selectedBlock();
  const { height, width } = sizeOf(block);
  const lineAt = (/** @type {number} */ row) =>
    Array.from({ length: width }, (_, n) => quote(asText(textAt({ row, column: block.left + n })))).join("\t");
  const lines = Array.from({ length: height }, (_, n) => `${lineAt(block.top + n)}\r\n`);
  event.clipboardData?.setData("text/plain", lines.join(""));
  if (event.type === "cut" && !readOnly) clearBlock("the cut", "Cut");
  else say(`Copied ${counted(height * width, "cell")}.`);
}
