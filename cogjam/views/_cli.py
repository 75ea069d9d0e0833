"""The `cogjam` command."""

import argparse
import csv
import io
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from .. import __version__
from .._model.checks import MAX_STATES
from . import draw, figure
from ._chart import Chart
from ._explorer import EXPLORERS
from ._figures import FIGURES
from ._files import write_whole


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    numbers = list(dict.fromkeys(args.numbers or FIGURES))
    try:
        args.out.mkdir(parents=True, exist_ok=True)
        for done, number in enumerate(numbers, 1):
            print(
                f"[{done}/{len(numbers)}] Figure {number} ...", end=" ", file=sys.stderr, flush=True
            )
            start = time.perf_counter()
            chart = figure(number, samples=args.samples, seed=args.seed)
            stem = args.out / f"fig{number:02d}"
            _save(chart, EXPLORERS[f"figure-{number}"].caption, stem)
            print(f"{stem}.png, .pdf, .csv ({time.perf_counter() - start:.1f} s)", file=sys.stderr)
    except OSError as error:
        print(f"cogjam: cannot write to --out {args.out}: {error.strerror}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cogjam", description="Proactive eavesdropping via cognitive jamming, in simulation."
    )
    parser.add_argument("--version", action="version", version=f"cogjam {__version__}")
    figures = parser.add_subparsers(required=True, dest="command").add_parser(
        "figures",
        help="regenerate the paper's figures",
        description="Write the paper's figures as PNG and PDF, with their numbers as CSV.",
    )
    add = figures.add_argument
    add(
        "numbers",
        nargs="*",
        type=_whole(1, 11),
        metavar="N",
        help="figures, 1 to 11 (default: all)",
    )
    add(
        "--out", type=Path, default=Path("figures"), metavar="DIR", help="folder (default: figures)"
    )
    add(
        "--samples",
        type=_whole(1, MAX_STATES),
        help="fading states (default: 65536 for Figures 2 to 8, 100000 for 9 to 11)",
    )
    add("--seed", type=_whole(0, 2**64), default=0, help="random seed (default: 0)")
    return parser


def _whole(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {low} to {high}")
        return int(text)

    return parse


def _save(chart: Chart, title: str, stem: Path) -> None:
    files, picture = {".csv": _as_csv(chart).encode()}, draw(chart, title)
    for suffix, metadata in ((".png", {}), (".pdf", {"CreationDate": None})):
        buffer = io.BytesIO()
        picture.savefig(buffer, format=suffix[1:], dpi=200, metadata=metadata)
        files[suffix] = buffer.getvalue()
    for suffix, content in files.items():
        write_whole(stem.with_suffix(suffix), content)


def _as_csv(chart: Chart) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["panel", "series", "x_quantity", "x", "y_quantity", "y"])
    for panel in chart.panels:
        for series in (series for series in panel.series if series.label):
            for x, y in zip(np.ravel(series.x), np.ravel(series.y), strict=True):
                name = panel.title or panel.y.label
                writer.writerow(
                    [name, series.label, panel.x.label, f"{x:.8g}", panel.y.label, f"{y:.8g}"]
                )
    return text.getvalue()
