"""How long the reader waits: for a redraw, for a page and for the build."""

import subprocess
from functools import partial
from pathlib import Path

import numpy as np

from cogjam.views import _curves
from cogjam.views._explorer import EXPLORERS
from cogjam.views._live import LiveExplorer
from tools.browser import chromium, settle

from .timing import Table, seconds

ROOT = Path(__file__).parents[1]
# Each position of each slider, through to the browser's layout of the result.
DRAG = """() => [...document.querySelectorAll(".explorer input")].flatMap((input) => {
  const first = input.value, times = [];
  for (const place of [...Array(Number(input.max) + 1).keys(), first]) {
    const start = performance.now();
    input.value = place;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    input.closest("figure").getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times;
})"""


def live_redraws() -> Table:
    yield "Explorer", "Median", "Slowest"
    results = {}
    for name, explorer in EXPLORERS.items():
        times = []
        for key, definition in explorer.sliders.items():
            _curves.rates.cache_clear()  # or a sibling figure has done the work
            slider = LiveExplorer(explorer).sliders[key]
            moves = [value for value in definition.values if value != definition.default]
            times += [seconds(partial(setattr, slider, "value", value)) for value in moves]
        if times:
            results[name] = times
    slowest = sorted(results.items(), key=lambda item: -max(item[1]))[:5]
    for name, times in [("All", sum(results.values(), [])), *slowest]:
        yield name, f"{1000 * np.median(times):.0f} ms", f"{1000 * max(times):.0f} ms"


def _make(*targets: str) -> None:
    subprocess.run(["make", *targets], cwd=ROOT, check=True, capture_output=True)


def clean_build() -> Table:
    yield "Command", "Time"
    yield "`make clean book`", f"{seconds(partial(_make, 'clean', 'book')):.0f} s"


def pages() -> Table:
    yield "Measure", "Median", "Most"
    _make("book")
    site, times, weights = ROOT / "_build/html", [], []
    shared = sum(file.stat().st_size for file in site.glob("_static/explorer.*"))
    with chromium() as browser:
        page = browser.new_page()
        for path in sorted(site.glob("book/*.html")):
            page.goto(path.as_uri())
            settle(page)
            times += page.evaluate(DRAG)
            weights.append((path.stat().st_size + shared) / 1000)
    yield "Redraw", f"{np.median(times):.0f} ms", f"{max(times):.0f} ms"
    yield "Weight of a page", f"{np.median(weights):.0f} kB", f"{max(weights):.0f} kB"
