"""Explorers that show why the results come out as they do."""

import numpy as np

from .. import analytic
from .._model.channels import Channels
from .._model.checks import Array, Mask
from .._model.rates import TRANSMITTERS, Score, evaluate
from .._model.units import from_db, from_dbm, to_db
from .._online import jam_online
from .._solvers.non_outage import maximize_non_outage
from . import _curves, _parts
from ._chart import Axis, Chart, Panel, Series, cursor
from ._explorer import Sampling, Slider, decibels, explorer, steps
from ._parts import BUDGET, POWER

DOTS = 512
FATES = {
    "free": "Free",
    "bought": "Bought",
    "unheard": "Jammed but unheard",
    "alone": "Left alone",
    "dark": "Darkened",
    "hopeless": "Hopeless",
}


@explorer(
    "one-state",
    "One fading state, with g₀ = 4, g₁ = 1, g₂ = 1, unit noise and P = 10.",
    "Two SINRs against jamming power. The receiver's starts higher and falls; the monitor's is "
    "flat without self-interference. They cross at the required power.",
    SI=_parts.si_slider((-np.inf, *steps(-20, -2, 1)), -np.inf),
    q=Slider("Jamming power q", steps(0, 12, 0.25), 1.0),
)
def one_state(_sampling: Sampling, SI: float, q: float) -> Chart:
    x = np.linspace(0, 12, 49)
    ones = np.ones_like(x)
    state = Channels(4 * ones, ones, ones, loopback=from_db(SI))
    receiver, monitor = state.sinr(x, 10)
    axis, cost = Axis("SINR (dB)", 0, 17), state.required_power[0]
    series = [
        cursor(q, axis),
        Series("Receiver, γ₀", x, to_db(receiver), "second", "line"),
        Series("Monitor, γ₁", x, to_db(monitor), "main", "line"),
    ]
    score = evaluate(state[:1], q, P=10)
    return Chart(
        [Panel(Axis("Jamming power q (linear)", 0, 12), axis, series)],
        f"The link sends {score.suspicious_rate:.2f} bit/s/Hz and the monitor decodes "
        f"{'all' if score.heard[0] else 'none'} of it. "
        + (f"The required power is {cost:.2f}." if cost < np.inf else "No power is enough."),
    )


def _fates(channels: Channels, q: Array, score: Score, *kinds: str) -> dict[str, Mask]:
    """Sort the states into the given kinds; the first kind that fits a state takes it."""
    cost = channels.required_power
    tests = {
        "hopeless": np.isinf(cost),
        "dark": (q > 0) & (score.p < 1e-2 * (score.water_level or 0)),
        "free": cost == 0,
        "bought": score.heard,
        "unheard": q > 0,
        "alone": np.ones(len(channels), bool),
    }
    fate = np.select(
        [tests[kind] for kind in tests if kind in kinds], [k for k in tests if k in kinds], ""
    )
    return {kind: fate == kind for kind in kinds}


def _map(channels: Channels, fates: dict[str, Mask], title: str = "", centre: float = -10) -> Panel:
    x, y = to_db(channels.g0[:DOTS] / channels.g1[:DOTS]), to_db(channels.g2[:DOTS])
    series = [Series(FATES[k], x, y, k, "cloud", shown=mask[:DOTS]) for k, mask in fates.items()]
    across = Axis("Link's lead, g₀/g₁ (dB)", -20, 40)
    return Panel(across, Axis("Jamming gain g₂ (dB)", centre - 28, centre + 10), series, title)


def _shares(fates: dict[str, Mask]) -> str:
    return ", ".join(f"{FATES[kind].lower()} {mask.mean():.0%}" for kind, mask in fates.items())


@explorer(
    "states",
    f"What optimal jamming does with {DOTS} fading states, against fixed transmit power.",
    "A cloud of states, by the link's lead over the monitor and by jamming gain. Free states lie "
    "on the left, bought ones in the upper middle, jammed but unheard ones at the upper right, and "
    "those left alone at the lower right.",
    P=decibels(POWER.label, -10, 30, 20),
    Q=decibels(BUDGET.label, 0, 34, 20),
)
def states(sampling: Sampling, P: float, Q: float) -> Chart:
    channels = _curves.states(_curves.normalized(), sampling)
    best = _curves.best_rate(_curves.normalized(), sampling, from_db(Q), from_db(P), "fixed")
    fates = _fates(channels, best.q, best.score, "free", "bought", "unheard", "alone")
    summary = f"States: {_shares(fates)}. The relative rate is {best.value:.2f}."
    return Chart([_map(channels, fates)], summary)


