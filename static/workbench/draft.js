// The engineer's actions: recorded as they are made, sent to the server, and undone and redone whole.
// What follows from an action (a renamed radio's groups, a measurement's distance) is the server's to say.
import { changesBetween, withChanges } from "./changes.js";
import { emit, listen, workbench } from "./page.js";
import { readOnly, sheet, start, unsaved } from "./state.js";

/** @import { Change, Entries } from "./changes.js" */
/** @typedef {{ changes: Change[], goes_ahead?: boolean }} Action */
/**
 * @typedef {object} Draft Nothing in it is ever changed in place, so the history can hold many.
 * @property {Entries} settled
 * @property {Action[]} actions Made since, and not yet settled by the server.
 * @property {Entries} shown
 */
/** @typedef {{ label: string, draft: Draft }} Step */
/** @typedef {{ token: string, settledCount: number, toSettled: Change[], toShown: Change[] }} Answer */

const MOST_STEPS = 200;
// While the server is away they pile up. Beyond this they are sent as one, since it takes only so many.
const MOST_OPEN_ACTIONS = 400;
/** @type {Step[]} */
const past = [];
/** @type {Step[]} */
const future = [];
/** @type {{ token: string, entries: Entries }} */
let onServer = { token: start.token, entries: start.entries };
let draft = firstDraft();
/** @type {Change[][]} For each answer that is awaited, the changes made since it was asked for. */
let awaited = [];
/** @type {Element | null} The control in which the last action is still being typed. */
let typingIn = null;

/**
 * @param {Entries} settled
 * @param {Action[]} actions
 * @returns {Draft}
 */
function draftOf(settled, actions = []) {
  return { settled, actions, shown: actions.reduce((entries, { changes }) => withChanges(entries, changes), settled) };
}

function firstDraft() {
  if (unsaved) return draftOf(unsaved.settled, unsaved.actions);
  const needsRow = !start.entries.order.length && !readOnly;
  return draftOf(needsRow ? { ...start.entries, rows: { first: {} }, order: ["first"] } : start.entries);
}

/**
 * The grid replaces its rows rather than changing them, so only the other parts need copying.
 * @param {Entries} entries
 * @returns {Entries}
 */
const copyOf = ({ rows, order, ...others }) => ({ groups: null, ...structuredClone(others), rows, order });

/** @param {Draft} next */
function show(next) {
  const changes = changesBetween(draft.shown, next.shown);
  draft = next;
  if (!changes.length) return changes;
  Object.assign(sheet, copyOf(next.shown));
  emit("replaced", changes);
  return changes;
}

/** @param {{ label: string, control?: Element }} edit `control` is the one that was typed in. */
function record({ label, control }) {
  const changes = changesBetween(draft.shown, copyOf(sheet));
  if (!changes.length) return;
  const actions = [...draft.actions];
  const isSameAction = Boolean(control) && control === typingIn;
  if (!isSameAction && past.push({ label, draft }) > MOST_STEPS) past.shift();
  const last = (isSameAction || actions.length >= MOST_OPEN_ACTIONS) && actions.pop();
  const paths = new Set(changes.map(([path]) => JSON.stringify(path)));
  const earlier = last ? last.changes.filter(([path]) => !isSameAction || !paths.has(JSON.stringify(path))) : [];
  actions.push({ ...last, changes: [...earlier, ...changes] });
  draft = { settled: draft.settled, actions, shown: withChanges(draft.shown, changes) };
  for (const since of awaited) for (const change of changes) since.push(change);
  typingIn = control ?? null;
  future.length = 0;
  emit("edited", { isTyping: Boolean(control) });
}

/**
 * @param {Step[]} from
 * @param {Step[]} to
 * @returns {string | undefined} What was undone or redone.
 */
function travel(from, to) {
  const step = from.pop();
  if (!step) return;
  to.push({ label: step.label, draft });
  goTo(step.draft);
  return step.label;
}

/** @param {Draft} other */
function goTo(other) {
  awaited = [];
  typingIn = null;
  const changes = show(other);
  emit("edited", { isTyping: false });
  emit("travelled", changes);
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);
export const nextSteps = () => ({ undo: past.at(-1)?.label, redo: future.at(-1)?.label });
export const isTypingIn = (/** @type {Element} */ control) => control === typingIn;
export const unsavedDraft = () => ({ settled: draft.settled, actions: draft.actions });

/** Take back every action that is still open, and with them the questions that they raised. */
export function withdraw() {
  past.push({ label: "taking it back", draft });
  future.length = 0;
  goTo(draftOf(draft.settled));
}

export function goAhead() {
  draft = { ...draft, actions: [...draft.actions, { changes: [], goes_ahead: true }] };
  typingIn = null;
  emit("edited", { isTyping: false });
}

/** The draft as it is now, for one request. */
export function outgoing() {
  const { settled, actions } = draft;
  const known = onServer;
  return {
    body: () => ({ edits: { token: known.token, changes: changesBetween(known.entries, settled), actions } }),
    wholeBody: () => ({ edits: { changes: changesBetween({}, settled), actions } }),
  };
}

/**
 * Call it as a request goes out, and what it returns with the answer, or with nothing if there was none.
 * @returns {(answer?: Answer) => boolean} False if the answer no longer applies.
 */
export function awaitAnswer() {
  const sent = draft;
  /** @type {Change[]} */
  const since = [];
  awaited.push(since);
  return (answer) => {
    const applies = awaited.includes(since);
    awaited = awaited.filter((other) => other !== since);
    if (!answer) return false;
    const settled = withChanges(sent.settled, answer.toSettled);
    onServer = { token: answer.token, entries: settled };
    if (!applies) return false;
    const shown = withChanges(withChanges(settled, answer.toShown), since);
    show({ settled, actions: draft.actions.slice(answer.settledCount), shown });
    return true;
  };
}

export function startDraft() {
  Object.assign(sheet, copyOf(draft.shown));
  if (start.undo && !unsaved) {
    const before = withChanges(start.entries, start.undo.changes);
    const entries = before.order.length ? before : { ...before, rows: { first: {} }, order: ["first"] };
    past.push({ label: start.undo.label, draft: draftOf(entries) });
  }
  listen("mutated", record);
  workbench.addEventListener("focusout", () => {
    typingIn = null;
  });
}
