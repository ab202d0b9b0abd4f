// The controls that name radios: groups that transmit together, distances by radio, and pairs.
import { announceEdit, element, onAction, root, setValue, sheet, valueAt } from "./state.js";

const radioNames = () => [...new Set(sheet.order.map((id) => sheet.rows[id].radio?.trim()).filter(Boolean))];
// A name that no radio has any more stays in view, so that it can be taken out.
const withStrays = (used) => [...new Set([...radios, ...used.filter(Boolean)])];
const chosenGroups = (groups) => (Array.isArray(groups) ? groups : []);
let radios = [];

function drawGroups(box) {
  const groups = valueAt(box.dataset.cell) ?? null;
  const chosen = groups === null ? "unsaid" : groups === "all" ? "all" : groups.length ? "some" : "none";
  const options = { unsaid: box.dataset.groups, none: "None together", all: "All together", some: "These groups" };
  const answers = Object.entries(options).map(([value, label]) =>
    element("label", { class: "check" }, element("input", { type: "radio", name: box.dataset.cell, value, checked: value === chosen }), label),
  );
  const rows = chosenGroups(groups).map((group, place) =>
    element("div", { class: "choices worked", role: "group", "aria-label": `Group ${place + 1}`, "data-group": place },
      ...withStrays(group).map((name) => element("label", { class: "check" }, element("input", { type: "checkbox", value: name, checked: group.includes(name) }), name)),
      element("button", { type: "button", class: "link", "data-action": "remove-group" }, "Remove group"),
    ),
  );
  const add = element("div", {}, element("button", { type: "button", "data-action": "add-group" }, "Add a group"));
  box.replaceChildren(element("div", { class: "choices" }, ...answers), ...rows, chosen === "some" ? add : "");
}

function drawDistances(box) {
  const distances = valueAt(box.dataset.cell);
  const typed = new Map(Object.entries(distances).filter(([, text]) => text));
  // An own distance overrules the condition's, so it must not be out of sight.
  if (typed.size) box.closest("details").open = true;
  box.replaceChildren(...withStrays([...typed.keys()]).map((name) =>
    element("label", { class: "field" }, name, element("input", { "data-radio": name, value: typed.get(name) ?? "", autocomplete: "off" })),
  ));
}

export function drawRadioChoices() {
  radios = radioNames();
  root.querySelectorAll("[data-groups]").forEach(drawGroups);
  root.querySelectorAll("[data-distances]").forEach(drawDistances);
  for (const select of root.querySelectorAll("[data-radio-choice]")) {
    const chosen = valueAt(select.dataset.cell) ?? "";
    select.replaceChildren(...["", ...withStrays([chosen])].map((name) => element("option", { value: name, selected: name === chosen }, name)));
  }
  const stated = [sheet, ...sheet.conditions].some(({ groups }) => chosenGroups(groups).length) || sheet.pairs.length || sheet.device.antenna_spacing_mm;
  for (const part of root.querySelectorAll("[data-several-radios]")) part.hidden = radios.length < 2 && !stated;
}

function changeGroups(control, change) {
  const box = control.closest("[data-groups]");
  setValue(box.dataset.cell, change(valueAt(box.dataset.cell), Number(control.closest("[data-group]")?.dataset.group)));
  announceEdit();
  if (control.type === "checkbox") return;
  drawGroups(box);
  box.querySelector("input:checked").focus();
}

function followNames() {
  if (radioNames().join("\n") !== radios.join("\n")) drawRadioChoices();
}

export function startRadioChoices() {
  for (const name of ["edited", "replaced"]) root.addEventListener(name, followNames);
  root.addEventListener("input", ({ target }) => {
    if (target.dataset.radio) {
      valueAt(target.closest("[data-distances]").dataset.cell)[target.dataset.radio] = target.value;
      announceEdit("typing", target);
    } else if (target.matches('[data-groups] [type="radio"]')) {
      changeGroups(target, () => ({ unsaid: null, none: [], all: "all", some: [[...radios]] })[target.value]);
    } else if (target.matches('[data-groups] [type="checkbox"]')) {
      const ticked = [...target.closest("[data-group]").querySelectorAll(":checked")].map((box) => box.value);
      changeGroups(target, (groups, place) => groups.with(place, ticked));
    }
  });
  onAction("add-group", (button) => changeGroups(button, (groups) => [...groups, []]));
  onAction("remove-group", (button) => changeGroups(button, (groups, place) => groups.toSpliced(place, 1)));
}
