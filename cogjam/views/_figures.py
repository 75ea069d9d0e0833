"""The paper's eleven figures."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from .._model.rates import Transmitter
from .._model.units import from_db, from_dbm
from .._online import jam_online
from .._solvers.non_outage import maximize_non_outage
from .._solvers.relative_rate import beta_range, maximize_relative_rate
from ..scenarios import Scenario
from . import _curves, _parts
from ._chart import Axis, Chart, Panel, Series, cursor
from ._explorer import Sampling, decibels, explorer, steps
from ._parts import BUDGET, BUDGET_AXIS, NON_OUTAGE, POWER, RELATIVE_RATE, curves, in_words

FIGURES = range(1, 12)


@explorer(
    "figure-1",
    "Figure 1 of the paper. The suspicious link and the monitor, at Section VII's positions.",
    "Two maps. A transmitter reaches a receiver over g0 and the monitor over g1; the monitor jams "
    "the receiver over g2 and leaks into its own listening antenna over phi. In the first map its "
    "antennas stand together, and in the second they are 250 m apart.",
)
def figure_1(_sampling: Sampling) -> Chart:
    def link(label: str, style: str, start: tuple[int, int], end: tuple[int, int]) -> Series:
        along = np.subtract(end, start) / math.dist(start, end)
        x, y = np.transpose([start + 30 * along, end - 35 * along])
        return Series(label, x, y, style, "arrow")

    panels, leak = [], "φ: self-interference"
    for title, ear in (("(a) Co-located antennas", 500), ("(b) Separate antennas", 250)):
        turn = np.linspace(0.85 * np.pi, -0.75 * np.pi, 24)
        loop = Series(leak, 575 + 55 * np.cos(turn), 480 + 45 * np.sin(turn), "dark", "arrow")
        names = ("Monitor", "") if ear == 500 else ("Listener", "Jammer")
        series = [
            link("g₀: suspicious link", "ink", (0, 0), (500, 0)),
            link("g₁: eavesdropping link", "main", (0, 0), (ear, 500)),
            link("g₂: jamming link", "second", (500, 500), (500, 0)),
            loop if ear == 500 else link(leak, "dark", (500, 500), (ear, 500)),
            Series("", [0, 500, ear, 500], [0, 0, 500, 500], "ink", "points"),
            Series(
                "",
                [20, 500, ear - 10, 500],
                [-90, -90, 515, 515],
                "ink",
                "text",
                notes=("Transmitter", "Receiver", *names),
            ),
            Series(
                "", [260, ear / 2 - 45, 545], [0, 250, 220], "ink", "text", notes=("g₀", "g₁", "g₂")
            ),
        ]
        panels.append(Panel(Axis("x (m)", -130, 680), Axis("y (m)", -120, 620), series, title))
    return Chart(panels)


@explorer(
    "figure-2",
    "Figure 2 of the paper. The best relative rate at each feasible β, under water-filling.",
    "The relative eavesdropping rate against beta over its feasible range. At the paper's setting "
    "it rises to a single peak about two thirds of the way along, then falls steeply.",
    Q=decibels(BUDGET.label, 0, 30, 20),
    P=decibels(POWER.label, -10, 30, 20),
)
def figure_2(sampling: Sampling, Q: float, P: float) -> Chart:
    channels, budget, power = _curves.states(_curves.normalized(), sampling), from_db(Q), from_db(P)
    low, high = beta_range(channels, Q=budget, P=power)
    # Closer together at the ends, where the curve is steep.
    place = (1 - np.cos(np.linspace(0, np.pi, 41 if sampling.medium == "file" else 15))) / 2
    solve = partial(
        maximize_relative_rate,
        channels,
        Q=budget,
        P=power,
        transmitter="water-filling",
        tolerance=sampling.tolerance,
    )
    beta, best = low + place * (high - low), solve()
    values = [solve(beta=each).value for each in beta]
    assert best.beta is not None
    if sampling.medium == "file":
        margin = 0.02 * (high - low) or 0.01 * high
        axis, x, peak = (
            Axis("β (bit/s/Hz per unit power)", low - margin, high + margin),
            beta,
            best.beta,
        )
    else:  # the range moves by orders of magnitude with the sliders
        axis, x = Axis("β, from its lowest (0) to its highest (1)", -0.02, 1.02), place
        peak = (best.beta - low) / (high - low)
    series = [
        Series("Optimal at this β", x, values, "optimal", "line"),
        Series("Best β", [peak], [best.value], "ink", "points"),
    ]
    return Chart(
        [Panel(axis, RELATIVE_RATE, series)],
        f"β is feasible from {low:.4g} to {high:.4g}. The best relative rate is {best.value:.2f}, "
        f"at β = {best.beta:.3g}.",
    )


@explorer(
    "figure-3",
    "Figure 3 of the paper. Non-outage probability against the jamming budget.",
    "Non-outage probability against Q for four schemes. The optimal curve rises first and stays "
    "highest; on-off lies just above constant jamming; passive listening is flat at 0.09.",
    SI=_parts.SI_NORMALIZED,
    Q=BUDGET,
)
def figure_3(sampling: Sampling, SI: float, Q: float) -> Chart:
    def at(Q_db: float) -> dict[str, float]:
        return _curves.non_outage(_curves.normalized(SI), sampling, from_db(Q_db))

    series = [cursor(Q, NON_OUTAGE), *curves(BUDGET.values, [at(x) for x in BUDGET.values])]
    summary = f"Non-outage probability at Q = {Q:g} dB: {in_words(at(Q))}."
    return Chart([Panel(BUDGET_AXIS, NON_OUTAGE, series)], summary)


def _rate(
    sampling: Sampling, Q: float, P: float, transmitter: Transmitter, field: str = "relative"
) -> dict[str, float]:
    point = _curves.rates(_curves.normalized(), sampling, from_db(Q), from_db(P), transmitter)
    return {scheme: getattr(rates, field) for scheme, rates in point.items()}


def _relative_rate(transmitter: Transmitter, sampling: Sampling, P: float, Q: float) -> Chart:
    x = BUDGET.nodes(sampling)
    series = curves(x, [_rate(sampling, each, P, transmitter) for each in x])
    summary = f"Relative rate at Q = {Q:g} dB: {in_words(_rate(sampling, Q, P, transmitter))}."
    return Chart([Panel(BUDGET_AXIS, RELATIVE_RATE, [cursor(Q, RELATIVE_RATE), *series])], summary)


def _absolute_rates(transmitter: Transmitter, sampling: Sampling, P: float, Q: float) -> Chart:
    x, panels, summary = BUDGET.nodes(sampling), [], f"In bit/s/Hz at Q = {Q:g} dB."
    for field, top in (("suspicious", 9.5), ("eavesdropping", 5.5)):
        axis = Axis(f"{field.capitalize()} rate (bit/s/Hz)", 0, top)
        series = curves(x, [_rate(sampling, each, P, transmitter, field) for each in x])
        panels.append(Panel(BUDGET_AXIS, axis, [cursor(Q, axis), *series]))
        summary += f" {field.capitalize()}: {in_words(_rate(sampling, Q, P, transmitter, field))}."
    return Chart(panels, summary)


def _register_rate_figures(first: int, transmitter: Transmitter, against: str) -> None:
    explorer(
        f"figure-{first}",
        f"Figure {first} of the paper. Relative rate against the jamming budget, {against}.",
        f"Relative eavesdropping rate against Q, {against}. The optimal curve climbs to 1 well "
        "before on-off and constant jamming; passive listening stays near 0.04.",
        P=POWER,
        Q=BUDGET,
    )(partial(_relative_rate, transmitter))
    explorer(
        f"figure-{first + 1}",
        f"Figure {first + 1} of the paper. Suspicious and eavesdropping rates, {against}.",
        f"Two panels against Q, {against}. The suspicious rate falls as the budget grows. The "
        "eavesdropping rate levels off for optimal jamming, but peaks and falls for the others.",
        P=decibels(POWER.label, 0, 28, 20),
        Q=BUDGET,
    )(partial(_absolute_rates, transmitter))


_register_rate_figures(4, "fixed", "with fixed transmit power")
_register_rate_figures(6, "water-filling", "under water-filling")


@explorer(
    "figure-8",
    "Figure 8 of the paper. Relative rate against the transmit power, for both transmitters.",
    "Relative eavesdropping rate against P, for fixed power and for water-filling. The two optimal "
    "curves meet at high P; at the lowest P the water-filling curve is the higher.",
    Q=BUDGET,
    P=POWER,
)
def figure_8(sampling: Sampling, Q: float, P: float) -> Chart:
    x, axis = POWER.nodes(sampling), Axis("Transmit power P (dB)", -10, 40)
    fixed = curves(x, [_rate(sampling, Q, each, "fixed") for each in x])
    filling = curves(x, [_rate(sampling, Q, each, "water-filling") for each in x])
    echo = Series("Optimal, fixed power", x, fixed[0].y, "reference", "line")
    rule = cursor(P, RELATIVE_RATE)
    return Chart(
        [
            Panel(axis, RELATIVE_RATE, [rule, *fixed], "Fixed power"),
            Panel(axis, RELATIVE_RATE, [rule, *filling, echo], "Water-filling"),
        ],
        f"Best relative rate at P = {P:g} dB: {_rate(sampling, Q, P, 'fixed')['optimal']:.2f} "
        f"against fixed power and {_rate(sampling, Q, P, 'water-filling')['optimal']:.2f} against "
        "water-filling.",
    )


@explorer(
    "figure-9",
    "Figure 9 of the paper. The online threshold over time, beside the optimal one.",
    "The online threshold against time. It rises and falls in a triangle wave about the flat "
    "optimal threshold, and the swing does not shrink.",
    SI=_parts.si_slider(steps(-130, -106), -110),
    Q=decibels(BUDGET.label, 20, 32, 30, "dBm"),
)
def figure_9(sampling: Sampling, SI: float, Q: float) -> Chart:
    channels, budget = _curves.blocks(_curves.colocated(SI), sampling), from_dbm(Q)
    best, run = maximize_non_outage(channels, Q=budget), jam_online(channels, Q=budget)
    series = [
        _parts.level_line("Optimal", best.threshold / budget, _parts.TIME, "optimal"),
        _parts.over_time("Online, paper's rule", run.threshold / budget, "online"),
    ]
    late = run.threshold[len(channels) // 2 :]
    return Chart(
        [Panel(_parts.TIME, Axis("Threshold (multiples of Q)", 0, 35), series)],
        f"Over {len(channels):,} blocks with Q = {budget:.3g} W, the optimal threshold is "
        f"{best.threshold:.1f} W. In the second half the online one still swings from "
        f"{late.min():.1f} W to {late.max():.1f} W.",
    )


def _online(layout: Callable[[float], Scenario], sampling: Sampling, SI: float, Q: float) -> Chart:
    def at(Q_dbm: float) -> dict[str, float]:
        ideal = _curves.optimum_over_time(layout(-math.inf), sampling, Q_dbm)
        return {"no-si": ideal} | _curves.non_outage_over_time(layout(SI), sampling, Q_dbm)

    labels = {"no-si": "Optimal without SI", "optimal": "Optimal", "online": "Online"}
    labels |= _curves.SCHEMES
    x = _parts.BUDGET_DBM.nodes(sampling)
    series = [cursor(Q, NON_OUTAGE), *curves(x, [at(each) for each in x], labels)]
    summary = f"Non-outage probability at Q = {Q:g} dBm: {in_words(at(Q), labels)}."
    return Chart([Panel(_parts.BUDGET_DBM_AXIS, NON_OUTAGE, series)], summary)


explorer(
    "figure-10",
    "Figure 10 of the paper. Optimal and online jamming with co-located antennas.",
    "Non-outage probability against Q for six schemes. With self-interference the optimal and "
    "online curves lie together and level off near 0.79; without it the optimum goes on to 1.",
    SI=_parts.SI_COLOCATED,
    Q=_parts.BUDGET_DBM,
)(partial(_online, _curves.colocated))
explorer(
    "figure-11",
    "Figure 11 of the paper. Optimal and online jamming with separate antennas.",
    "Non-outage probability against Q for six schemes. The optimal curves with and without "
    "self-interference coincide, the online curve is just below, and the baselines are lower.",
    SI=_parts.si_slider((-110.0, *steps(-40, 0)), -110),
    Q=_parts.BUDGET_DBM,
)(partial(_online, _curves.separated))
