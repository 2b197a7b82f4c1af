"""Fixtures for journeys in a real Chromium. Every test in this folder carries the marker `browser`."""

import os
import shutil
from pathlib import Path

import pytest

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 375, "height": 740}
AXE_RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]


def pytest_itemcollected(item):
    if Path(__file__).parent in item.path.parents:
        item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser(django_db_setup):
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        pytest.fail("The browser tests need Chromium on the PATH.")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django would take for asynchronous code.
        patch.setitem(os.environ, "DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, live_server):
    """Opens a page on the live server, with any of Playwright's context options, or `phone=True`.

    The test fails on a script error, a breach of the Content-Security-Policy, a request to another host, a missing
    style or script, or a server error.
    """
    contexts, faults = [], []

    def heed_console(message):
        # Chromium also logs every 4xx answer here; `heed_response` judges those.
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            faults.append(message.text)

    def heed_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            faults.append(f"request to {request.url}")

    def heed_response(response):
        is_asset = response.request.resource_type in ("stylesheet", "script", "image", "font")
        if response.status >= (400 if is_asset else 500):
            faults.append(f"{response.status} from {response.url}")

    def open_(phone=False, **options):
        defaults = {"base_url": live_server.url, "locale": "en", "viewport": PHONE if phone else DESKTOP}
        context = browser.new_context(**defaults | options)
        context.set_default_timeout(20_000)
        context.on("console", heed_console)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("request", heed_request)
        context.on("response", heed_response)
        contexts.append(context)
        return context.new_page()

    yield open_
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture(scope="session")
def check_accessibility():
    """Fails if axe finds a breach of WCAG 2.2 AA or of its best practices, or if the page scrolls sideways."""
    from axe_playwright_python.sync_playwright import Axe

    axe = Axe()

    def check(page):
        results = axe.run(page, options={"runOnly": AXE_RULES, "resultTypes": ["violations"]})
        assert not results.violations_count, f"{page.url}\n{results.generate_report()}"
        overflow = page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
        assert overflow <= 0, f"{page.url} is {overflow}px wider than the window"

    return check
