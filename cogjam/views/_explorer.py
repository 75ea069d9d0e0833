"""The one definition of an explorer, from which its file, its page and its widget are made."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ._chart import Chart


@dataclass(frozen=True)
class Sampling:
    """How much work a chart may take, and where it is going."""

    medium: Literal["file", "page", "live"]
    size: int | None = None
    seed: int = 0

    @property
    def states(self) -> int:
        """Sobol points, for averages over the fading."""
        return self.size or (2**16 if self.medium == "file" else 2**12)

    @property
    def blocks(self) -> int:
        """Independent blocks, for the online rules: the paper's N."""
        return self.size or 100_000

    @property
    def tolerance(self) -> float:
        return 2e-4 if self.medium == "file" else 1e-3


@dataclass(frozen=True)
class Slider:
    label: str
    values: tuple[float, ...]
    default: float
    text: Callable[[float], str] = "{:g}".format

    def texts(self) -> list[str]:
        return [self.text(value).replace("-", "−") for value in self.values]

    def nodes(self, sampling: Sampling, few: int = 8) -> tuple[float, ...]:
        """Where to solve a dear curve along this slider. A live redraw can afford only `few`."""
        if sampling.medium == "live":
            return tuple(np.linspace(self.values[0], self.values[-1], few).tolist())
        return self.values


@dataclass(frozen=True)
class Explorer:
    name: str
    caption: str
    alt: str
    sliders: dict[str, Slider]
    compute: Callable[..., Chart]

    def chart(self, sampling: Sampling, **settings: float) -> Chart:
        defaults = {name: slider.default for name, slider in self.sliders.items()}
        chart = self.compute(sampling, **(defaults | settings))
        return Chart(chart.panels, chart.summary.replace(" -", " −"))


EXPLORERS: dict[str, Explorer] = {}


def explorer(
    name: str, caption: str, alt: str, **sliders: Slider
) -> Callable[[Callable[..., Chart]], Callable[..., Chart]]:
    """Register a function from a Sampling and slider values to a Chart.

    Its axes, labels and list of series must be the same at every setting.
    """

    def register(compute: Callable[..., Chart]) -> Callable[..., Chart]:
        EXPLORERS[name] = Explorer(name, caption, alt, sliders, compute)
        return compute

    return register


def steps(low: float, high: float, step: float = 2) -> tuple[float, ...]:
    # Adding zero turns -0.0 into 0.0.
    return tuple((np.arange(low, high + step / 2, step).round(9) + 0.0).tolist())


def decibels(label: str, low: float, high: float, default: float, unit: str = "dB") -> Slider:
    return Slider(label, steps(low, high), default, f"{{:g}} {unit}".format)
