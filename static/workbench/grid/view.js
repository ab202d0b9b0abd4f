// The grid's columns, its focus, and the feedback that it shows.
import { fitColumns } from "../column_widths.js";
import { counted, part, say, workbench } from "../page.js";
import { element, sheet } from "../state.js";
import { drawRows, feedback, inputAt, revealMessagesOfActiveRow, showSelection } from "./rows.js";
import { allColumns, columnOf, grid, isOneCell, selectedBlock, sizeOf, withinGrid } from "./selection.js";

/** @import { Place } from "./selection.js" */

const table = /** @type {HTMLTableElement} */ (part("grid"));
/** @type {Set<string>} The optional columns to show. One that is emptied stays until it is unticked. */
export const wantedColumns = new Set();

function usedQuantities() {
  const used = new Set();
  for (const cells of Object.values(sheet.rows)) for (const quantity in cells) if (cells[quantity]) used.add(quantity);
  return used;
}

function drawHeadings() {
  const headings = grid.columns.map(({ quantity, label, unit, example }, place) => {
    const attributes = { scope: "col", class: `column-${quantity}`, title: example ?? false, "data-heading": place };
    return element("th", attributes, label, element("span", {}, unit));
  });
  const number = element(
    "th",
    { scope: "col", class: "row-number" },
    element("span", { class: "visually-hidden" }, "Row"),
  );
  const outcome = element(
    "th",
    { scope: "col", class: "outcome" },
    "Worst result",
    element("span", {}, "ratio to the limit"),
  );
  table.tHead?.replaceChildren(element("tr", { "aria-rowindex": 1 }, number, ...headings, outcome));
}

/** @param {import("./selection.js").Column[]} columns */
function changeColumns(columns) {
  const focused = document.activeElement;
  const typed = focused instanceof HTMLInputElement && table.contains(focused) ? focused : null;
  const [active, corner] = [grid.active, grid.corner].map(({ row, column }) => ({
    row,
    column: Math.max(0, columns.indexOf(grid.columns[column])),
  }));
  Object.assign(grid, { columns, active, corner });
  drawHeadings();
  drawRows({ anew: true });
  if (!typed) return;
  const again = inputAt(active);
  again?.focus();
  again?.setSelectionRange(typed.selectionStart, typed.selectionEnd);
}

export function drawGrid() {
  const used = usedQuantities();
  for (const quantity of used) wantedColumns.add(quantity);
  const columns = allColumns.filter(({ quantity, always_shown }) => always_shown || wantedColumns.has(quantity));
  if (grid.columns.length) Object.assign(grid, { active: withinGrid(grid.active), corner: withinGrid(grid.corner) });
  if (columns.length === grid.columns.length && columns.every((column, n) => column === grid.columns[n])) drawRows();
  else changeColumns(columns);
  fitColumns(columns);
  for (const tick of workbench.querySelectorAll("[data-column]")) {
    const quantity = tick.getAttribute("data-column") ?? "";
    Object.assign(tick, { checked: wantedColumns.has(quantity), disabled: used.has(quantity) });
  }
}

/**
 * Focus a cell, and select the block from there to `corner`.
 * @param {Place} active
 * @param {Place} corner
 */
export function select(active, corner = active) {
  Object.assign(grid, { active: withinGrid(active), corner: withinGrid(corner) });
  const input = inputAt(grid.active);
  input?.focus();
  input?.select();
  showSelection();
}

/** @param {Place} corner */
export function extendTo(corner) {
  grid.corner = withinGrid(corner);
  showSelection();
  const { top, bottom, left, right } = selectedBlock();
  const { height, width } = sizeOf(selectedBlock());
  const columns = [...new Set([left, right])].map((column) => grid.columns[column].label).join(" to ");
  const rows = height > 1 ? `rows ${top + 1} to ${bottom + 1}` : `row ${top + 1}`;
  say(isOneCell() ? "" : `Selected ${counted(height * width, "cell")}: ${columns}, ${rows}.`);
}

/**
 * @param {number} row
 * @param {string} quantity
 */
export function selectQuantity(row, quantity) {
  wantedColumns.add(quantity);
  if (columnOf(quantity) < 0) drawGrid();
  select({ row, column: columnOf(quantity) });
}

export function showCellNote() {
  const marks = table.contains(document.activeElement) ? feedback.marks.get(sheet.order[grid.active.row]) : [];
  const quantity = grid.columns[grid.active.column].quantity;
  const note = marks?.find((mark) => mark.severity === "note" && mark.quantity === quantity);
  const text = note ? `Note: ${note.message}` : "";
  if (part("cell-note").textContent !== text) part("cell-note").textContent = text;
}

/**
 * @param {[cell: string, severity: string, message: string][]} marks Those of rows: `modes.3` or `modes.3.gain`.
 * @param {Record<string, import("./rows.js").RowResult>} results
 */
export function showRowFeedback(marks, results) {
  const idOf = (/** @type {string} */ cell) => sheet.order[Number(cell.split(".")[1])];
  const columnCount = wantedColumns.size;
  feedback.results = new Map(Object.entries(results).map(([cell, result]) => [idOf(cell), result]));
  feedback.marks = new Map();
  for (const [cell, severity, message] of marks) {
    const quantity = cell.split(".")[2] ?? "";
    feedback.marks.set(idOf(cell), [...(feedback.marks.get(idOf(cell)) ?? []), { quantity, severity, message }]);
    if (severity === "error" && quantity && columnOf(quantity) < 0) wantedColumns.add(quantity);
  }
  if (wantedColumns.size > columnCount) drawGrid();
  else drawRows();
  showCellNote();
  revealMessagesOfActiveRow();
}

/** @returns {boolean} Whether a row has an error. */
export function selectFirstError() {
  for (const [row, id] of sheet.order.entries()) {
    const error = feedback.marks.get(id)?.find(({ severity }) => severity === "error");
    if (!error) continue;
    selectQuantity(row, error.quantity || "conducted");
    return true;
  }
  return false;
}
