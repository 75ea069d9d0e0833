"""Explorers of the optimisation itself."""

from functools import lru_cache

import numpy as np

from .. import paper
from .._model.channels import Channels
from .._model.rates import LN2
from .._solvers.non_outage import maximize_non_outage
from . import _curves
from ._chart import Axis, Chart, Panel, Series, cursor
from ._explorer import Sampling, Slider, explorer, steps
from ._parts import NON_OUTAGE


@explorer(
    "time-sharing",
    "Time-sharing closes the duality gap. The four states need powers of 0, 1, 3 and 8.",
    "Non-outage probability against the budget: a staircase under a concave dual bound. Cutting "
    "each state into more slices makes the steps finer, until they meet the bound.",
    slices=Slider("Slices per state", (1, 2, 3, 4, 6, 8, 12, 16, 24, 32), 1),
    Q=Slider("Jamming budget Q", steps(0, 3, 0.1), 2.0),
)
def time_sharing(_sampling: Sampling, slices: float, Q: float) -> Chart:
    g0 = np.repeat([1.0, 2.0, 4.0, 9.0], int(slices))
    channels = Channels(g0, np.ones_like(g0), np.ones_like(g0))
    spent, share = np.cumsum(channels.required_power) / g0.size, np.arange(1, g0.size + 1) / g0.size
    best = maximize_non_outage(channels, Q=Q)
    series = [
        cursor(Q, NON_OUTAGE),
        Series("Dual bound", spent, share, "second", "line"),
        Series(
            "One power per slice",
            np.repeat(spent, 2)[1:],
            np.repeat(share, 2)[:-1],
            "optimal",
            "line",
        ),
    ]
    return Chart(
        [Panel(Axis("Jamming budget Q (linear)", 0, 3.05), NON_OUTAGE, series)],
        f"The best policy achieves {best.value:.3f} and the bound is {best.upper_bound:.3f}: a gap "
        f"of {best.upper_bound - best.value:.3f}.",
    )


@lru_cache(maxsize=32)
def _algorithm_1(sampling: Sampling, t: float) -> paper.Feasibility:
    return paper.algorithm_1(_curves.states(_curves.normalized(), sampling), Q=10, P=100, t=t)


@explorer(
    "ellipsoids",
    "Algorithm 1 at Q = 10 dB and P = 20 dB. Each cut keeps half an ellipse and wraps it in a "
    "smaller one.",
    "Ellipses in the plane of the two multipliers, each smaller and thinner than the one before, "
    "closing in on a ray from the origin.",
    t=Slider("Target t", steps(0.25, 0.3, 0.002), 0.26),
    cuts=Slider("Cuts made", steps(0, 16, 1), 3),
)
def ellipsoids(sampling: Sampling, t: float, cuts: float) -> Chart:
    outcome = _algorithm_1(sampling, t)
    iterates = outcome.iterates[: int(cuts) + 1]
    angle = np.linspace(0, 2 * np.pi, 61)
    circle = np.array([np.cos(angle), np.sin(angle)])
    series = []
    for age in range(6, -1, -1):
        ellipse = iterates[max(len(iterates) - 1 - age, 0)]
        x, y = ellipse.centre[:, None] + np.linalg.cholesky(ellipse.shape) @ circle
        label, style = ("Earlier ellipses", "faint") if age else ("Current ellipse", "main")
        series.append(Series(label, x, y, style, "line"))
    mu, lam = np.transpose([iterate.centre for iterate in iterates])
    series.append(Series("Centres", mu, lam, "second", "points"))
    value = iterates[-1].dual_value
    if value is None:
        summary = "The centre has a negative multiplier, so the next cut only removes that side."
    elif value < 0:
        made = "1 cut" if len(iterates) == 2 else f"{len(iterates) - 1} cuts"
        summary = f"After {made} the dual function is {value:.3f}: t is out of reach."
    else:
        summary = f"The dual function at the centre is {value:.3f}: no proof against t so far."
    axes = Axis("μ (no unit)", -1.2, 4.2), Axis("λQ (bit/s/Hz)", -1.6, 3.2)
    return Chart([Panel(*axes, series)], summary)


@explorer(
    "candidates",
    "One state's Lagrangian under water-filling: g₀ = 1, g₁ = 0.2, g₂ = 1, level 10, t = 0.6.",
    "The Lagrangian against jamming power: a concave arc while the state is unheard, a jump up "
    "where it becomes heard, a convex arc, and a falling line once it is dark. Three marks show "
    "the candidates.",
    lam=Slider("Price of jamming λ", steps(0.05, 0.65, 0.05), 0.3),
    zeta=Slider("Level multiplier ζ", steps(-0.1, 0.4, 0.05), 0.0),
)
def candidates(_sampling: Sampling, lam: float, zeta: float) -> Chart:
    t, level = 0.6, 10.0
    state = Channels([1.0], [0.2], [1.0])
    powers, values = paper.candidates_p3(
        state, beta=1 / (LN2 * level), t=t, mu=1, lam=lam, zeta=zeta
    )
    dark, heard, _ = powers[:, 0]
    series = []
    for q, X in ((np.linspace(0, heard, 25), 0), (np.linspace(heard, 11, 33), 1)):
        floor = np.minimum(1 + q, level)
        lagrangian = (X - t) * np.log2(level / floor) - lam * q - zeta * (level - floor)
        series.append(Series("", q, lagrangian, "ink", "line"))
    names = ("q₁, darken", "q₂, hear", "q₃, leave unheard")
    for name, q, value, style in zip(
        names, powers, values, ("dark", "bought", "unheard"), strict=True
    ):
        series.append(Series(name, q, value, style, "points", notes=(name[:2],)))
    winner = int(values.argmax())
    return Chart(
        [
            Panel(
                Axis("Jamming power q (linear)", -0.4, 11),
                Axis("Lagrangian (bit/s/Hz)", -6.5, 1.5),
                series,
            )
        ],
        f"The winner is {names[winner]}, with a power of {powers[winner, 0]:.2f} and a value of "
        f"{values[winner, 0]:.2f}. The state goes dark at {dark:g}.",
    )
