"""The Sphinx extension that puts the explorers on the page and keeps the site self-contained."""

import os
from importlib.resources import files
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.parallel import parallel_available

from cogjam.views._notebook import BUILDING

ASSETS = {
    "explorer.js": files("cogjam.views") / "explorer.js",
    "explorer.css": files("cogjam.views") / "explorer.css",
    "book.css": Path(__file__).with_name("book.css"),
}
UNUSED = ("thebe", "widget-state")


def prepare(app: Sphinx) -> None:
    # The notebooks' kernels inherit these.
    os.environ[BUILDING] = "site" if app.builder.name == "html" else "print"
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # These do nothing while pages are read, but do not say so, which would force a serial build.
    for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline"):
        app.extensions[name].parallel_read_safe = True
    if app.builder.name == "singlehtml":
        # sphinx-proof and sphinx-exercise each register their nodes under one name only.
        handlers = app.registry.translation_handlers
        handlers["singlehtml"] = handlers["html"] | handlers.get("singlehtml", {})

    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    for name, source in ASSETS.items():
        (static / name).write_bytes(source.read_bytes())
        (app.add_js_file if name.endswith(".js") else app.add_css_file)(name, priority=900)


def drop_kernel_scripts(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: object
) -> None:
    """Thebe and the widget state need a kernel. Without one, Thebe only logs errors."""

    def needs_kernel(script: Any) -> bool:
        return any(word in f"{script.filename}{script.attributes}".lower() for word in UNUSED)

    context["script_files"][:] = [s for s in context["script_files"] if not needs_kernel(s)]


def setup(app: Sphinx) -> dict[str, bool]:
    if parallel_available:  # jupyter-book has no option for this
        app.parallel = min(os.cpu_count() or 1, 4)
    app.connect("builder-inited", prepare)
    app.connect("html-page-context", drop_kernel_scripts, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
