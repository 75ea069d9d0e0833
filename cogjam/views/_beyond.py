"""Explorers for the chapters that go beyond the paper."""

from dataclasses import replace
from typing import get_args

import numpy as np
from scipy import special

from .. import analytic, fading, probing
from .._model.channels import Channels
from .._model.rates import TRANSMITTERS, evaluate
from .._model.units import from_db, from_dbm
from .._online import jam_online, jam_online_rate
from .._solvers.non_outage import maximize_non_outage
from .._solvers.relative_rate import maximize_relative_rate
from ..scenarios import Scenario
from . import _curves, _parts
from ._chart import Axis, Chart, Panel, Series, cursor
from ._explorer import Sampling, Slider, decibels, explorer, steps
from ._parts import BUDGET, NON_OUTAGE, RELATIVE_RATE, TIME, level_line, over_time

SHORT_RUN = 20_000
PAPER_RULE, PACED_RULE = "Paper's rule", "Paced rule"


@explorer(
    "cancellation",
    "The best relative rate against the SI level, with co-located antennas and P = 40 dBm.",
    "Relative rate against SI level for both transmitters. Each curve starts at its value without "
    "self-interference and falls towards passive listening as the level rises.",
    Q=decibels(BUDGET.label, 16, 40, 30, "dBm"),
    SI=_parts.SI_COLOCATED,
)
def cancellation(sampling: Sampling, Q: float, SI: float) -> Chart:
    x, axis = _parts.SI_COLOCATED.nodes(sampling, few=6), Axis("SI level (dB)", -130, -90)
    panels, words = [], []
    for title, transmitter in zip(("Fixed power", "Water-filling"), TRANSMITTERS, strict=True):
        points = {}
        for si in (*x, SI, -np.inf):
            rates = _curves.rates(_curves.colocated(si), sampling, from_dbm(Q), 10.0, transmitter)
            points[si] = {scheme: each.relative for scheme, each in rates.items()}
        ideal = points[-np.inf]["optimal"]
        series = [cursor(SI, RELATIVE_RATE), level_line("Optimal without SI", ideal, axis, "no-si")]
        series += _parts.curves(x, [points[si] for si in x])
        panels.append(Panel(axis, RELATIVE_RATE, series, title))
        words.append(f"{title}: {points[SI]['optimal']:.2f}, against {ideal:.2f} without SI.")
    return Chart(panels, " ".join(words))


@_curves.point_cache
def _exact(scenario: Scenario, Q_db: float) -> dict[str, float]:
    return {
        s: analytic.non_outage(scenario, Q=from_db(Q_db), scheme=s)
        for s in get_args(analytic._Scheme)
    }


@explorer(
    "closed-forms",
    "Closed forms (lines), one simulation (marks), and where 95% of simulations fall (bands).",
    "Non-outage probability against Q for four schemes. Simulated marks scatter about the exact "
    "lines, inside bands that narrow as the sample grows.",
    SI=_parts.SI_NORMALIZED,
    n=Slider(
        "States simulated", tuple(np.rint(from_db(steps(20, 40))).tolist()), 251, "{:,.0f}".format
    ),
)
def closed_forms(sampling: Sampling, SI: float, n: float) -> Chart:
    scenario, x = _curves.normalized(SI), np.array(steps(-10, 40, 2.5))
    exact = [_exact(scenario, Q) for Q in x]
    channels = scenario.sample(int(n), sampling.seed)
    simulated = [_curves.non_outage_on(channels, from_db(Q)) for Q in x[::2]]
    series, worst = [], 0.0
    for scheme, label in _curves.SCHEMES.items():
        p, marks = np.array([e[scheme] for e in exact]), [point[scheme] for point in simulated]
        spread = np.sqrt(p * (1 - p))
        if scheme == "optimal":
            spread = np.array([_optimal_spread(scenario, sampling, Q) for Q in x])
        error = special.ndtri(0.975) * spread / np.sqrt(n)
        series += [
            Series("", x, p + error, scheme, "band", low=p - error),
            Series(label, x, p, scheme, "line"),
            Series("", x[::2], marks, scheme, "points"),
        ]
        worst = max(worst, np.abs(p[::2] - marks).max())
    summary = (
        f"With {n:,.0f} states, the simulation misses the closed forms by at most {worst:.3f}."
    )
    return Chart([Panel(_parts.BUDGET_AXIS, NON_OUTAGE, series)], summary)


@_curves.point_cache
def _optimal_spread(scenario: Scenario, sampling: Sampling, Q_db: float) -> float:
    """The optimum is a mean of X - lambda q, to first order, so that is what varies."""
    channels = _curves.states(scenario, sampling)
    best = maximize_non_outage(channels, Q=from_db(Q_db))
    return float(np.std(channels.heard(best.q) - best.multiplier * best.q))


def _two_rules(channels: Channels, Q: float, top: float, memory: int | None = None) -> Chart:
    best = maximize_non_outage(channels, Q=Q)
    thresholds = [level_line("Best in hindsight", best.threshold / Q, TIME, "optimal")]
    spending, words = [level_line("Budget", 1.0, TIME)], f"Hindsight achieves {best.value:.4f}."
    for label, style, run in (
        (PAPER_RULE, "online", jam_online(channels, Q=Q)),
        (PACED_RULE, "paced", jam_online(channels, Q=Q, rule="paced", memory=memory)),
    ):
        thresholds.append(over_time(label, run.threshold / Q, style, 150))
        spending.append(over_time(label, _parts.running_mean(run.q) / Q, style, 150))
        words += f" {label}: {run.value:.4f}, spending {run.jamming_power / Q:.1%} of the budget."
    panels = [
        Panel(TIME, Axis("Threshold / Q", 0, top), thresholds),
        Panel(TIME, Axis("Mean power so far / Q", 0, 1.6), spending),
    ]
    return Chart(panels, words)


