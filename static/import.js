// Pasting or choosing a file goes straight to the preview, and the preview follows each correction.
// All of it also works by the forms' buttons.
import { pastedTable } from "./clipboard.js";
import { hideProgress, showProgress } from "./import_progress.js";

document.addEventListener("paste", (event) => {
  const box = event.target;
  if (!box.matches?.('textarea[name="pasted"]')) return;
  const text = pastedTable(event.clipboardData);
  event.preventDefault();
  box.setRangeText(text, box.selectionStart, box.selectionEnd, "end");
  if (box.matches("[data-preview-at-once]") && text.trim().includes("\n")) box.form.requestSubmit();
});

let latest = 0;

async function readAgain(form) {
  const request = (latest += 1);
  let fresh = null;
  const waiting = setTimeout(showProgress, 300, form, "Reading the table…");
  try {
    const answer = await fetch(form.action, { method: "POST", body: new FormData(form) });
    fresh = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById(form.id);
  } catch {
    // Reported below, like an answer that is not a preview.
  }
  clearTimeout(waiting);
  hideProgress(form);
  if (request !== latest) return;
  if (!fresh) {
    const notice = Object.assign(document.createElement("p"), { className: "notice error", role: "alert" });
    notice.textContent = "The preview could not be updated. If you were signed out, sign in from another tab and try again.";
    form.querySelector(".page-head").after(notice);
    return;
  }
  const focused = document.activeElement.id;
  const scrolled = document.getElementById("sheet-scroll")?.scrollLeft ?? 0;
  form.replaceChildren(...fresh.childNodes);
  document.getElementById("sheet-scroll")?.scrollTo(scrolled, 0);
  document.getElementById(focused)?.focus();
}

// An answer on its way would overwrite what is being typed.
document.addEventListener("input", (event) => {
  if (event.target.form?.id === "import-preview") latest += 1;
});

document.addEventListener("change", ({ target }) => {
  if (target.matches('input[type="file"][data-preview-at-once]') && target.files.length) target.form.requestSubmit();
  if (target.form?.id === "import-preview" && target.matches('select, [type="checkbox"]')) readAgain(target.form);
});

document.addEventListener("submit", (event) => {
  if (event.submitter?.id !== "read-again") return;
  event.preventDefault();
  readAgain(event.target);
});

// A choice made before this script ran must be previewed too.
const preview = document.getElementById("import-preview");
const isChosenAnew = (select) => select.selectedIndex !== Math.max(0, [...select.options].findIndex((option) => option.defaultSelected));
const isChanged = (control) => (control.options ? isChosenAnew(control) : control.checked !== control.defaultChecked);
if (preview && [...preview.querySelectorAll('select, [type="checkbox"]')].some(isChanged)) readAgain(preview);