@explorer(
    "three-policies",
    f"The three optimal policies on the same {DOTS} fading states.",
    "Three clouds of the same states. The first policy only buys states or leaves them. The second "
    "also jams some that it cannot hear. The third also darkens some.",
    P=decibels(POWER.label, -10, 20, 10),
    Q=decibels(BUDGET.label, 10, 30, 20),
)
def three_policies(sampling: Sampling, P: float, Q: float) -> Chart:
    scenario, budget = _curves.normalized(), from_db(Q)
    channels = _curves.states(scenario, sampling)
    q = maximize_non_outage(channels, Q=budget).q
    policies = {"(P1) Non-outage": (q, evaluate(channels, q))}
    for title, transmitter in zip(
        ("(P2) Fixed power", "(P3) Water-filling"), TRANSMITTERS, strict=True
    ):
        best = _curves.best_rate(scenario, sampling, budget, from_db(P), transmitter)
        policies[title] = best.q, best.score
    panels, words = [], []
    for title, (q, score) in policies.items():
        fates = _fates(channels, q, score, "free", "bought", "unheard", "dark", "alone")
        panels.append(_map(channels, fates, title))
        words.append(
            f"{title[:4]}: {_shares({k: fates[k] for k in ('bought', 'unheard', 'dark')})}."
        )
    return Chart(panels, " ".join(words))


@explorer(
    "vessel",
    "The water-filling vessel under optimal jamming: 32 of the states, best on the left.",
    "A staircase of noise floors that rises to the right, with water above it up to one level. "
    "Jamming adds blocks on top of some floors, which pushes the level up.",
    P=Slider(POWER.label, steps(0, 10, 1), 6, "{:g} dB".format),
    Q=Slider(BUDGET.label, steps(0, 24, 1), 18, "{:g} dB".format),
)
def vessel(sampling: Sampling, P: float, Q: float) -> Chart:
    channels = _curves.states(_curves.normalized(), sampling)
    best = _curves.best_rate(
        _curves.normalized(), sampling, from_db(Q), from_db(P), "water-filling"
    )
    unjammed = evaluate(channels, 0.0, P=from_db(P), transmitter="water-filling").water_level
    assert best.water_level is not None and unjammed is not None
    shown = np.argsort(-channels.g0[:32])
    noise = np.repeat(1 / channels.g0[shown], 2)
    floor = np.repeat(1 / channels.sinr(best.q)[0][shown], 2)
    x, across = np.repeat(np.arange(33), 2)[1:-1], Axis("States, by falling g₀", 0, 32)
    heard = (best.score.heard & (best.score.p > 0))[shown]
    surface = np.full(32, best.water_level)
    series = [
        Series("Noise", x, noise, "passive", "band", low=np.zeros(64)),
        Series("Jamming", x, floor, "second", "band", low=noise),
        Series(
            "Transmit power", x, np.maximum(floor, best.water_level), "water", "band", low=floor
        ),
        Series("", x, floor, "ink", "line"),
        _parts.level_line("Level without jamming", unjammed, across),
        Series("Overheard", np.arange(32) + 0.5, surface, "bought", "points", shown=heard),
    ]
    return Chart(
        [Panel(across, Axis("Floor and water (linear power)", 0, 30), series)],
        f"Jamming raises the level from {unjammed:.1f} to {best.water_level:.1f}. The link is dark "
        f"in {np.mean(best.score.p < 1e-2 * best.water_level):.0%} of states, and the relative "
        f"rate is {best.value:.2f}.",
    )


