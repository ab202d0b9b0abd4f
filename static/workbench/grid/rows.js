// Draws the rows that are in sight, with their results and the server's messages.
import { isTypingIn } from "../draft.js";
import { part } from "../page.js";
import { element, readOnly, sheet } from "../state.js";
import { cellsOf, columnOf, grid, isBlank, isOneCell, rowCount, selectedBlock } from "./selection.js";

/** @typedef {{ quantity: string, severity: string, message: string }} Mark `quantity` is empty for the whole row. */
/** @typedef {[verdict: string, words: string, ratio: string]} RowResult */
/** @typedef {{ line: HTMLTableRowElement, messages?: HTMLElement, shown?: string }} DrawnRow */

// Up to here all rows are drawn, so that the browser's own search finds them.
const MOST_ROWS_DRAWN_WHOLE = 120;
const SPARE_PX = 400;
const MESSAGE_PX = 24;
const box = part("grid-box");
const table = /** @type {HTMLTableElement} */ (part("grid"));
const body = table.tBodies[0];
/** @type {Map<number, DrawnRow>} */
const drawn = new Map();
/** @type {Map<string, number>} By row id, as last measured. */
const messageHeightsPx = new Map();
let rowPx = 31;

/** By row id, so that they stay with their rows until the next answer comes. */
export const feedback = {
  marks: /** @type {Map<string, Mark[]>} */ (new Map()),
  results: /** @type {Map<string, RowResult>} */ (new Map()),
};

/** @param {number} row */
function newLine(row) {
  const cells = grid.columns.map(({ quantity, label, unit }, place) => {
    const input = element("input", {
      "data-cell": `modes.${row}.${quantity}`,
      "aria-label": `${unit ? `${label} (${unit})` : label}, row ${row + 1}`,
      placeholder: { duty_cycle: "100", source: "Client" }[quantity] ?? false,
      list: quantity.endsWith("source") && "reference-numbers",
      autocomplete: "off",
      spellcheck: "false",
      readonly: readOnly,
    });
    return element("td", { class: `column-${quantity}`, "data-place": place }, input);
  });
  const button = { type: "button", "data-row": row };
  const result = element("button", { ...button, "data-action": "explain", title: "Show the calculation" });
  const removal = { ...button, "data-action": "remove-mode", "aria-label": `Remove row ${row + 1}`, tabindex: -1 };
  return element(
    "tr",
    { "data-row": row, "aria-rowindex": row + 2 },
    element("th", { scope: "row", class: "row-number", "data-place": -1 }, String(row + 1)),
    ...cells,
    element("td", { class: "outcome" }, element("div", {}, result, readOnly ? "" : element("button", removal, "×"))),
  );
}

/**
 * @param {Element} target
 * @param {string} name
 * @param {string | false | undefined} value
 */
function setAttribute(target, name, value) {
  if (!value) target.removeAttribute(name);
  else if (target.getAttribute(name) !== value) target.setAttribute(name, value);
}

/**
 * @param {Mark} mark
 * @param {number} row
 * @param {number} place
 */
function messageOf({ quantity, severity, message }, row, place) {
  // What has merely not been typed yet is asked for quietly.
  const isMissing = severity === "error" && !cellsOf(row)[quantity];
  const text = severity === "warning" ? `Warning: ${message}` : message;
  const paragraph = element("p", { id: `mark-${row}-${place}`, class: isMissing ? "missing" : severity }, text);
  if (quantity && columnOf(quantity) < 0 && !readOnly) {
    const button = { type: "button", class: "link", "data-action": "show-column", "data-quantity": quantity };
    paragraph.append(" ", element("button", { ...button, "data-row": row }, "Show its column"));
  }
  return paragraph;
}

/**
 * @param {DrawnRow} entry
 * @param {number} row
 */
function showFeedback(entry, row) {
  const marks = feedback.marks.get(sheet.order[row]) ?? [];
  const result = feedback.results.get(sheet.order[row]);
  const shown = JSON.stringify([marks, result]);
  if (entry.shown === shown) return;
  entry.shown = shown;
  const button = /** @type {HTMLElement} */ (entry.line.querySelector('[data-action="explain"]'));
  button.hidden = !result;
  if (result) button.replaceChildren(element("span", { class: `badge ${result[0]}` }, result[1]), result[2]);
  // Notes are many and mild: the result panel lists them, and a cell tells its own when it has the focus.
  const messages = marks.filter(({ severity }) => severity !== "note");
  entry.messages?.remove();
  entry.messages = undefined;
  if (messages.length) {
    const paragraphs = messages.map((mark, place) => messageOf(mark, row, place));
    const cell = element("td", { colspan: entry.line.cells.length }, ...paragraphs);
    const line = element("tr", { class: "marks", "aria-rowindex": row + 2 }, cell);
    entry.line.after(line);
    entry.messages = line;
  }
  entry.line.querySelectorAll("input").forEach((input, column) => {
    const isOwn = (/** @type {Mark} */ mark) => mark.quantity === grid.columns[column].quantity;
    const place = messages.findIndex(isOwn);
    const severity = (messages[place] ?? marks.find(isOwn))?.severity;
    setAttribute(input, "data-mark", severity);
    setAttribute(input, "aria-invalid", severity === "error" && "true");
    setAttribute(input, "aria-describedby", place >= 0 && `mark-${row}-${place}`);
  });
}

