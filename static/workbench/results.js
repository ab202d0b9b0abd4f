// Asks the server for the results after each edit. Nothing is calculated or formatted here.
import { awaitAnswer } from "./draft.js";
import { isBlank } from "./grid/selection.js";
import { showRowFeedback } from "./grid/view.js";
import { keepSettledNotices, showNotices } from "./history.js";
import { goToFirstError, showMarks } from "./marks.js";
import { post, showTrouble } from "./server.js";
import { onAction, restored, root, sheet, start } from "./state.js";

// Half-typed text such as "8±" is wrong only for a moment.
const PATIENCE_MS = 400;
const results = document.getElementById("results");
const noResult = document.getElementById("no-result");
const dialog = document.getElementById("explanation");
let latest = start.feedback;
let edits = 0;
let asking = false;
let failed = false;
let timer;

const isEmpty = () => Object.values(sheet.rows).every(isBlank);
const isOfRow = ([cell]) => cell.startsWith("modes.");

// A link has no `disabled`.
function setEnabled(control, enabled) {
  if (control.matches("button")) control.disabled = !enabled;
  else control.inert = !enabled;
}

function whyNoResult(errors) {
  if (latest.questions?.length) return "Answer the question above.";
  if (isEmpty()) return "Type the first radio, add a band or import the client's sheet.";
  return errors ? `${errors} marked ${errors === 1 ? "entry needs" : "entries need"} attention.` : "The entries could not be checked.";
}

function show(feedback) {
  latest = feedback;
  const errors = feedback.marks.filter(([, severity]) => severity === "error").length;
  results.innerHTML = feedback.summary ?? "";
  results.removeAttribute("aria-busy");
  noResult.hidden = feedback.summary !== null;
  noResult.querySelector("span").textContent = whyNoResult(errors);
  noResult.querySelector("button").hidden = !errors || isEmpty();
  for (const button of root.querySelectorAll("[data-needs-result]")) setEnabled(button, feedback.summary !== null);
  showNotices(feedback);
  showMarks(feedback.marks.filter((mark) => !isOfRow(mark)));
  showRowFeedback(feedback.marks.filter(isOfRow), feedback.rows);
}

async function calculate(query = "") {
  clearTimeout(timer);
  results.setAttribute("aria-busy", "true");
  if (asking) return;
  asking = true;
  const asked = edits;
  const takeAnswer = awaitAnswer();
  const feedback = await post(`calculate/${query}`).then(JSON.parse, showTrouble);
  if (takeAnswer(feedback)) keepSettledNotices(feedback.settledNotices);
  asking = false;
  failed = !feedback;
  if (asked !== edits) calculate();
  else if (feedback?.summary) show(feedback);
  else timer = setTimeout(show, PATIENCE_MS, feedback ?? { marks: [], summary: null, rows: {} });
}

async function explain({ dataset: { row } }) {
  const html = await post(`explain/?row=${row ?? ""}`).catch(showTrouble);
  if (!html) return;
  dialog.lastElementChild.innerHTML = html;
  dialog.showModal();
}

export function startResults() {
  root.addEventListener("edited", () => {
    edits += 1;
    calculate();
  });
  root.addEventListener("saved", () => failed && calculate());
  root.addEventListener("redrawn", () => {
    // After an edit the rows may have moved, so the last answer no longer fits them.
    const fits = !results.hasAttribute("aria-busy");
    showMarks(fits ? latest.marks.filter((mark) => !isOfRow(mark)) : [], { redrawn: true });
  });
  onAction("explain", explain);
  onAction("draw-plots", () => calculate("?plots"));
  onAction("findings", () => document.getElementById("findings").focus());
  onAction("first-error", goToFirstError);
  if (restored) calculate();
  else show(latest);
}
