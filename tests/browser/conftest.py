import re

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.driving import PATIENCE_MS, Dashboard, find_browser, gaplab_server, launch_browser

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="package")
def browser(require):
    require(find_browser(), "no Chromium or Chrome on PATH")
    with sync_playwright() as playwright:
        yield launch_browser(playwright)


@pytest.fixture(scope="package")
def server(browser):
    with gaplab_server() as started:
        yield started
        assert not re.search("Traceback|Warning", started.output()), started.output()


@pytest.fixture
def visit(browser, server):
    """Opens the page in a browser profile of its own. Any console error or outside request fails the test."""
    opened = []

    def open_page(query=None, url=None, wait=True, cookies=(), **options):
        context = browser.new_context(**{"viewport": {"width": 1440, "height": 900}} | options)
        context.add_cookies(list(cookies))
        opened.append(
            Dashboard(context.new_page(), (url or server.url) + ("?model=household" if query is None else query))
        )
        return opened[-1].ready() if wait else opened[-1]

    yield open_page
    faults = [fault for dashboard in opened for fault in dashboard.faults]
    for dashboard in opened:
        dashboard.page.context.close()
    assert not faults
