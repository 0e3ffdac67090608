"""Headless Chromium for tests. Import the fixtures: `from browser import chromium, page  # noqa: F401`."""

import os
from urllib.parse import urlsplit

import pytest

from kitei.publish.report.pdf import find_browser

_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


def need_browser():
    """The browser's path. Without one the test skips, unless KITEI_REQUIRE_BROWSER is set."""
    path = find_browser()
    if not path:
        notice = "No Chromium, Chrome or Edge was found. Install one, or set KITEI_BROWSER."
        (pytest.fail if os.environ.get("KITEI_REQUIRE_BROWSER") else pytest.skip)(notice)
    return path


# Playwright keeps an event loop running, which must end before other modules start their own.
@pytest.fixture(scope="module")
def chromium():
    path = need_browser()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def page(chromium):
    """A page that fails its test on a console error, or on a request beyond files and loopback.

    A test that means to cause one takes it out of `page.problems`.
    """
    context = chromium.new_context(viewport={"width": 1200, "height": 900})
    context.set_default_timeout(20_000)
    page = context.new_page()
    page.problems = problems = []

    def outside(url):
        parts = urlsplit(url)
        return parts.scheme not in ("file", "data", "blob", "about") and parts.hostname != "127.0.0.1"

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    context.route(outside, refuse)
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    yield page
    context.close()
    assert not problems


def serious_findings(page):
    """What axe-core finds serious or critical, as `rule: element`."""
    from axe_playwright_python.sync_playwright import Axe

    options = {
        "resultTypes": ["violations"],
        "preload": False,
    }  # a page from a folder cannot fetch its styles
    violations = Axe().run(page, options=options).response["violations"]
    serious = (found for found in violations if found["impact"] in ("serious", "critical"))
    return [f"{found['id']}: {node['html'][:160]}" for found in serious for node in found["nodes"][:3]]
