// Shows that a table is being sent and read, which takes a few seconds for a large workbook.

/**
 * @param {HTMLFormElement} form
 * @param {string} text
 */
export function showProgress(form, text) {
  hideProgress(form);
  const label = Object.assign(document.createElement("label"), { className: "import-progress row" });
  label.append(document.createElement("progress"), text);
  (form.querySelector(".page-head") ?? form).append(label);
  form.setAttribute("aria-busy", "true");
}

/** @param {HTMLFormElement} form */
export function hideProgress(form) {
  form.querySelector(".import-progress")?.remove();
  form.removeAttribute("aria-busy");
}

document.addEventListener("submit", ({ target: form }) => {
  if (!(form instanceof HTMLFormElement)) return;
  const input = form.querySelector('input[type="file"][data-preview-at-once]');
  const file = input instanceof HTMLInputElement ? input.files?.[0] : undefined;
  if (file) showProgress(form, `Reading ${file.name}…`);
});

// The browser's Back button shows the page as it was left.
window.addEventListener("pageshow", () => {
  for (const form of document.forms) hideProgress(form);
});
