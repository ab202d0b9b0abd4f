// Typed access to the parts of the page.

/** @param {string} id */
export function part(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

export const workbench = part("workbench");

/** @type {import("./changes.js").Entries} What the page shows. Its rows and their order are replaced, never changed. */
export const sheet = { rows: {}, order: [] };

/**
 * @param {string} name
 * @param {unknown} [detail]
 */
export function emit(name, detail) {
  workbench.dispatchEvent(new CustomEvent(name, { detail }));
}

/**
 * @param {string} name
 * @param {(detail: any) => void} listener
 */
export function listen(name, listener) {
  workbench.addEventListener(name, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

/**
 * Tells a screen reader what an action did, and shows it under the grid.
 * @param {string} text
 */
export function say(text) {
  part("grid-status").textContent = text;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
