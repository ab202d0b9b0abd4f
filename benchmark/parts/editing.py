"""From a keystroke in the grid to the painted result, in Chromium, on the default installation."""

import os
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmark.devices import with_modes
from benchmark.driving import inside
from benchmark.figures import Figure, latency, time_ms
from tests.browser.actions import sign_in
from tests.browser.conftest import QUIET
from tests.stack.installation import Installation
from tests.stack.lab import PASSWORD
from tests.stack.processes import DEADLINE_S, program

# Modes: keystrokes, and the limit in ms.
SIZES = {20: (40, 100), 200: (40, 300), 5000: (20, 500)}
PAUSE_MS = 200
# A task queued from an animation frame runs once that frame is painted.
_AFTER_PAINT = "(then) => requestAnimationFrame(() => setTimeout(then))"
_WATCH = f"""() => {{
  let pressedAt;
  addEventListener("keydown", (event) => (pressedAt = event.timeStamp), {{ capture: true, once: true }});
  window.painted = new Promise((resolve) => {{
    new MutationObserver((_, observer) => {{
      observer.disconnect();
      ({_AFTER_PAINT})(() => resolve(performance.now() - pressedAt));
    }}).observe(document.getElementById("results"), {{ childList: true }});
  }});
}}"""


def measure(folder: Path) -> Iterator[Figure]:
    chromium = os.environ.get("CHROMIUM_PATH") or program("chromium")
    with Installation(folder) as installation, sync_playwright() as playwright:
        address = installation.serve().address
        inside(installation, "work.open_lab")
        euts = inside(installation, "work.prepare", orders=[("draft", with_modes(count)) for count in SIZES])
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(base_url=address, viewport={"width": 1280, "height": 720})
        page.set_default_timeout(DEADLINE_S * 1000)
        page.goto("/")
        sign_in(page, "engineer-0@example.com", PASSWORD)
        page.wait_for_url("/")
        for made, (count, (keystrokes, limit_ms)) in zip(euts, SIZES.items(), strict=True):
            opening_ms = time_ms(lambda made=made: _open(page, made["eut"]))
            yield Figure(f"{count:,} modes: opening the page", f"{opening_ms:,.0f} ms")
            times_ms = [_edit(page, 1 + n % 2, str(3 + n % 5)) for n in range(keystrokes)]
            yield latency(f"{count:,} modes: keystroke to painted result", times_ms, limit_ms)
            page.wait_for_selector('#save-state:text-is("Saved")')
        browser.close()


def _open(page: Page, eut_id: int) -> None:
    page.goto(f"/euts/{eut_id}/")
    page.evaluate(f"() => new Promise({_AFTER_PAINT})")


def _edit(page: Page, row: int, gain_dbi: str) -> float:
    """Each keystroke is in another cell than the last, so it also settles that one and may meet its save."""
    cell = page.evaluate_handle("(cell) => document.querySelector(cell)", f'[data-cell="modes.{row}.gain"]')
    row_result = "(cell) => cell.closest('tr').lastChild.textContent"
    before = cell.evaluate(row_result)
    cell.evaluate("(cell) => { cell.focus(); cell.select(); }")
    page.wait_for_timeout(PAUSE_MS)
    page.evaluate(_WATCH)
    page.keyboard.press(gain_dbi)
    elapsed_ms = page.evaluate("window.painted")
    assert cell.evaluate(row_result) != before, "The row's result did not change"
    return elapsed_ms
