// Sizes the grid's columns by what they hold: a figure gets the room that it needs, and the names share what is left.
import { sheet } from "./state.js";

const WIDEST_FIGURE_CH = 16;
const styles = new CSSStyleSheet();
document.adoptedStyleSheets.push(styles);
let applied = "";

function rule({ quantity }) {
  const longest = Object.values(sheet.rows).reduce((most, mode) => Math.max(most, mode[quantity]?.length ?? 0), 0);
  const isName = quantity === "radio" || quantity === "name";
  const size = isName ? `flex-grow: ${Math.max(1, 4 * (longest - 11))}` : `min-width: calc(${Math.min(longest, WIDEST_FIGURE_CH)} * .64rem + 1rem)`;
  return `#grid .column-${quantity} { ${size} }`;
}

// The results stay at the right edge, so a shadow tells that more columns lie under them.
export function markHiddenColumns(box) {
  const mark = () => box.classList.toggle("has-more", box.scrollWidth - box.clientWidth - box.scrollLeft > 1);
  box.addEventListener("scroll", mark);
  const observer = new ResizeObserver(mark);
  for (const part of [box, box.firstElementChild]) observer.observe(part);
}

export function fitColumns(columns) {
  const rules = columns.map(rule).join("\n");
  if (rules !== applied) styles.replaceSync(rules);
  applied = rules;
}
