// Every control outside the grid: binds it to its cell, and repeats the rows of conditions, pairs and references.
import { drawRadioChoices } from "./radio_choices.js";
import { announceEdit, cellElement, newId, onAction, readOnly, root, setValue, sheet, valueAt } from "./state.js";

const LISTS = ["conditions", "pairs", "references"];
const newRow = (list) => (list === "conditions" ? { id: newId(), cells: {}, distances: {}, groups: null } : {});
const membersOf = ({ memberOf, standard }) => (memberOf === "standards" ? sheet.standards : (sheet.methods[standard] ??= []));

function drawRows(list) {
  const template = root.querySelector(`[data-rows-of="${list}"]`);
  cellElement(list).replaceChildren(...sheet[list].map((_, place) => {
    const row = template.content.cloneNode(true);
    for (const part of row.querySelectorAll("[data-cell]")) part.dataset.cell = part.dataset.cell.replace("#", `${list}.${place}`);
    return row;
  }));
}

function showMethodsOfChosenStandards() {
  for (const part of root.querySelectorAll("[data-of-standard]")) part.hidden = !sheet.standards.includes(part.dataset.ofStandard);
}

function offerReferences() {
  const options = sheet.references.filter(({ number }) => number).map(({ number, type }) => new Option(type, number));
  document.getElementById("reference-numbers").replaceChildren(...options);
}

function drawFields() {
  offerReferences();
  drawRadioChoices();
  for (const control of root.querySelectorAll(":is(input, select, textarea)[data-cell]:not(#grid *)")) {
    const text = valueAt(control.dataset.cell) ?? control.options?.[0]?.value ?? "";
    if (control.value !== text) control.value = text;
  }
  for (const box of root.querySelectorAll("[data-member-of]")) box.checked = (box.dataset.standard ? sheet.methods[box.dataset.standard] ?? [] : sheet.standards).includes(box.value);
  showMethodsOfChosenStandards();
  if (readOnly) {
    const controls = ':is(input, select, textarea, button):not(#grid *, aside *, [data-column], [type="hidden"])';
    for (const control of root.querySelectorAll(controls)) control[control.matches("button") ? "hidden" : "disabled"] = true;
  }
  root.dispatchEvent(new Event("redrawn"));
}

function changeRows(list) {
  announceEdit();
  drawRows(list);
  drawFields();
}

// After an undo, or when the server has made something follow an edit.
function redraw({ detail: changes }) {
  const paths = changes.map(([path]) => path).filter(([part]) => part !== "rows" && part !== "order");
  if (!paths.length) return;
  const focused = document.activeElement.dataset.cell;
  for (const [part, place] of paths) if (place === undefined && LISTS.includes(part)) drawRows(part);
  drawFields();
  if (focused && document.activeElement === document.body) cellElement(focused)?.focus();
}

export function startFields() {
  root.addEventListener("replaced", redraw);
  root.addEventListener("input", ({ target }) => {
    if (target.closest("#grid")) return;
    if (target.dataset.memberOf) {
      const members = membersOf(target.dataset);
      if (target.checked) members.push(target.value);
      else members.splice(members.indexOf(target.value), 1);
      // The standards keep the page's order, whichever was ticked first.
      if (!target.dataset.standard) sheet.standards = [...root.querySelectorAll('[data-member-of="standards"]:checked')].map((box) => box.value);
      showMethodsOfChosenStandards();
    } else if (target.dataset.cell) setValue(target.dataset.cell, target.value);
    else return;
    if (target.dataset.cell?.startsWith("references.")) offerReferences();
    if (target.matches('select, [type="checkbox"]')) announceEdit();
    else announceEdit("typing", target);
  });
  onAction("add", ({ dataset: { list } }) => {
    sheet[list].push(newRow(list));
    changeRows(list);
    cellElement(`${list}.${sheet[list].length - 1}`).querySelector("input, select").focus();
  });
  onAction("remove", (button) => {
    const [list, place] = button.closest("[data-cell]").dataset.cell.split(".");
    sheet[list].splice(Number(place), 1);
    changeRows(list);
  });
  LISTS.forEach(drawRows);
  drawFields();
}
