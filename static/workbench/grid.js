// The grid of radios and modes.
import { fitColumns, markHiddenColumns } from "./column_widths.js";
import { copyOrCut, paste } from "./grid/clipboard.js";
import * as editing from "./grid/editing.js";
import { takeKey } from "./grid/keys.js";
import { takePress } from "./grid/mouse.js";
import { drawRowsInSight, showSelection } from "./grid/rows.js";
import { grid, placeOf, textAt } from "./grid/selection.js";
import { drawGrid, selectQuantity, showCellNote, wantedColumns } from "./grid/view.js";
import { onAction, root, sheet, start } from "./state.js";

const table = document.getElementById("grid");
const box = document.getElementById("grid-box");
const body = table.tBodies[0];

function followFocus({ target }) {
  const place = placeOf(target);
  if (place && (place.row !== grid.active.row || place.column !== grid.active.column)) {
    Object.assign(grid, { active: place, corner: place });
    showSelection();
  }
  showCellNote();
}

// While a cell was being typed in, it was spared what the server made of it.
function leaveCell({ target }) {
  const place = placeOf(target);
  if (place && target.isConnected && place.column < grid.columns.length && target.value !== textAt(place)) target.value = textAt(place);
}

function showWhatWasUndone(changes) {
  const [path] = changes.find(([[part]]) => part === "rows") ?? [];
  const row = sheet.order.indexOf(path?.[1]);
  if (row >= 0) selectQuantity(row, path[2] ?? "radio");
  else if (path || changes.some(([[part]]) => part === "order")) selectQuantity(grid.active.row, grid.columns[grid.active.column].quantity);
}

export function startGrid() {
  markHiddenColumns(box);
  box.addEventListener("scroll", drawRowsInSight);
  table.addEventListener("mousedown", takePress);
  body.addEventListener("keydown", takeKey);
  body.addEventListener("focusin", followFocus);
  body.addEventListener("focusout", leaveCell);
  body.addEventListener("input", ({ target }) => editing.takeTyping(target, placeOf(target)));
  body.addEventListener("copy", copyOrCut);
  body.addEventListener("cut", copyOrCut);
  document.addEventListener("paste", paste);
  document.getElementById("preset")?.addEventListener("change", ({ target }) => {
    if (target.value) editing.addPreset(start.presets[target.value]);
    target.value = "";
  });
  root.addEventListener("change", ({ target }) => {
    if (!target.dataset.column) return;
    wantedColumns[target.checked ? "add" : "delete"](target.dataset.column);
    drawGrid();
    const added = table.tHead.querySelector(`.column-${target.dataset.column}`);
    if (added) box.scrollLeft = added.offsetLeft - box.clientWidth / 2;
  });
  root.addEventListener("replaced", ({ detail }) => detail.some(([[part]]) => part === "rows" || part === "order") && drawGrid());
  root.addEventListener("travelled", ({ detail }) => showWhatWasUndone(detail));
  body.addEventListener("change", () => fitColumns(grid.columns));
  body.addEventListener("mouseover", ({ target }) => {
    if (target.matches("input")) target.title = target.scrollWidth > target.clientWidth ? target.value : "";
  });
  const commands = {
    "add-mode": editing.addRow,
    "insert-rows": editing.insertRows,
    "remove-rows": () => editing.removeRows(),
    "remove-mode": ({ dataset: { row } }) => editing.removeRows({ top: Number(row), bottom: Number(row) }),
    "move-up": () => editing.moveRows(-1),
    "move-down": () => editing.moveRows(1),
    "fill-down": editing.fillDown,
    "fill-right": editing.fillRight,
    "clear-cells": () => editing.clearBlock(),
    "show-column": ({ dataset: { row, quantity } }) => selectQuantity(Number(row), quantity),
  };
  for (const [name, command] of Object.entries(commands)) onAction(name, command);
  drawGrid();
}
