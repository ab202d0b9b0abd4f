// What can be done to cells and rows. Each function is one action, which is undone whole.
import { counted, say } from "../page.js";
import { announceEdit, newId, sheet, start } from "../state.js";
import { showContinuedRadios } from "./rows.js";
import { cellsOf, columnOf, grid, isBlank, rowCount, selectedBlock, sizeOf, textAt } from "./selection.js";
import { drawGrid, select } from "./view.js";

/** @import { Cells } from "../changes.js" */
/** @import { Block, Place } from "./selection.js" */

/**
 * @param {number} count
 * @returns {boolean}
 */
function hasRoomFor(count) {
  if (count > start.mostRows)
    say(`That would make ${counted(count, "row")}. The most is ${counted(start.mostRows, "row")}.`);
  return count <= start.mostRows;
}

/**
 * @param {number} at
 * @param {number} removedCount
 * @param {Cells[]} added
 */
function spliceRows(at, removedCount, added) {
  const rows = { ...sheet.rows };
  for (const id of sheet.order.slice(at, at + removedCount)) delete rows[id];
  const ids = added.map((cells) => {
    const id = newId();
    rows[id] = cells;
    return id;
  });
  Object.assign(sheet, { rows, order: [...sheet.order.slice(0, at), ...ids, ...sheet.order.slice(at + removedCount)] });
}

/**
 * @param {Block} block
 * @param {(place: Place) => string} textFor It sees the cells as they were.
 */
function write({ top, bottom, left, right }, textFor) {
  const rows = { ...sheet.rows };
  for (let row = top; row <= bottom; row += 1) {
    const cells = { ...cellsOf(row) };
    for (let column = left; column <= right; column += 1) {
      const { quantity } = grid.columns[column];
      cells[quantity] = textFor({ row, column });
      if (!cells[quantity]) delete cells[quantity];
    }
    rows[sheet.order[row]] = cells;
  }
  sheet.rows = rows;
}

/**
 * @param {string} label For "Undo …".
 * @param {string} report
 * @param {Place} active
 * @param {Place} corner
 */
function finish(label, report, active = grid.active, corner = grid.corner) {
  announceEdit(label);
  drawGrid();
  select(active, corner);
  say(report);
}

/** @param {Block} block */
const cellCount = (block) => counted(sizeOf(block).height * sizeOf(block).width, "cell");

/**
 * @param {HTMLInputElement} input
 * @param {Place} place
 */
export function takeTyping(input, { row, column }) {
  write({ top: row, bottom: row, left: column, right: column }, () => input.value);
  announceEdit("typing", input);
  say("");
  if (column === 0) showContinuedRadios();
}

export function clearBlock(label = "clearing", verb = "Cleared") {
  write(selectedBlock(), () => "");
  finish(label, `${verb} ${cellCount(selectedBlock())}.`);
}

/**
 * @param {Block} block
 * @param {(place: Place) => string} textFor
 */
function fill(block, textFor, active = grid.active, corner = grid.corner) {
  write(block, textFor);
  finish("the fill", `Filled ${cellCount(block)}.`, active, corner);
}

/** From the block's first row; with one row selected, from the row above it. */
export function fillDown() {
  const block = selectedBlock();
  const from = block.top === block.bottom ? block.top - 1 : block.top;
  if (from >= 0) fill({ ...block, top: from + 1 }, ({ column }) => textAt({ row: from, column }));
}

export function fillRight() {
  const block = selectedBlock();
  const from = block.left === block.right ? block.left - 1 : block.left;
  if (from >= 0) fill({ ...block, left: from + 1 }, ({ row }) => textAt({ row, column: from }));
}

export const fillWithActiveCell = () => fill(selectedBlock(), () => textAt(grid.active));

/**
 * Repeat a block's rows down to, or up to, another row.
 * @param {Block} source
 * @param {number} toRow
 */
export function repeatTo(source, toRow) {
  const { top, bottom, left, right } = source;
  if (toRow >= top && toRow <= bottom) return;
  const { height } = sizeOf(source);
  const block =
    toRow > bottom ? { ...source, top: bottom + 1, bottom: toRow } : { ...source, top: toRow, bottom: top - 1 };
  const textFor = (/** @type {Place} */ { row, column }) =>
    textAt({ row: top + ((((row - top) % height) + height) % height), column });
  fill(block, textFor, { row: toRow > bottom ? top : bottom, column: left }, { row: toRow, column: right });
}

/**
 * As in a spreadsheet, a block is repeated over a selection that is a multiple of it. Rows are added as needed.
 * @param {string[][]} lines All of one length.
 */
export function pasteBlock(lines) {
  const { top, left } = selectedBlock();
  const selected = sizeOf(selectedBlock());
  const height = selected.height % lines.length ? lines.length : selected.height;
  const width = selected.width % lines[0].length ? lines[0].length : selected.width;
  if (!hasRoomFor(top + height)) return;
  const missing = Math.max(0, top + height - rowCount());
  if (missing)
    spliceRows(
      rowCount(),
      0,
      Array.from({ length: missing }, () => ({})),
    );
  const block = { top, left, bottom: top + height - 1, right: left + width - 1 };
  write(block, ({ row, column }) => lines[(row - top) % lines.length][(column - left) % lines[0].length]);
  const report = `Pasted ${counted(height, "row")} of ${counted(width, "cell")}.`;
  finish("the paste", report, { row: top, column: left }, { row: block.bottom, column: block.right });
}

export function addRow() {
  if (!hasRoomFor(rowCount() + 1)) return;
  spliceRows(rowCount(), 0, [{}]);
  const place = { row: rowCount() - 1, column: 0 };
  finish("adding a row", `Added row ${rowCount()}.`, place, place);
}

/** As many as are selected, above them. */
export function insertRows() {
  const block = selectedBlock();
  const { height } = sizeOf(block);
  if (!hasRoomFor(rowCount() + height)) return;
  spliceRows(
    block.top,
    0,
    Array.from({ length: height }, () => ({})),
  );
  const place = { row: block.top, column: 0 };
  finish("inserting rows", `Inserted ${counted(height, "row")}.`, place, place);
}

/** @param {{ top: number, bottom: number }} rows */
export function removeRows({ top, bottom } = selectedBlock()) {
  const count = bottom - top + 1;
  spliceRows(top, count, count === rowCount() ? [{}] : []);
  const place = { row: top, column: grid.active.column };
  finish("removal", `Removed ${counted(count, "row")}.`, place, place);
}

/** @param {1 | -1} step */
export function moveRows(step) {
  const { top, bottom } = selectedBlock();
  if (top + step < 0 || bottom + step >= rowCount()) return;
  const order = [...sheet.order];
  const [passed] = order.splice(step > 0 ? bottom + 1 : top - 1, 1);
  order.splice(step > 0 ? top : bottom, 0, passed);
  sheet.order = order;
  const [active, corner] = [grid.active, grid.corner].map(({ row, column }) => ({ row: row + step, column }));
  finish("the move", `Moved ${counted(bottom - top + 1, "row")} to row ${top + step + 1}.`, active, corner);
}

/** @param {Cells[]} modes They take the place of any blank rows at the end. */
export function addPreset(modes) {
  let first = rowCount();
  while (first > 0 && isBlank(cellsOf(first - 1))) first -= 1;
  if (!hasRoomFor(first + modes.length)) return;
  spliceRows(first, rowCount() - first, modes);
  const place = { row: first, column: columnOf("conducted") };
  finish("adding the band", `Added ${counted(modes.length, "row")}.`, place, place);
}
