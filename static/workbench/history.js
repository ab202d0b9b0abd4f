// The controls for undo and redo, and what the server says an edit dropped or kept.
import { goAhead, nextSteps, redo, undo, withdraw } from "./draft.js";
import { grid } from "./grid/selection.js";
import { select } from "./grid/view.js";
import { listen, part, say } from "./page.js";
import { element, onAction, readOnly } from "./state.js";

/** @type {string[]} Of the last settled actions that had any. They stay until they are dismissed. */
let earlierNotices = [];
/** @type {Set<string>} */
let dismissed = new Set();

/**
 * @param {string} id
 * @param {string[]} sentences
 */
function fill(id, sentences) {
  const box = part(id);
  const list = /** @type {HTMLElement} */ (box.querySelector("ul"));
  box.hidden = !sentences.length;
  if (list.textContent !== sentences.join(""))
    list.replaceChildren(...sentences.map((text) => element("li", {}, text)));
}

// It waits for the answer to each edit, which may raise a question that has not been read yet.
const goAheadButton = () => part("go-ahead");

/** @param {string[]} notices */
export function keepSettledNotices(notices) {
  const unseen = notices.filter((notice) => !dismissed.has(notice));
  if (unseen.length) earlierNotices = unseen;
}

/** @param {{ notices?: string[], questions?: string[] }} answer */
export function showNotices({ notices = [], questions = [] }) {
  dismissed = new Set(notices.filter((notice) => dismissed.has(notice)));
  const unseen = notices.filter((notice) => !dismissed.has(notice));
  fill("question", questions);
  goAheadButton().toggleAttribute("disabled", false);
  fill("notices", [...new Set([...earlierNotices, ...unseen])]);
}

function dismissNotices() {
  for (const item of part("notices").querySelectorAll("li")) dismissed.add(item.textContent);
  earlierNotices = [];
  fill("notices", []);
}

function showNextSteps() {
  for (const [id, label] of Object.entries(nextSteps())) {
    const button = /** @type {HTMLButtonElement} */ (part(id));
    button.disabled = !label;
    button.setAttribute("aria-label", `${button.textContent} ${label ?? ""}`.trim());
  }
}

/** @param {boolean} isRedo */
function travel(isRedo) {
  const label = isRedo ? redo() : undo();
  say(label ? `${isRedo ? "Redid" : "Undid"} ${label}.` : `There is nothing to ${isRedo ? "redo" : "undo"}.`);
}

/** @param {KeyboardEvent} event */
function travelByKey(event) {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
  // Paragraphs, and the fields of other forms, keep the browser's own undo.
  if (/** @type {Element} */ (event.target).closest("textarea, form, dialog")) return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey);
}

/** @param {() => void} reply */
function answer(reply) {
  reply();
  select(grid.active);
}

/** @param {KeyboardEvent} event */
function goAheadByKey(event) {
  if (!event.altKey || event.code !== "KeyY" || part("question").hidden) return;
  event.preventDefault();
  goAheadButton().click();
}

export function startHistory() {
  if (readOnly) return;
  document.addEventListener("keydown", travelByKey);
  onAction("undo", () => travel(false));
  onAction("redo", () => travel(true));
  document.addEventListener("keydown", goAheadByKey);
  onAction("withdraw", () => answer(withdraw));
  onAction("go-ahead", () => answer(goAhead));
  onAction("dismiss", dismissNotices);
  listen("travelled", () => {
    earlierNotices = [];
  });
  listen("edited", showNextSteps);
  listen("edited", () => goAheadButton().toggleAttribute("disabled", true));
  showNextSteps();
}
