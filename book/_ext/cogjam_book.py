"""The Sphinx extension that brings the explorers to life and keeps the site self-contained.

A chapter's kernel draws only an explorer's default picture. The results at every slider position
are computed here, on all cores while the chapters run, and added as each page is written.
"""

import multiprocessing
import os
import re
from concurrent.futures import ProcessPoolExecutor
from importlib.resources import files
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from cogjam.views import _page
from cogjam.views._explorer import EXPLORERS
from cogjam.views._notebook import BUILDING

ASSETS = {
    "explorer.js": files("cogjam.views") / "explorer.js",
    "explorer.css": files("cogjam.views") / "explorer.css",
    "book.js": Path(__file__).with_name("book.js"),
    "book.css": Path(__file__).with_name("book.css"),
}
EXPLORER_TAG = re.compile(r'<figure class="explorer [^>]*data-name="(.*?)">')
NEEDS_KERNEL = re.compile("thebe|widget-state", re.IGNORECASE)


def prepare(app: Sphinx) -> None:
    # The kernels and the workers inherit these.
    os.environ[BUILDING] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if app.builder.name == "singlehtml":
        # sphinx-proof and sphinx-exercise each register their nodes under one name only.
        handlers = app.registry.translation_handlers
        handlers["singlehtml"] = handlers["html"] | handlers.get("singlehtml", {})
    else:
        compute_explorers(app)

    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    for name, source in ASSETS.items():
        (static / name).write_bytes(source.read_bytes())
        (app.add_js_file if name.endswith(".js") else app.add_css_file)(name, priority=900)


def compute_explorers(app: Sphinx) -> None:
    pool = ProcessPoolExecutor(min(os.cpu_count() or 1, 8), multiprocessing.get_context("spawn"))
    # Most sliders first, so that no long job is left for last.
    names = sorted(EXPLORERS, key=lambda name: -len(EXPLORERS[name].sliders))
    scripts = {n: pool.submit(_page.data_script, n) for n in names if EXPLORERS[n].sliders}

    def with_data(tag: re.Match[str]) -> str:
        return tag[0] + (scripts[tag[1]].result() if tag[1] in scripts else "")

    def add_data(_app: Sphinx, _name: str, _file: str, context: dict[str, Any], _: object) -> None:
        if "body" in context:
            context["body"] = EXPLORER_TAG.sub(with_data, context["body"])

    app.connect("html-page-context", add_data)
    app.connect("build-finished", lambda *_: pool.shutdown(cancel_futures=True))


def drop_kernel_scripts(
    _app: Sphinx, _name: str, _file: str, context: dict[str, Any], _: object
) -> None:
    """Thebe and the widget state need a kernel. Without one, Thebe only logs errors."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if not NEEDS_KERNEL.search(f"{s.filename}{s.attributes}")]


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", prepare)
    app.connect("html-page-context", drop_kernel_scripts, priority=900)
