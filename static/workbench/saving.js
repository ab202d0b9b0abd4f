// Saves when a cell is left or typing pauses, and before any link or form leaves the page.
import { unsavedDraft } from "./draft.js";
import { clearTrouble, csrfToken, post, showTrouble } from "./server.js";
import { onAction, record, restored, root, sheet, start } from "./state.js";

const PAUSE_MS = 2500;
const RETRY_MS = 4000;
const status = document.getElementById("save-state");
let edits = 0;
let savedEdits = 0;
let conflicted = false;
let leaving = false;
let timer;
let backupTimer;
let queue = Promise.resolve(true);

// A save would hold up the result of a keystroke in the next cell, the more so on a long sheet.
const promptlyMs = () => (sheet.order.length > 500 ? PAUSE_MS : 500);
const isSaved = () => savedEdits === edits;

function backUp() {
  try {
    if (isSaved()) sessionStorage.removeItem(start.backupKey);
    else sessionStorage.setItem(start.backupKey, JSON.stringify({ ...unsavedDraft(), version: record.version }));
  } catch {
    // Storage is full or switched off; the warning before leaving the page still stands.
  }
}

function saveIn(delayMs) {
  clearTimeout(timer);
  timer = setTimeout(save, delayMs);
}

const save = () => (queue = queue.then(saveNow));

async function saveNow() {
  if (isSaved() || conflicted) return isSaved();
  const sent = edits;
  let answer;
  try {
    answer = JSON.parse(await post(`save/?version=${record.version}`));
  } catch (failure) {
    status.textContent = "Not saved";
    conflicted = failure.kind === "conflict";
    showTrouble(failure);
    if (["unreachable", "signed-out"].includes(failure.kind)) saveIn(RETRY_MS);
    return false;
  }
  if (answer.questions) {
    if (sent !== edits) return saveNow();
    status.textContent = "Not saved until you answer";
    return false;
  }
  record.version = answer.version;
  savedEdits = sent;
  backUp();
  clearTrouble();
  if (!isSaved()) return saveNow();
  status.textContent = "Saved";
  root.dispatchEvent(new Event("saved"));
  return true;
}

function noteEdit({ isTyping }) {
  edits += 1;
  if (!conflicted) status.textContent = "Saving…";
  clearTimeout(backupTimer);
  backupTimer = setTimeout(backUp, 500);
  saveIn(isTyping ? PAUSE_MS : promptlyMs());
}

function leaveFor(address) {
  savedEdits = edits;
  backUp();
  location.assign(address);
}

async function saveThen(event, proceed) {
  event.preventDefault();
  if (await save()) proceed();
  else document.querySelector("#trouble:not([hidden]), #question")?.scrollIntoView({ block: "nearest" });
}

export function startSaving() {
  root.addEventListener("edited", ({ detail }) => noteEdit(detail));
  addEventListener("pagehide", backUp);
  root.addEventListener("change", () => saveIn(promptlyMs()));
  document.addEventListener("click", (event) => {
    const link = event.target.closest(":is(main, .masthead) a[href]");
    if (link?.hasAttribute("data-leaves")) leaving = true;
    else if (link && !isSaved()) saveThen(event, () => link.click());
  });
  document.querySelector("main").addEventListener("submit", (event) => {
    const { target: form, submitter } = event;
    if (form.method !== "post") return;
    if (!isSaved()) return saveThen(event, () => form.requestSubmit(submitter));
    form.elements.csrfmiddlewaretoken.value = csrfToken();
    if (form.elements.version) form.elements.version.value = record.version;
  });
  addEventListener("beforeunload", (event) => {
    if (!isSaved() && !leaving) event.preventDefault();
  });
  onAction("load-theirs", () => leaveFor(location.pathname));
  onAction("save-copy", () => post("save-as-copy/").then(JSON.parse).then(({ address }) => leaveFor(address), showTrouble));
  if (restored) {
    noteEdit({});
    save();
  }
}