@explorer(
    "hopeless",
    f"{DOTS} fading states with co-located antennas. Below the line, no power is enough.",
    "A cloud of states cut by a rising diagonal line. States to the right of zero and below the "
    "line are hopeless, and the line moves up with the SI level.",
    SI=_parts.SI_COLOCATED,
    Q=_parts.BUDGET_DBM,
)
def hopeless(sampling: Sampling, SI: float, Q: float) -> Chart:
    scenario = _curves.colocated(SI)
    channels = _curves.states(scenario, sampling)
    best = maximize_non_outage(channels, Q=from_dbm(Q))
    score = evaluate(channels, best.q)
    fates = _fates(channels, best.q, score, "free", "bought", "alone", "hopeless")
    panel, leak = _map(channels, fates, centre=-111), to_db(scenario.loopback)
    panel.series.append(Series("", [0, 0, 40], [-200, leak, leak + 40], "reference", "line"))
    ceiling = analytic.ceiling(scenario)
    return Chart([panel], f"States: {_shares(fates)}. No budget passes {ceiling:.2f}.")


@explorer(
    "step-size",
    "The paper's online rule at Q = 30 dBm, with co-located antennas, for different steps.",
    "Two panels against time. The threshold swings about the optimal one, and the mean power so "
    "far swings about the budget. A smaller step slows the swing and leaves its height.",
    step=Slider("Step χ", steps(-42, -20), -30, lambda db: f"Q/{from_db(-db):,.0f}"),
    start=Slider("First threshold", steps(2, 16, 2), 2, "{:g} W".format),
)
def step_size(sampling: Sampling, step: float, start: float) -> Chart:
    scenario = _curves.colocated(-110)
    channels = _curves.blocks(scenario, sampling)
    run = jam_online(channels, Q=1.0, step=from_db(step), initial_threshold=start)
    best, label = maximize_non_outage(channels, Q=1.0), "Online, paper's rule"
    threshold = [
        _parts.level_line("Optimal", best.threshold, _parts.TIME, "optimal"),
        _parts.over_time(label, run.threshold, "online", 600),
    ]
    spent = [
        _parts.level_line("Budget", 1.0, _parts.TIME),
        _parts.over_time(label, _parts.running_mean(run.q), "online"),
    ]
    return Chart(
        [
            Panel(_parts.TIME, Axis("Threshold (W)", -5, 30), threshold),
            Panel(_parts.TIME, Axis("Mean power so far (W)", 0, 1.6), spent),
        ],
        f"The threshold ranges from {run.threshold.min():.1f} W to {run.threshold.max():.1f} W. "
        f"The rule achieves {run.value:.3f} against the optimal {best.value:.3f}, and spends "
        f"{run.jamming_power:.0%} of the budget.",
    )


@explorer(
    "playground",
    "All schemes and all three problems, with Section VII's co-located antennas.",
    "Three groups of four bars: non-outage probability, and relative rate against each "
    "transmitter, for optimal, on-off, constant and passive. Optimal is the tallest in each group.",
    SI=_parts.si_slider(steps(-122, -100), -110),
    Q=decibels(BUDGET.label, 16, 44, 30, "dBm"),
    P=decibels(POWER.label, 26, 46, 40, "dBm"),
)
def playground(sampling: Sampling, SI: float, Q: float, P: float) -> Chart:
    scenario, budget = _curves.colocated(SI), from_dbm(Q)
    groups = [_curves.non_outage(scenario, sampling, budget)]
    for transmitter in TRANSMITTERS:
        rates = _curves.rates(scenario, sampling, budget, from_dbm(P), transmitter)
        groups.append({scheme: each.relative for scheme, each in rates.items()})
    series = []
    for place, (scheme, label) in enumerate(_curves.SCHEMES.items()):
        x, y = np.arange(3) + 0.22 * (place - 1.5), [round(group[scheme], 2) for group in groups]
        notes = tuple(f"{value:.2f}".removeprefix("0") for value in y)
        series.append(Series(label, x, y, scheme, "bars", notes=notes))
    problems = Axis(
        "Blocks overheard; bits, by transmitter", -0.5, 2.5, ("Blocks", "Fixed", "Water-filling")
    )
    blocks, fixed, filling = (group["optimal"] for group in groups)
    return Chart(
        [Panel(problems, Axis("Share overheard", 0, 1.1), series)],
        f"At best the monitor overhears {blocks:.0%} of the blocks, or {fixed:.0%} of the bits "
        f"against fixed power, or {filling:.0%} against water-filling.",
    )
