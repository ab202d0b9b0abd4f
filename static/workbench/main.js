import { startDraft } from "./draft.js";
import { startFields } from "./fields.js";
import { startGrid } from "./grid.js";
import { startHistory } from "./history.js";
import { startRadioChoices } from "./radio_choices.js";
import { startResults } from "./results.js";
import { startSaving } from "./saving.js";
import { root } from "./state.js";

root.toggleAttribute("data-started", true);
startDraft();
startHistory();
startGrid();
startRadioChoices();
startFields();
startResults();
startSaving();

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(target) && !target.closest("a, [data-action]");
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") for (const menu of document.querySelectorAll(".menu[open]")) menu.open = false;
});