@explorer(
    "two-rules",
    "The paper's rule and the paced rule on the same 100,000 blocks, with co-located antennas.",
    "Thresholds and spending against time. The paper's threshold swings for the whole run; the "
    "paced one settles on the optimal threshold and its spending ends on the budget.",
    Q=decibels(BUDGET.label, 10, 38, 20, "dBm"),
)
def two_rules(sampling: Sampling, Q: float) -> Chart:
    return _two_rules(_curves.blocks(_curves.colocated(-110), sampling), from_dbm(Q), 80)


@explorer(
    "sudden-change",
    f"Halfway through {SHORT_RUN:,} blocks, the jamming link's mean gain changes. Q = 30 dBm.",
    "Thresholds and spending against time, with a change at the midpoint. The paced threshold "
    "drifts after the change, and its spending still ends on the budget.",
    change=Slider("Change in g₂", steps(-10, 10), -6, "{:+g} dB".format),
    memory=Slider(
        "Paced rule's memory", (500, 1000, 2000, 5000, 10_000, 20_000), 20_000, "{:,} blocks".format
    ),
)
def sudden_change(sampling: Sampling, change: float, memory: float) -> Chart:
    base = _curves.blocks(_curves.colocated(-110), sampling)[:SHORT_RUN]
    g2 = base.g2 * np.where(np.arange(len(base)) < len(base) // 2, 1, from_db(change))
    return _two_rules(replace(base, g2=g2), 1.0, 40, int(memory))


@explorer(
    "online-rate",
    "The online rule for the relative rate, over 5,000 blocks with co-located antennas.",
    "The share of bits overheard so far, against time. The online curve soon lies on the curve of "
    "the policy that knows the whole run in advance.",
    P=Slider("Transmit power P", steps(30, 50, 2.5), 40, "{:g} dBm".format),
    Q=decibels(BUDGET.label, 16, 40, 30, "dBm"),
)
def online_rate(sampling: Sampling, P: float, Q: float) -> Chart:
    channels = _curves.blocks(_curves.colocated(-110), sampling)[:5000]
    budget, power = from_dbm(Q), from_dbm(P)
    best = maximize_relative_rate(channels, Q=budget, P=power)
    run, series = jam_online_rate(channels, Q=budget, P=power), []
    for label, style, q in (("Best in hindsight", "optimal", best.q), (PACED_RULE, "paced", run.q)):
        score = evaluate(channels, q, P=power)
        so_far = np.cumsum(score.rate * score.heard) / np.cumsum(score.rate)
        series.append(over_time(label, so_far, style, 120))
    summary = f"The online rule achieves {run.value:.3f}, and hindsight {best.value:.3f}."
    return Chart([Panel(TIME, Axis("Relative rate so far", 0, 1), series)], summary)


@explorer(
    "probing",
    "What is left once probes are paid for: 2,000 blocks, the paced rule, co-located antennas.",
    "The share of time overheard against the number of probes. Bisection has a best number and "
    "falls beyond it; the two-probe method is a higher line, just under free learning.",
    Q=decibels(BUDGET.label, 24, 36, 30, "dBm"),
    duration=Slider(
        "One probe's length", steps(-32, -14), -20, lambda db: f"{from_db(db):.2%} of a block"
    ),
)
def cost_of_probing(sampling: Sampling, Q: float, duration: float) -> Chart:
    channels, budget = _curves.blocks(_curves.colocated(-110), sampling)[:2000], from_dbm(Q)

    def net(method: probing.Probing | None) -> float:
        return jam_online(channels, Q=budget, rule="paced", probing=method).net_value

    counts, axis = [2, 3, 4, 6, 8, 12, 20], Axis("Most probes in a block", 2, 20)
    bisection = [net(probing.Bisection(10 * budget, k, from_db(duration))) for k in counts]
    free, two = net(None), net(probing.TwoProbe(budget, from_db(duration)))
    series = [
        level_line("Free learning", free, axis),
        level_line("Two probes", two, axis, "main"),
        Series("Bisection", counts, bisection, "second"),
    ]
    return Chart(
        [Panel(axis, Axis("Share of time overheard", 0.2, 0.8), series)],
        f"Free learning achieves {free:.2f} and two probes {two:.2f}. Bisection does best with "
        f"{counts[int(np.argmax(bisection))]} probes, at {max(bisection):.2f}.",
    )


@explorer(
    "fading",
    "Section VI's mean gains under Rician fading with shadowing.",
    "Non-outage probability against Q for four schemes, with the Rayleigh optimum for comparison. "
    "A strong direct path makes the curves steeper, and shadowing makes them flatter.",
    k=Slider(
        "Rician factor K",
        (-np.inf, *steps(-2, 16)),
        6,
        lambda k: f"{k:g} dB" if k > -np.inf else "none",
    ),
    sigma=Slider("Shadowing", steps(0, 12), 0, "{:g} dB".format),
)
def other_fading(sampling: Sampling, k: float, sigma: float) -> Chart:
    law = fading.Shadowed(sigma, fading.Rician(from_db(k)))
    scenario, x = replace(_curves.normalized(), fading=law), BUDGET.values
    points = [_curves.non_outage(scenario, sampling, from_db(Q)) for Q in x]
    rayleigh = [_exact(_curves.normalized(), Q)["optimal"] for Q in x]
    series = [
        *_parts.curves(x, points),
        Series("Optimal, Rayleigh", x, rayleigh, "reference", "line"),
    ]
    summary = f"Non-outage probability at Q = 20 dB: {_parts.in_words(points[x.index(20)])}."
    return Chart([Panel(_parts.BUDGET_AXIS, NON_OUTAGE, series)], summary)
