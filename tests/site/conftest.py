import os
from pathlib import Path

import pytest

from tools.browser import settle

SITE = Path(__file__).parents[2] / "_build/html"


@pytest.fixture(scope="session")
def site():
    if not (SITE / "index.html").exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Build the book first: make book")
    return SITE


@pytest.fixture
def visit(browser, site):
    """Open a page of the built book. The test fails on any error or request to elsewhere."""
    contexts, faults = [], []

    def open_page(name, root=None, **options):
        root = root or site.as_uri()
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()

        def keep_to_the_site(route):
            if route.request.url.startswith(root):
                route.continue_()
            else:
                faults.append(f"request to {route.request.url}")
                route.abort()

        page.route("**/*", keep_to_the_site)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.goto(f"{root}/{name}")
        if options.get("java_script_enabled", True):
            settle(page)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
