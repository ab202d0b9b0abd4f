// The grid's keys, which are a spreadsheet's.
import { isTypingIn, undo } from "../draft.js";
import { say } from "../page.js";
import { readOnly } from "../state.js";
import * as editing from "./editing.js";
import { inputAt } from "./rows.js";
import { cellsOf, grid, isBlank, isOneCell, isWhollySelected, rowCount } from "./selection.js";
import { extendTo, select } from "./view.js";

/** @import { Place } from "./selection.js" */

const PAGE_ROWS = 15;
/** @type {Record<string, [rows: number, columns: number]>} */
const STEPS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
};
/** @type {Record<string, () => void>} */
const EDITS = {
  "Ctrl+d": editing.fillDown,
  "Ctrl+r": editing.fillRight,
  "Ctrl+Enter": editing.fillWithActiveCell,
  "Ctrl+Shift+Enter": editing.insertRows,
  "Ctrl+Shift+Backspace": () => editing.removeRows(),
  "Alt+ArrowUp": () => editing.moveRows(-1),
  "Alt+ArrowDown": () => editing.moveRows(1),
};
/** @type {Place | undefined} Where a run of Tabs began. Enter goes back to that column. */
let tabbedFrom;

/** @param {KeyboardEvent} event */
function chordOf({ ctrlKey, metaKey, altKey, shiftKey, key }) {
  const name = key.length === 1 ? key.toLowerCase() : key;
  return [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift", name].filter(Boolean).join("+");
}

/**
 * Where a key leads from a place, or nothing if the key belongs to the cell's text.
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} input
 * @param {Place} from
 * @returns {Place | undefined}
 */
function destination(event, input, { row, column }) {
  const isFar = event.ctrlKey || event.metaKey;
  const isWhole = isWhollySelected(input) || !isOneCell();
  if (event.key === "Home" || event.key === "End") {
    const edge = event.key === "Home" ? 0 : Infinity;
    return isFar ? { row: edge, column: edge } : undefined;
  }
  const step = STEPS[event.key];
  if (!step || event.altKey) return;
  const [rows, columns] = step;
  const edgeOfText = columns < 0 ? 0 : input.value.length;
  const isAtEdge = input.selectionStart === edgeOfText && input.selectionEnd === edgeOfText;
  if (columns && !isWhole && !isAtEdge) return;
  const times = isFar ? rowCount() + grid.columns.length : 1;
  return { row: row + rows * times, column: column + columns * times };
}

/** @param {Place | undefined} from */
function moveDown(from) {
  const { row, column } = grid.active;
  if (row === rowCount() - 1 && !readOnly && !isBlank(cellsOf(row))) editing.addRow();
  else select({ row: row + 1, column: from?.row === row ? from.column : column });
}

/**
 * @param {Place} active
 * @param {Place} corner
 */
function selectBlock(active, corner) {
  select(active);
  extendTo(corner);
}

/**
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} input
 * @returns {boolean} Whether the grid took the key.
 */
function act(event, input) {
  const chord = chordOf(event);
  const { active, corner } = grid;
  const isWhole = isWhollySelected(input) && !isTypingIn(input);
  const place = destination(event, input, event.shiftKey ? corner : active);
  if (place && event.shiftKey) {
    input.select();
    extendTo(place);
    inputAt(grid.corner)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  } else if (place) select(place);
  else if (chord === "Enter") moveDown(tabbedFrom);
  else if (chord === "Shift+Enter") select({ ...active, row: active.row - 1 });
  else if (chord === "F2") input.setSelectionRange(input.value.length, input.value.length);
  else if (chord === "Escape") {
    if (isTypingIn(input)) say(`Undid ${undo()}.`);
    select(active);
  } else if (chord === "Ctrl+a" && isWhole) selectBlock({ row: 0, column: 0 }, { row: Infinity, column: Infinity });
  else if (chord === "Shift+ " && isWhole) selectBlock({ ...active, column: 0 }, { ...corner, column: Infinity });
  else if (chord === "Ctrl+ ") selectBlock({ ...active, row: 0 }, { ...corner, row: Infinity });
  else if (readOnly) return false;
  else if ((chord === "Delete" || chord === "Backspace") && isWhole && !isOneCell()) editing.clearBlock();
  else if (chord in EDITS) EDITS[chord]();
  else return false;
  return true;
}

/** @param {KeyboardEvent} event */
export function takeKey(event) {
  if (!(event.target instanceof HTMLInputElement) || event.isComposing) return;
  if (event.key === "Tab") {
    if (tabbedFrom?.row !== grid.active.row) tabbedFrom = grid.active;
  } else if (act(event, event.target)) {
    event.preventDefault();
    tabbedFrom = undefined;
  }
}
