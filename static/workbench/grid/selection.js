// Which columns the grid shows, and which block of cells is selected.
import { sheet, start } from "../state.js";

/** @typedef {{ quantity: string, label: string, unit: string, always_shown: boolean, kind: string, example?: string }} Column */
/** @typedef {{ row: number, column: number }} Place */
/** @typedef {{ top: number, bottom: number, left: number, right: number }} Block Its edges are inside it. */

/** @type {Column[]} */
export const allColumns = [
  { quantity: "radio", label: "Radio", unit: "", always_shown: true, kind: "text" },
  { quantity: "name", label: "Mode", unit: "", always_shown: true, kind: "text" },
  ...start.columns,
];

/** `active` has the focus, and `corner` is the opposite corner of the selected block. */
export const grid = {
  columns: /** @type {Column[]} */ ([]),
  active: { row: 0, column: 0 },
  corner: { row: 0, column: 0 },
};

/** @returns {number} */
export const rowCount = () => sheet.order.length;

/**
 * @param {number} row
 * @returns {import("../changes.js").Cells}
 */
export const cellsOf = (row) => sheet.rows[sheet.order[row]] ?? {};

/** @param {Place} place */
export const textAt = ({ row, column }) => cellsOf(row)[grid.columns[column].quantity] ?? "";

/** @param {import("../changes.js").Cells} cells */
export const isBlank = (cells) => !Object.values(cells).some((text) => text.trim());

/** @param {string} quantity */
export const columnOf = (quantity) => grid.columns.findIndex((column) => column.quantity === quantity);

/** @param {Place} place */
export const withinGrid = ({ row, column }) => ({
  row: Math.max(0, Math.min(row, rowCount() - 1)),
  column: Math.max(0, Math.min(column, grid.columns.length - 1)),
});

/** @returns {Block} */
export function selectedBlock() {
  const { active, corner } = grid;
  return {
    top: Math.min(active.row, corner.row),
    bottom: Math.max(active.row, corner.row),
    left: Math.min(active.column, corner.column),
    right: Math.max(active.column, corner.column),
  };
}

/** @param {Block} block */
export const sizeOf = ({ top, bottom, left, right }) => ({ height: bottom - top + 1, width: right - left + 1 });

export const isOneCell = () => grid.active.row === grid.corner.row && grid.active.column === grid.corner.column;

/**
 * The cell that holds an element of the grid. A row's number counts as column −1.
 * @param {EventTarget | null} target
 * @returns {Place | undefined}
 */
export function placeOf(target) {
  const cell = target instanceof Element ? target.closest("#grid [data-place]") : null;
  const row = cell?.closest("tr")?.dataset.row;
  return cell && row ? { row: Number(row), column: Number(cell.getAttribute("data-place")) } : undefined;
}

/** A cell whose text is all selected takes keys as a spreadsheet's cell does; otherwise its text is being edited. */
export const isWhollySelected = (/** @type {HTMLInputElement} */ input) =>
  input.selectionStart === 0 && input.selectionEnd === input.value.length;
