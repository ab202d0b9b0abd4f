// Changes between two sets of entries, in the form that the server's worksheet/entries.py describes.

/** @typedef {Record<string, string>} Cells */
/** @typedef {{ rows: Record<string, Cells>, order: string[], [part: string]: any }} Entries */
/** @typedef {[path: (string | number)[], value: unknown]} Change A null value removes the key. */

/**
 * The entries themselves are left as they are.
 * @param {Entries} entries
 * @param {Change[]} changes
 * @returns {Entries}
 */
export function withChanges(entries, changes) {
  if (!changes.length) return entries;
  const changed = { ...entries };
  const copies = new Set();
  for (const [path, value] of changes) {
    /** @type {any} */
    let part = changed;
    for (const key of path.slice(0, -1)) {
      if (!copies.has(part[key])) part[key] = Array.isArray(part[key]) ? [...part[key]] : { ...part[key] };
      part = part[key];
      copies.add(part);
    }
    const key = path[path.length - 1];
    if (value === null) delete part[key];
    else part[key] = value;
  }
  return changed;
}

/** @param {unknown} value */
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {{ id: string }[] | undefined} conditions */
const idsOf = (conditions) => conditions?.map(({ id }) => id).join();

/** Distances are keyed by radios' names, and a radio may be called "constructor". */
const own = (/** @type {any} */ part, /** @type {string | number} */ key) =>
  Object.hasOwn(part, key) ? part[key] : null;

/**
 * @param {any} before
 * @param {any} after
 * @param {(string | number)[]} path
 * @returns {Change[]}
 */
export function changesBetween(before, after, path = []) {
  if (before === after) return [];
  const areSameConditions = path.join() === "conditions" && idsOf(before) === idsOf(after);
  if (!areSameConditions && !(isRecord(before) && isRecord(after))) {
    return JSON.stringify(before) === JSON.stringify(after) ? [] : [[path, after]];
  }
  const keys = areSameConditions ? [...after.keys()] : [...new Set([...Object.keys(before), ...Object.keys(after)])];
  return keys
    .filter((key) => own(before, key) !== own(after, key))
    .flatMap((key) => changesBetween(own(before, key), own(after, key), [...path, key]));
}