export function showSelection() {
  const { top, bottom, left, right } = selectedBlock();
  const isBlock = !isOneCell();
  for (const [row, { line }] of drawn) {
    const hasRow = row >= top && row <= bottom;
    grid.columns.forEach((_, column) => {
      const cell = line.cells[column + 1];
      setAttribute(cell, "aria-selected", isBlock && hasRow && column >= left && column <= right && "true");
      cell.classList.toggle("has-handle", !readOnly && row === bottom && column === right);
    });
  }
}

/** A blank radio cell shows, faintly, the name that it continues. */
export function showContinuedRadios() {
  let name = "";
  for (const row of sheet.order.keys()) {
    const input = drawn.get(row)?.line.querySelector("input");
    if (input) setAttribute(input, "placeholder", !isBlank(cellsOf(row)) && name);
    name = cellsOf(row).radio?.trim() || name;
  }
}

/** The distance from the top of the first row to the top of each, and to the bottom of the last. */
function rowTopsPx() {
  const tops = [0];
  for (const id of sheet.order) {
    const count = feedback.marks.get(id)?.filter(({ severity }) => severity !== "note").length;
    tops.push(tops[tops.length - 1] + rowPx + (count ? (messageHeightsPx.get(id) ?? count * MESSAGE_PX) : 0));
  }
  return tops;
}

/** @param {number[]} tops */
function rowsToDraw(tops) {
  const rows = [...sheet.order.keys()];
  if (rows.length <= MOST_ROWS_DRAWN_WHOLE) return rows;
  const fromPx = Math.min(box.scrollTop, tops[rows.length] - innerHeight) - SPARE_PX;
  const toPx = box.scrollTop + innerHeight + SPARE_PX;
  // The focused cell stays, or the keyboard would lose its place.
  const isKept = (/** @type {number} */ row) => row === grid.active.row || row === grid.corner.row;
  return rows.filter((row) => (tops[row + 1] > fromPx && tops[row] < toPx) || isKept(row));
}

function measureRows() {
  for (const [row, { line, messages }] of drawn) {
    rowPx = line.getBoundingClientRect().height || rowPx;
    if (messages) messageHeightsPx.set(sheet.order[row], messages.getBoundingClientRect().height);
  }
}

/** @param {{ anew?: boolean }} options With `anew`, after the columns have changed. */
export function drawRows({ anew = false } = {}) {
  const tops = rowTopsPx();
  const rows = rowsToDraw(tops);
  const kept = new Set(anew ? [] : rows);
  for (const [row, { line, messages }] of drawn) {
    if (kept.has(row)) continue;
    drawn.delete(row);
    messages?.remove();
    line.remove();
  }
  /** @type {DrawnRow | undefined} */
  let above;
  let nextRow = 0;
  for (const row of rows) {
    /** @type {DrawnRow} */
    const entry = drawn.get(row) ?? { line: newLine(row) };
    if (!drawn.has(row)) {
      if (above) (above.messages ?? above.line).after(entry.line);
      else body.prepend(entry.line);
      drawn.set(row, entry);
    }
    entry.line.style.marginTop = `${tops[row] - tops[nextRow]}px`;
    entry.line.querySelectorAll("input").forEach((input, column) => {
      const text = cellsOf(row)[grid.columns[column].quantity] ?? "";
      if (input.value !== text && !isTypingIn(input)) input.value = text;
    });
    showFeedback(entry, row);
    above = entry;
    nextRow = row + 1;
  }
  body.style.paddingBottom = `${tops[rowCount()] - tops[nextRow]}px`;
  table.setAttribute("aria-rowcount", String(rowCount() + 1));
  showSelection();
  showContinuedRadios();
  if (rows.length < rowCount()) measureRows();
}

export function drawRowsInSight() {
  if (drawn.size < rowCount()) drawRows();
}

/** @param {import("./selection.js").Place} place */
export function inputAt({ row, column }) {
  if (!drawn.has(row)) drawRows();
  return drawn.get(row)?.line.querySelectorAll("input")[column];
}

/** The row being typed is often the last in sight, and its messages come below it. */
export function revealMessagesOfActiveRow() {
  const messages = body.contains(document.activeElement) && drawn.get(grid.active.row)?.messages;
  if (!messages) return;
  const { top, bottom } = messages.getBoundingClientRect();
  const edge = box.getBoundingClientRect().top + box.clientHeight;
  if (top <= edge + 1 && bottom > edge) box.scrollTop += bottom - edge;
}
