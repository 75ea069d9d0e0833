"""What the chapters call to show things. Each output has a plain text that nbval can compare."""

import base64
import os
from collections.abc import Iterable, Sequence
from html import escape
from importlib.util import find_spec
from typing import Any

from .._model import checks
from ._chart import Chart
from ._draw import Repainter
from ._explorer import EXPLORERS, Explorer, Sampling
from ._page import html

# The book's Sphinx extension sets this variable in the kernels' environment.
BUILDING = "COGJAM_BUILDING_BOOK"


def explore(name: str) -> None:
    """Show an explorer from :func:`names`: as widgets in a notebook, precomputed in the book."""
    checks.choice("name", name, EXPLORERS)
    _present(EXPLORERS[name])


def show(chart: Chart, *, caption: str, alt: str) -> None:
    """Show a chart that has no sliders. `alt` describes it for those who cannot see it."""
    _present(Explorer("chart", caption, alt, {}, lambda _sampling: chart))


def table(header: Sequence[str], rows: Iterable[Sequence[object]], *, digits: int = 3) -> None:
    """Show rows under a header, with floats rounded to `digits` decimals."""
    cells = [[f"{c:.{digits}f}" if isinstance(c, float) else str(c) for c in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(header, *cells, strict=True)]
    wordy = max(widths) > 40
    lines = [" | ".join(row if wordy else map(str.ljust, row, widths)) for row in [header, *cells]]
    head = "".join(f"<th>{escape(title)}</th>" for title in header)
    body = "".join(
        "<tr>"
        + "".join(
            f'<td data-title="{escape(title)}">{escape(cell)}</td>'
            for title, cell in zip(header, row, strict=True)
        )
        + "</tr>"
        for row in cells
    )
    markup = f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
    _display(
        {
            "text/plain": "\n".join(line.rstrip() for line in lines),
            "text/html": f'<table class="results{" wordy" * wordy}">{markup}</table>',
        }
    )


def quoted(text: str, value: float) -> None:
    """Assert that `value` rounds to a number that the prose quotes, such as "0.75" or "21%"."""
    digits = text.removesuffix("%")
    scaled = value * 100 if text.endswith("%") else value
    if not abs(scaled - float(digits)) <= 0.5001 * 10 ** -len(digits.partition(".")[2]):
        raise AssertionError(f"The text says {text}, but the computation gives {value:g}.")


def _present(explorer: Explorer) -> None:
    bundle: dict[str, Any] = {"text/plain": explorer.caption}
    if os.environ.get(BUILDING):
        _display(bundle | {"text/html": html(explorer)})
        return
    if explorer.sliders and find_spec("ipywidgets"):
        from ._live import LiveExplorer

        live = LiveExplorer(explorer)
        bundle, png = live.widget._repr_mimebundle_() | bundle, bytes(live.image.value)
    else:
        chart = explorer.chart(Sampling("live"))
        png = Repainter(chart, dpi=110).png(chart, compression=6)
        if explorer.sliders:
            print("This is the default picture. For the sliders, install ipywidgets.")
    bundle["image/png"] = base64.b64encode(png).decode()
    _display(bundle, {"image/png": {"alt": explorer.alt}})


def _display(bundle: dict[str, Any], metadata: dict[str, Any] | None = None) -> None:
    if find_spec("IPython") is None:
        raise ImportError("Showing things needs a notebook. Install cogjam's `notebooks` extra.")
    from IPython.display import display

    display(bundle, metadata=metadata, raw=True)
