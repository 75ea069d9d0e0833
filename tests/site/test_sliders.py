"""The explorers of the built book, in Chromium."""

import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import cogjam as cj
from cogjam.views._explorer import EXPLORERS, Sampling

PAGE_OF = {
    name: f"book/{path.stem}.html"
    for path in sorted((Path(__file__).parents[2] / "book").glob("*.ipynb"))
    for name in re.findall(r'explore\(\\"(.*?)\\"', path.read_text())
    if EXPLORERS[name].sliders
}


def find(visit, name, **options):
    return visit(PAGE_OF[name], **options).locator(f'figure.explorer[data-name="{name}"]')


def move(figure, name, **settings):
    for key, value in settings.items():
        slider = EXPLORERS[name].sliders[key]
        figure.get_by_label(slider.label, exact=True).fill(str(slider.values.index(value)))


@pytest.mark.parametrize("name", PAGE_OF)
def test_each_slider_moves_the_drawing_and_shows_what_python_computes(visit, name):
    figure, explorer = find(visit, name), EXPLORERS[name]
    plot, summary = figure.locator(".explorer-plot"), figure.locator(".explorer-summary")
    start = plot.inner_html()
    assert summary.text_content() == explorer.chart(Sampling("page")).summary
    for slider in explorer.sliders.values():
        control = figure.get_by_label(slider.label, exact=True)
        assert slider.values[int(control.input_value())] == slider.default
        at_end = slider.default == slider.values[-1]
        control.press("Home" if at_end else "End")
        assert plot.inner_html() != start and "NaN" not in plot.inner_html()
        figure.get_by_role("button", name="Reset").click()
        assert plot.inner_html() == start

    rng = np.random.default_rng(0)
    for _ in range(2):
        settings = {k: s.values[rng.integers(len(s.values))] for k, s in explorer.sliders.items()}
        move(figure, name, **settings)
        assert summary.text_content() == explorer.chart(Sampling("page"), **settings).summary


@pytest.mark.parametrize(("Q", "P", "SI"), [(30, 40, -110), (18, 28, -120), (42, 46, -102)])
def test_the_playground_shows_the_solvers_values(visit, Q, P, SI):
    figure = find(visit, "playground")
    move(figure, "playground", Q=Q, P=P, SI=SI)
    channels = cj.scenarios.colocated(-SI).sample(2**16, rng=1, sobol=True)
    powers = {"Q": cj.from_dbm(Q), "P": cj.from_dbm(P)}
    expected = [
        cj.maximize_non_outage(channels, Q=powers["Q"]).value,
        cj.maximize_relative_rate(channels, **powers).value,
        cj.maximize_relative_rate(channels, **powers, transmitter="water-filling").value,
    ]
    shown = figure.locator('[data-label="Optimal"] .note').all_text_contents()
    assert list(map(float, shown)) == pytest.approx(expected, abs=0.01)  # two decimals are shown


def test_a_drawn_curve_read_against_its_axis_is_the_closed_form(visit):
    figure = find(visit, "figure-3")
    move(figure, "figure-3", SI=-20)
    curve, ticks = figure.evaluate(
        """(figure) => {
          const line = figure.querySelector('[data-label="Optimal"] path');
          const points = line.getAttribute("d").slice(1).split("L").map((p) => p.split(" "));
          const rules = [...figure.querySelectorAll('.grid[d*="h"]')];
          return [
            points.map(([x, y]) => new DOMPoint(x, y).matrixTransform(line.getScreenCTM()).y),
            rules.map((r) => [r.getBoundingClientRect().y, Number(r.nextSibling.textContent)]),
          ];
        }"""
    )
    read = np.polyval(np.polyfit(*np.transpose(ticks), 1), curve)
    scenario = cj.scenarios.normalized(loopback=0.01)
    exact = [cj.analytic.non_outage(scenario, Q=cj.from_db(Q)) for Q in range(-10, 41, 2)]
    assert read == pytest.approx(exact, abs=5e-3)


def test_a_tap_moves_a_slider_on_a_phone(visit):
    figure = find(visit, "figure-4", viewport={"width": 390, "height": 800}, has_touch=True)
    figure.get_by_label("Jamming budget Q").tap(position={"x": 4, "y": 16})
    expect(figure.locator(".explorer-summary")).to_contain_text("Q = −10 dB")


def test_without_javascript_and_in_print_the_default_figure_shows(visit):
    expect(find(visit, "figure-3", java_script_enabled=False).locator("img")).to_be_visible()
    figure = find(visit, "figure-3")
    expect(figure.locator("img")).to_be_hidden()
    figure.page.emulate_media(media="print")
    expect(figure.locator("img")).to_be_visible()
    expect(figure.locator(".explorer-plot")).to_be_hidden()


def test_dark_mode_has_light_marks(visit):
    def brightness(scheme):
        marks = find(visit, "figure-3", color_scheme=scheme).locator(".series, .explorer-plot text")
        fills = marks.evaluate_all("all => all.map((each) => getComputedStyle(each).fill)")
        return [np.mean([float(part) for part in re.findall(r"[\d.]+", f)[:3]]) for f in fills]

    assert max(brightness("light")) < 128 < min(brightness("dark"))
