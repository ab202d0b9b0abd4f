import asyncio
import threading

import pytest
from playwright.sync_api import expect

from tests.browser.launching import QUIET  # noqa: F401  The benchmark takes it from here.
from tests.stack.lab import fetch
from tests.stack.processes import DEADLINE_S

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def chromium(launched_chromium):
    """Playwright's loop counts as running in this thread, which Django takes for asynchronous code, and which stops
    `asyncio.run`. So it is set aside while other modules' tests run.
    """
    browser, loop = launched_chromium
    asyncio._set_running_loop(loop)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield browser
    asyncio._set_running_loop(None)


@pytest.fixture
def new_page(chromium):
    """new_page(site) opens a browser of its own. A console error, or a request to another host, fails the test.

    Chromium logs every 4xx answer as an error, so a test that provokes one names it in `expected_statuses`.
    """
    contexts, faults = [], []

    def open_browser(site, expected_statuses=(), viewport=(1280, 720)):
        context = chromium.new_context(base_url=site, viewport={"width": viewport[0], "height": viewport[1]})
        context.set_default_timeout(20_000)
        contexts.append(context)

        def check_message(message):
            if message.type == "error" and not any(f"status of {code}" in message.text for code in expected_statuses):
                faults.append(f"{message.text} at {message.location['url']}")

        def check_request(request):
            if request.url.startswith("http") and not request.url.startswith(f"{site}/"):
                faults.append(f"asked for {request.url}")

        context.on("console", check_message)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("request", check_request)
        return context.new_page()

    yield open_browser
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def drained_server(live_server, transactional_db):
    """The live server. It ends its requests before the tables are emptied, or the two could deadlock.

    Ask for it before `new_page`, so that the browsers have hung up by then.
    """
    earlier = set(threading.enumerate())
    yield live_server
    # Connections are accepted in turn, so once this one is answered, each before it has its thread.
    fetch(f"{live_server.url}/healthz")
    for thread in set(threading.enumerate()) - earlier:
        if "process_request_thread" in thread.name:
            thread.join(DEADLINE_S)
            assert not thread.is_alive(), "A request to the live server never ended"


@pytest.fixture
def visit(drained_server, new_page, signed_in, settings):
    """visit(user, path) is a page on the live server, signed in as that user, or as nobody for None."""
    settings.BASE_URL = drained_server.url

    def open_as(user, path="/", **options):
        page = new_page(drained_server.url, **options)
        if user:
            session = signed_in(user).cookies["sessionid"].value
            page.context.add_cookies([{"name": "sessionid", "value": session, "url": drained_server.url}])
        page.goto(path)
        return page

    return open_as
