"""An explorer as HTML: every slider position's result, for explorer.js to look up and draw."""

import base64
import io
import itertools
import json
import re
from dataclasses import asdict
from html import escape
from typing import Any

import numpy as np
from PIL import Image

from ._chart import Chart, Panel, Series
from ._draw import Repainter
from ._explorer import EXPLORERS, Explorer, Sampling
from ._style import BAND_OPACITY, BAR_WIDTH, MARKERS_PER_CURVE, STYLES

# Coordinates are stored as whole numbers on a scale from 0 to this across the axis.
RESOLUTION = 2000
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def html(explorer: Explorer) -> str:
    """The default picture as an image. A chart without sliders brings its data along."""
    default = explorer.chart(Sampling("page"))
    script = "" if explorer.sliders else _script(explorer)
    return (
        f'<figure class="explorer mathjax_ignore" data-name="{escape(explorer.name)}">'
        f'<div class="explorer-still"><img alt="{escape(explorer.alt)}" src="{_still(default)}">'
        f"<p>{escape(default.summary)}</p></div>"
        f"{script}<figcaption>{escape(explorer.caption)}</figcaption></figure>"
    )


def data_script(name: str) -> str:
    """The data that the book's build adds to an explorer with sliders. This is the slow part."""
    return _script(EXPLORERS[name])


def _script(explorer: Explorer) -> str:
    data = json.dumps(grid(explorer), separators=(",", ":"), ensure_ascii=False)
    return '<script type="application/json">' + data.replace("<", "\\u003c") + "</script>"


def grid(explorer: Explorer) -> dict[str, Any]:
    """Frames are in the order of itertools.product, and name their parts by place in a pool."""
    sampling, pool = Sampling("page"), dict[str, int]()
    layout = _layout(explorer.chart(sampling))
    frames = []
    for values in itertools.product(*(slider.values for slider in explorer.sliders.values())):
        chart = explorer.chart(sampling, **dict(zip(explorer.sliders, values, strict=True)))
        if _outline(chart) != layout["outline"]:
            raise ValueError(f"explorer {explorer.name!r} changes its axes or series at {values}.")
        # The words repeat from frame to frame, so they are pooled apart from their numbers.
        parts = [_NUMBER.sub("#", chart.summary), " ".join(_NUMBER.findall(chart.summary))]
        for panel in chart.panels:
            for series in panel.series:
                parts += _fields(series, panel)
        frames.append([pool.setdefault(part, len(pool)) for part in parts])
    del layout["outline"]

    table = np.array(frames)
    moving = np.flatnonzero((table != table[0]).any(axis=0))
    sliders = [
        {"label": s.label, "texts": s.texts(), "start": s.values.index(s.default)}
        for s in explorer.sliders.values()
    ]
    return layout | {
        "alt": explorer.alt,
        "sliders": sliders,
        "pool": list(pool),
        "first": frames[0],
        "moving": moving.tolist(),
        "frames": table[:, moving].tolist(),
    }


def _outline(chart: Chart) -> list[object]:
    return [
        (panel.x, panel.y, panel.title, [(s.label, s.style, s.kind) for s in panel.series])
        for panel in chart.panels
    ]


def _layout(chart: Chart) -> dict[str, Any]:
    def look(series: Series) -> dict[str, Any]:
        return {"label": series.label, "kind": series.kind} | asdict(STYLES[series.style])

    panels = [
        {
            "title": panel.title,
            "x": asdict(panel.x) | {"ticks": panel.x.ticks()},
            "y": asdict(panel.y) | {"ticks": panel.y.ticks()},
            "series": [look(series) for series in panel.series],
        }
        for panel in chart.panels
    ]
    return {
        "outline": _outline(chart),
        "panels": panels,
        "legend": [look(series) for series in chart.legend()],
        "resolution": RESOLUTION,
        "bandOpacity": BAND_OPACITY,
        "barWidth": BAR_WIDTH,
        "markersPerCurve": MARKERS_PER_CURVE,
    }


def _fields(series: Series, panel: Panel) -> list[str]:
    """x, y, low, shown and notes, each as a string."""
    fields = []
    for values, axis in ((series.x, panel.x), (series.y, panel.y), (series.low, panel.y)):
        share = (np.asarray([] if values is None else values, float) - axis.low) / (
            axis.high - axis.low
        )
        if np.isnan(share).any():
            raise ValueError(f"series {series.label!r} has a NaN.")
        fields.append(
            " ".join(map(str, np.rint(share.clip(-9, 9) * RESOLUTION).astype(int).tolist()))
        )
    bits = b"" if series.shown is None else np.packbits(np.asarray(series.shown)).tobytes()
    return [*fields, base64.b64encode(bits).decode(), "|".join(series.notes)]


def _still(chart: Chart) -> str:
    """A data URI. A palette cuts the PNG to a third of its size."""
    picture, file = Image.open(io.BytesIO(Repainter(chart, dpi=170).png(chart))), io.BytesIO()
    palette = picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    palette.save(file, "png", optimize=True)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
