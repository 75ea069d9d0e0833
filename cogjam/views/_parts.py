"""Sliders, axes and phrases that several explorers share."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from .._model.checks import Array
from ._chart import Axis, Series
from ._curves import SCHEMES
from ._explorer import Slider, decibels, steps


def si_slider(values: tuple[float, ...], default: float) -> Slider:
    return Slider(
        "SI level", values, default, lambda si: f"{si:g} dB" if si > -math.inf else "none"
    )


BUDGET = decibels("Jamming budget Q", -10, 40, 20)
POWER = decibels("Transmit power P", -10, 40, 20)
BUDGET_DBM = decibels("Jamming budget Q", 10, 50, 30, "dBm")
SI_NORMALIZED = si_slider((-math.inf, *steps(-46, -4)), -math.inf)
SI_COLOCATED = si_slider(steps(-130, -90), -110)

BUDGET_AXIS = Axis("Jamming budget Q (dB)", -10, 40)
BUDGET_DBM_AXIS = Axis("Jamming budget Q (dBm)", 10, 50)
NON_OUTAGE = Axis("Non-outage probability", 0, 1.02)
RELATIVE_RATE = Axis("Relative eavesdropping rate", 0, 1.02)
TIME = Axis("Time (% of the blocks)", 0, 100)


def curves(
    x: Sequence[float], points: Sequence[Mapping[str, float]], labels: Mapping[str, str] = SCHEMES
) -> list[Series]:
    """One curve per scheme, from a mapping of scheme to value at each x."""
    return [Series(label, x, [p[name] for p in points], name) for name, label in labels.items()]


def in_words(point: Mapping[str, float], labels: Mapping[str, str] = SCHEMES) -> str:
    return ", ".join(
        f"{text[0].lower()}{text[1:]} {point[name]:.2f}" for name, text in labels.items()
    )


def over_time(label: str, values: Array, style: str, points: int = 300) -> Series:
    """A long run, thinned to what a picture can show."""
    picks = np.linspace(0, values.size - 1, min(points, values.size)).astype(int)
    return Series(label, 100 * (picks + 1) / values.size, values[picks], style, "line")


def level_line(label: str, y: float, axis: Axis, style: str = "reference") -> Series:
    return Series(label, [axis.low, axis.high], [y, y], style, "line")


def running_mean(values: Array) -> Array:
    return np.cumsum(values) / np.arange(1, values.size + 1)
