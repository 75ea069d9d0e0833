import itertools

import numpy as np
import pytest

from cogjam import views
from cogjam.views import Axis, Chart, Panel, Series, _page
from cogjam.views._explorer import EXPLORERS, Explorer, Sampling, Slider
from cogjam.views._live import LiveExplorer
from cogjam.views._style import STYLES

MOVABLE = [name for name, explorer in EXPLORERS.items() if explorer.sliders]


def toy(compute):
    return Explorer("toy", "A caption", "An alt text", {"x": Slider("x", (1, 2, 0), 1)}, compute)


def line(height, top=1):
    series = Series("A line", [0, 1], [0, height], "main")
    return Chart([Panel(Axis("x", 0, 1), Axis("y", 0, top), [series])], f"Height {height}.")


@pytest.mark.parametrize("name", MOVABLE)
def test_the_live_callbacks_run_at_every_corner(name):
    live = LiveExplorer(EXPLORERS[name])
    start, pictures = bytes(live.image.value), set()
    ends = [(slider.values[0], slider.values[-1]) for slider in live.explorer.sliders.values()]
    for corner in itertools.product(*ends):
        for slider, value in zip(live.sliders.values(), corner, strict=True):
            slider.value = value
        assert "nan" not in live.words.value.split() and "Traceback" not in live.words.value
        pictures.add(bytes(live.image.value))
    assert len(pictures) > len(ends)
    live.reset.click()
    assert bytes(live.image.value) == start


@pytest.mark.parametrize("name", [name for name in MOVABLE if name.startswith("figure")])
def test_the_papers_figures_stay_inside_their_axes(name):
    explorer = EXPLORERS[name]
    for corner in itertools.product(
        *((s.values[0], s.values[-1]) for s in explorer.sliders.values())
    ):
        chart = explorer.chart(Sampling("live"), **dict(zip(explorer.sliders, corner, strict=True)))
        for panel in chart.panels:
            heights = np.concatenate([series.y for series in panel.series])
            assert heights.max() <= panel.y.high, corner


def test_an_error_in_a_callback_is_shown_and_then_cleared():
    live = LiveExplorer(toy(lambda _sampling, x: line(1 / x)))
    with pytest.raises(ZeroDivisionError):
        live.sliders["x"].value = 0
    assert "ZeroDivisionError" in live.words.value
    live.sliders["x"].value = 2
    assert live.words.value == "Height 0.5."


def test_a_page_refuses_moving_axes_and_nan():
    with pytest.raises(ValueError, match="changes its axes"):
        _page.grid(toy(lambda _sampling, x: line(1, top=1 + x)))
    with pytest.raises(ValueError, match="NaN"):
        _page.grid(toy(lambda _sampling, x: line(x or np.nan)))


def test_schemes_differ_without_colour():
    schemes = [
        STYLES[s] for s in ["optimal", "on-off", "constant", "passive", "no-si", "online", "paced"]
    ]
    assert len({s.dash for s in schemes}) == len({s.marker for s in schemes}) == len(schemes)


def test_quoted_numbers_must_round_correctly():
    views.quoted("0.75", 0.7549)
    views.quoted("21%", 0.2108)
    for text, value in (("0.75", 0.7551), ("21%", 21), ("1", np.nan)):
        with pytest.raises(AssertionError, match="The text says"):
            views.quoted(text, value)


def test_unknown_names_are_refused():
    with pytest.raises(ValueError, match="name must be one of .*figure-3"):
        views.explore("fig3")
    with pytest.raises(ValueError, match="number must be from 1 to 11"):
        views.figure(12)
