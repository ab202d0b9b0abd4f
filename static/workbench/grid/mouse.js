// Selecting by mouse: a drag over cells, row numbers or headings, Shift and a click, and the handle that fills.
import { part } from "../page.js";
import { repeatTo } from "./editing.js";
import { grid, isOneCell, placeOf, selectedBlock } from "./selection.js";
import { extendTo, select } from "./view.js";

/** @import { Place } from "./selection.js" */

const HANDLE_PX = 8;
const SCROLL_EVERY_MS = 40;
const box = part("grid-box");

/**
 * Follow the pointer until it is let go, and scroll while it is held above or below the rows.
 * @param {(place: Place) => void} over
 * @param {() => void} [done]
 */
function drag(over, done) {
  const ended = new AbortController();
  /** @type {MouseEvent | undefined} */
  let pointer;
  const follow = () => {
    if (!pointer) return;
    const edges = box.getBoundingClientRect();
    const top = edges.top + (box.querySelector("thead")?.offsetHeight ?? 0) + 1;
    const y = Math.max(top, Math.min(pointer.clientY, edges.top + box.clientHeight - 2));
    box.scrollTop += pointer.clientY - y;
    const place = placeOf(document.elementFromPoint(pointer.clientX, y));
    if (place) over(place);
  };
  const timer = setInterval(follow, SCROLL_EVERY_MS);
  const move = (/** @type {MouseEvent} */ event) => {
    pointer = event;
    follow();
  };
  const release = () => {
    ended.abort();
    clearInterval(timer);
    done?.();
  };
  addEventListener("mousemove", move, { signal: ended.signal });
  addEventListener("mouseup", release, { signal: ended.signal });
}

/** @param {MouseEvent} event */
function isOnHandle({ target, clientX, clientY }) {
  const edges = /** @type {Element} */ (target).closest(".has-handle")?.getBoundingClientRect();
  if (!edges || !box.contains(document.activeElement)) return false;
  return edges.right - clientX <= HANDLE_PX && edges.bottom - clientY <= HANDLE_PX;
}

function dragHandle() {
  const source = selectedBlock();
  let toRow = source.bottom;
  const over = (/** @type {Place} */ { row }) => {
    toRow = row;
    grid.active = { row: row < source.top ? source.bottom : source.top, column: source.left };
    extendTo({ row: row < source.top ? row : Math.max(row, source.bottom), column: source.right });
  };
  drag(over, () => {
    select(grid.active, grid.corner);
    repeatTo(source, toRow);
  });
}

/** @param {MouseEvent} event */
export function takePress(event) {
  if (event.button !== 0) return;
  const heading = /** @type {Element} */ (event.target).closest("[data-heading]");
  const place = heading ? { row: 0, column: Number(heading.getAttribute("data-heading")) } : placeOf(event.target);
  if (!place) return;
  const isWholeRow = place.column < 0;
  const cornerAt = (/** @type {Place} */ { row, column }) => ({
    row: heading ? Infinity : row,
    column: isWholeRow ? Infinity : column,
  });
  if (isOnHandle(event)) dragHandle();
  // A second click on a cell places the caret, to edit its text.
  else if (event.target === document.activeElement && isOneCell()) {
    drag((other) => (other.row !== place.row || other.column !== place.column || !isOneCell()) && extendTo(other));
    return;
  } else {
    const { row, column } = event.shiftKey ? grid.active : place;
    select({ row: heading ? 0 : row, column: isWholeRow ? 0 : column });
    extendTo(cornerAt(place));
    if (!heading) drag((other) => extendTo(cornerAt(other)));
  }
  event.preventDefault();
}
