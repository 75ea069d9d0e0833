"""The built book, in Chromium."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

from tools.browser import unfold

BOOK = Path(__file__).parents[2] / "book"
PAGES = sorted(f"book/{p.stem}.html" for p in BOOK.iterdir() if p.suffix in (".md", ".ipynb"))
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True}


@pytest.mark.parametrize("name", [*PAGES, "genindex.html", "prf-prf.html", "search.html"])
def test_a_page_fits_a_phone(visit, name):
    page = visit(name, **PHONE)
    unfold(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    # The theme hides what sticks out, so look for anything that no box lets the reader scroll to.
    cut_off = page.evaluate(
        """() => [...document.querySelectorAll("article :is(p,table,pre,mjx-math,dt,figure)")]
          .filter((each) => {
            for (let box = each; box.tagName !== "ARTICLE"; box = box.parentElement)
              if (getComputedStyle(box).overflowX === "auto" && box.scrollWidth > box.clientWidth)
                return false;
            return each.getBoundingClientRect().right > 390;
          }).map((each) => each.outerHTML.slice(0, 200))"""
    )
    assert cut_off == []


@pytest.mark.parametrize("name", PAGES)
def test_formulas_links_and_alt_texts(visit, site, name):
    page = visit(name)
    unfold(page)
    assert page.locator("mjx-merror, article .math:not(:has(mjx-container))").count() == 0
    assert page.locator('mjx-container [style*="color: red"]').count() == 0  # an unknown macro
    words = page.locator("article").first.inner_text()
    for leftover in ("???", "$", ":::", "{ref}", "{eq}", "Widget", "VBox("):
        assert leftover not in words
    # A backtick is at home in code. In prose it is a role that did not parse.
    assert page.locator("article :is(p, li, td):not(:has(pre))", has_text="`").count() == 0

    for alt in page.eval_on_selector_all("article img", "all => all.map((each) => each.alt)"):
        assert len(alt.split()) >= 10
    for link in set(
        page.eval_on_selector_all("a[href^='#'], a.internal", "a => a.map((e) => e.href)")
    ):
        target = urlsplit(link)
        html = Path(unquote(target.path)).read_text()
        assert not target.fragment or f'id="{unquote(target.fragment)}"' in html, link
    assert (site / name).stat().st_size < 1_500_000


def test_the_contents_menu_opens_on_a_phone(visit):
    page = visit("book/03-delay-sensitive.html", **PHONE)
    link = page.locator("nav.bd-links a", has_text="Playground")
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").tap()
    link.tap()
    expect(page.locator("article h1")).to_contain_text("Playground")


@pytest.fixture(scope="module")
def static_host(site):
    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize("hosted", [True, False])
def test_search_leads_to_a_working_page(visit, static_host, hosted):
    page = visit("book/intro.html", root=static_host if hosted else None)
    page.locator(".search-button__button:visible").first.click()
    page.keyboard.type("ellipsoid\n")
    page.locator("ul.search a", has_text="Fixed transmit power").first.click()
    expect(page.locator(".explorer-plot")).to_have_count(2)


def test_a_chapter_downloads_as_the_notebook_that_nbval_ran(visit):
    link = visit("book/04-fixed-power.html").locator("a.btn-download-source-button")
    download = Path(unquote(urlsplit(link.evaluate("a => a.href")).path))
    assert nbformat.read(download, 4) == nbformat.read(BOOK / "04-fixed-power.ipynb", 4)
