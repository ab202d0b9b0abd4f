// A new job takes one edition of each authority's rules, so ticking another unticks the first.
// The EUT's own page lets two editions stand together, where the rules allow it.
const editions = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("input[data-authority]")]);

for (const ticked of editions) {
  ticked.addEventListener("change", () => {
    for (const other of editions) {
      if (other !== ticked && other.dataset.authority === ticked.dataset.authority) other.checked &&= !ticked.checked;
    }
  });
}
