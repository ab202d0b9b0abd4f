// The worksheet: every cell as typed. An element's data-cell is its dotted path in here.
import { sheet } from "./page.js";

export { sheet };
export const start = JSON.parse(document.getElementById("start").textContent);
export const root = document.getElementById("workbench");
export const readOnly = root.hasAttribute("data-read-only");

// Entries that never reached the server outlive a reload, or a trip to the sign-in page.
export const unsaved = backedUp();
export const restored = unsaved !== null;
export const record = { version: unsaved?.version ?? start.version };

function backedUp() {
  const backup = JSON.parse(sessionStorage.getItem(start.backupKey));
  if (!backup?.sheet) return backup;
  // A tab that was open before an upgrade has its rows in a list.
  const { modes, conditions, ...others } = backup.sheet;
  const rows = Object.fromEntries(modes.map((cells, place) => [`r${place}`, cells]));
  const identified = conditions.map((condition, place) => ({ ...condition, id: `c${place}` }));
  return { version: backup.version, actions: [], settled: { ...others, conditions: identified, rows, order: Object.keys(rows) } };
}

export const newId = () => `n${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;

export const valueAt = (cell) => cell.split(".").reduce((part, key) => part?.[key], sheet);

export function setValue(cell, value) {
  const keys = cell.split(".");
  const last = keys.pop();
  keys.reduce((part, key) => part[key], sheet)[last] = value;
}

// Call it after changing the sheet. Keystrokes in one `control` are one action.
export function announceEdit(label = "the change", control) {
  root.dispatchEvent(new CustomEvent("mutated", { detail: { label, control } }));
}

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) made.setAttribute(name, value === true ? "" : value);
  }
  made.append(...children);
  return made;
}

export const cellElement = (cell) => root.querySelector(`[data-cell="${CSS.escape(cell)}"]`);

export function onAction(name, act) {
  document.addEventListener("click", (event) => {
    const button = event.target.closest(`[data-action="${name}"]`);
    if (button) act(button);
  });
}
