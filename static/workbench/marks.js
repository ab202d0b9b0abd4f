// Puts the server's errors and findings beside the fields that they are about. The grid draws its own.
import { selectFirstError } from "./grid/view.js";
import { element, root } from "./state.js";

const WORDS = { error: "", warning: "Warning: ", note: "Note: " };
let drawn = "";

// A field's messages go below its row of fields: inside its label they would become part of its name.
function messagesBeside(target) {
  const anchor = target.closest("label.field")?.parentElement ?? target;
  if (!anchor.nextElementSibling?.matches(".marks")) anchor.after(element("div", { class: "marks" }));
  return anchor.nextElementSibling;
}

// What has merely not been typed yet is asked for quietly.
const isMissing = (target, severity) => severity === "error" && (target.value === "" || target.matches('[data-cell="modes"]'));

export function showMarks(marks, { redrawn = false } = {}) {
  if (!redrawn && drawn === JSON.stringify(marks)) return;
  drawn = JSON.stringify(marks);
  for (const old of root.querySelectorAll(".marks:not(#grid *)")) old.remove();
  for (const old of root.querySelectorAll("[data-mark]:not(#grid *)")) for (const name of ["data-mark", "aria-invalid", "aria-describedby"]) old.removeAttribute(name);
  const cells = new Map([...root.querySelectorAll("[data-cell]:not(#grid *)")].map((part) => [part.dataset.cell, part]));
  marks.forEach(([cell, severity, message], place) => {
    const target = cells.get(cell) ?? cells.get(cell.slice(0, cell.lastIndexOf("."))) ?? cells.get("modes");
    const isControl = target.matches("input, select, textarea");
    if (target.dataset.mark !== "error") target.dataset.mark = severity;
    // Notes are many and mild: the result panel lists them.
    if (severity === "note") return;
    const id = `mark-${place}`;
    messagesBeside(target).append(element("p", { id, class: isMissing(target, severity) ? "missing" : severity }, WORDS[severity] + message));
    if (isControl) target.setAttribute("aria-describedby", id);
    if (isControl && severity === "error") target.setAttribute("aria-invalid", "true");
    if (severity === "error") target.closest("details")?.setAttribute("open", "");
  });
}

export function goToFirstError() {
  if (selectFirstError()) return;
  const target = root.querySelector('[data-mark="error"]');
  (target?.matches("input, select, textarea") ? target : target?.querySelector("input, select"))?.focus();
}
