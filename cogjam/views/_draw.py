"""Draw a chart with matplotlib. Nothing here touches pyplot or its global settings."""

import io
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ._chart import Chart, Series
from ._style import BAND_OPACITY, BAR_WIDTH, MARKERS_PER_CURVE, STYLES


def draw(chart: Chart, title: str = "") -> Figure:
    """Return the chart as a matplotlib figure."""
    figure = _frame(chart, title)
    _marks(figure, chart)
    return figure


class Repainter:
    """Repaints the marks of charts that share their axes, several times faster than `draw`."""

    def __init__(self, chart: Chart, dpi: int) -> None:
        self._figure = _frame(chart)
        self._figure.set_dpi(dpi)
        self._canvas = FigureCanvasAgg(self._figure)
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(self._figure.bbox)

    def png(self, chart: Chart, compression: int = 1) -> bytes:
        self._canvas.restore_region(self._background)
        for artist in _marks(self._figure, chart):
            self._figure.draw_artist(artist)
            artist.remove()
        file = io.BytesIO()
        pixels = np.asarray(self._canvas.buffer_rgba())
        imsave(file, pixels, format="png", pil_kwargs={"compress_level": compression})
        return file.getvalue()


def _frame(chart: Chart, title: str = "") -> Figure:
    count = len(chart.panels)
    figure = Figure(figsize=(6.4 if count == 1 else 8.0, 4.2), layout="constrained", facecolor="w")
    for axes, panel in zip(figure.subplots(1, count, squeeze=False)[0], chart.panels, strict=True):
        for side, axis in ((axes.xaxis, panel.x), (axes.yaxis, panel.y)):
            side.set_ticks(*zip(*axis.ticks(), strict=True))
            side.set_label_text(axis.label)
            if not axis.names:
                side.grid(color="0.9", linewidth=0.8)
        axes.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high), axisbelow=True)
        axes.set_title(panel.title, fontsize=11)
        axes.spines[["top", "right"]].set_visible(False)
    if handles := [_swatch(series) for series in chart.legend()]:
        longest = max(len(series.label) for series in chart.legend())
        columns = min(len(handles), int(figure.get_figwidth() * 12 // (longest + 9)))
        figure.legend(
            handles=handles,
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            handlelength=3,
        )
    if title:
        figure.suptitle(title, fontsize=11, wrap=True)
    return figure


def _marks(figure: Figure, chart: Chart) -> list[Artist]:
    pairs = zip(figure.axes, chart.panels, strict=True)
    return [mark for axes, panel in pairs for each in panel.series for mark in _plot(axes, each)]


def _plot(axes: Axes, series: Series) -> list[Artist]:
    colour = STYLES[series.style].colour
    x, y = np.asarray(series.x, float), np.asarray(series.y, float)
    if series.shown is not None:
        x, y = x[np.asarray(series.shown)], y[np.asarray(series.shown)]
    marks: list[Artist] = []
    if series.kind == "band":
        low = np.asarray(series.low, float)
        marks.append(axes.fill_between(x, low, y, color=colour, alpha=BAND_OPACITY, linewidth=0))
    elif series.kind == "arrow":
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 2, "shrinkA": 0, "shrinkB": 0}
        marks += axes.plot(x[:-1], y[:-1], **_line(series))
        marks += axes.plot(x[-2:], y[-2:], **_line(series))
        tail = x[-1] + (x[-2] - x[-1]) * 0.02, y[-1] + (y[-2] - y[-1]) * 0.02
        marks.append(axes.annotate("", (x[-1], y[-1]), tail, arrowprops=arrow))
    elif series.kind != "text":
        if series.kind == "bars":
            for left, top in zip(x - BAR_WIDTH / 2, y, strict=True):
                corners = [left, left, left + BAR_WIDTH, left + BAR_WIDTH], [0, top, top, 0]
                marks += axes.fill(*corners, color=colour, alpha=BAND_OPACITY, linewidth=0)
        every = -(-x.size // MARKERS_PER_CURVE) if series.kind == "curve" else None
        marks += axes.plot(x, y, markevery=every, **_line(series))
    for note, place in zip(series.notes, zip(x, y, strict=True), strict=False):
        offset: dict[str, Any] = {"xytext": (0, 7), "textcoords": "offset points"}
        marks.append(axes.annotate(note, place, ha="center", fontsize=9.5, **offset))
    return marks


def _line(series: Series) -> dict[str, Any]:
    style = STYLES[series.style]
    joined = series.kind in ("curve", "line", "arrow")
    return {
        "color": style.colour,
        "linewidth": style.width * 0.8,
        "linestyle": ((0, style.dash) if style.dash else "-") if joined else "none",
        "marker": "" if series.kind in ("line", "arrow") else style.marker,
        "markersize": 3.5 if series.kind == "cloud" else 5.5,
    }


def _swatch(series: Series) -> Artist:
    if series.kind == "band":
        return Patch(facecolor=STYLES[series.style].colour, alpha=BAND_OPACITY, label=series.label)
    return Line2D([], [], label=series.label, **_line(series))
