"""The book's figures and explorers. Importing this loads matplotlib."""

from .._model import checks
from . import _beyond, _duality, _figures, _mechanisms  # noqa: F401 (they register explorers)
from ._chart import Axis, Chart, Panel, Series
from ._draw import draw
from ._explorer import EXPLORERS, Sampling
from ._notebook import explore, quoted, show, table

__all__ = [
    "Axis",
    "Chart",
    "Panel",
    "Series",
    "draw",
    "explore",
    "figure",
    "names",
    "quoted",
    "show",
    "table",
]


def names() -> list[str]:
    """The explorers that :func:`explore` can show; the paper's are "figure-1" to "figure-11"."""
    return list(EXPLORERS)


def figure(number: int, *, samples: int | None = None, seed: int = 0) -> Chart:
    """Compute one of the paper's figures, 1 to 11, at the paper's setting.

    `samples` is the number of fading states: by default 65,536 Sobol points for Figures 2 to 8,
    and the paper's 100,000 blocks for Figures 9 to 11. :func:`draw` turns the result into a plot.
    """
    if checks.count("number", number) not in _figures.FIGURES:
        raise ValueError(f"number must be from 1 to 11, got {number}.")
    size = None if samples is None else checks.count("samples", samples)
    sampling = Sampling("file", size, seed)
    return EXPLORERS[f"figure-{int(number)}"].chart(sampling).without_cursor()
