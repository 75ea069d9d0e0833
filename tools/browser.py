"""Drive the system's Chromium, for the tests, the benchmark and the PDF."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

NO_BROWSER = (
    "No Chromium found. Install it (on Debian: apt install chromium), "
    "or set CHROMIUM to the path of Chromium or Chrome."
)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def find_chromium() -> str | None:
    names = [os.environ["CHROMIUM"]] if "CHROMIUM" in os.environ else []
    names = names or ["chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    if (path := find_chromium()) is None:
        raise SystemExit(NO_BROWSER)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


def settle(page: Page) -> None:
    """Wait until the maths is typeset and its fonts have loaded."""
    page.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )


def unfold(page: Page) -> None:
    """Open every folded proof, solution and code cell."""
    page.evaluate(
        """() => {
          for (const box of document.querySelectorAll("article details")) box.open = true;
          for (const box of document.querySelectorAll(".toggle-hidden"))
            box.classList.remove("toggle-hidden");
        }"""
    )
