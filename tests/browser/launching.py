"""A plugin, so that tests in any folder share the one browser."""

import asyncio
import os
import shutil

import pytest

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
]


@pytest.fixture(scope="session")
def launched_chromium():
    """The one browser of this process, and the event loop on which Playwright drives it."""
    # Here, so that a run without a browser does not wait for the import.
    from playwright.sync_api import sync_playwright

    # The shell opens a page for a quarter of the whole browser's effort.
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("CHROMIUM_PATH") or next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.skip("Chromium is not on PATH, and CHROMIUM_PATH is not set")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        loop = asyncio.get_running_loop()
        yield browser, loop
        asyncio._set_running_loop(loop)
        browser.close()
