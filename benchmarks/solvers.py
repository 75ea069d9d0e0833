"""The solvers' speed and memory."""

import itertools
import time
import tracemalloc
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import optimize

import cogjam as cj

from .timing import Table, seconds

PROBLEMS = "(P1)", "(P4)", "(P2)", "(P3)"
MUST_REACH = dict(zip(PROBLEMS, (40, 40, 100, 400), strict=True))


def sample(problem: str, n: int, seed: int = 0) -> cj.Channels:
    return cj.scenarios.normalized(loopback=0.003 if problem == "(P4)" else 0).sample(n, seed)


def solve(
    problem: str, states: cj.Channels, Q: float = 100, P: float = 100
) -> cj.NonOutageSolution | cj.RateSolution:
    """Start from a fresh Channels, so that nothing is cached, and pay for building it."""
    fresh = cj.Channels(states.g0, states.g1, states.g2, states.loopback[0])
    if problem in ("(P1)", "(P4)"):
        return cj.maximize_non_outage(fresh, Q=Q)
    if problem == "(P2)":
        return cj.maximize_relative_rate(fresh, Q=Q, P=P)
    return cj.maximize_relative_rate(fresh, Q=Q, P=P, transmitter="water-filling")


def in_passes(problem: str, states: cj.Channels, Q: float = 100, P: float = 100) -> float:
    g0, g2, q = states.g0, states.g2, np.full(len(states), Q)
    one_pass = seconds(lambda: np.log2(1 + g0 * P / (g2 * q + 1)).mean(), 30)
    return seconds(partial(solve, problem, states, Q, P), 3) / one_pass


def passes() -> Table:
    yield "Problem", "Target", "Passes", "Over the range: median", "Most", "Widest gap"
    for problem in PROBLEMS:
        typical = np.median([in_passes(problem, sample(problem, 100_000, k)) for k in range(7)])
        states = sample(problem, 100_000)
        settings = list(itertools.product(cj.from_db(range(-10, 41, 10)), repeat=2))
        swept = [in_passes(problem, states, Q, P) for Q, P in settings]
        found = (solve(problem, states, Q, P) for Q, P in settings)
        gap = max(best.upper_bound - best.value for best in found)
        counts = (MUST_REACH[problem], typical, np.median(swept), max(swept))
        yield problem, *(f"{count:.0f}" for count in counts), f"{gap:.0e}"


def scaling() -> Table:
    yield "Problem", "10⁴ → 10⁵", "10⁵ → 10⁶", "10⁶ → 10⁷", "Time at 10⁷", "Bytes per state"
    for problem in ("(P1)", "(P2)", "(P3)"):
        times = []
        for n in (10**4, 10**5, 10**6, 10**7):
            # The number of sweeps varies from sample to sample.
            samples = (sample(problem, n, seed) for seed in range(3))
            times.append(np.mean([seconds(partial(solve, problem, s), 3) for s in samples]))
        states = sample(problem, 10**6)
        tracemalloc.start()
        _ = solve(problem, states).upper_bound
        peak = tracemalloc.get_traced_memory()[1] / len(states)
        tracemalloc.stop()
        ratios = (f"{after / before:.1f}×" for before, after in itertools.pairwise(times))
        yield problem, *ratios, f"{times[-1]:.1f} s", f"{peak:.0f}"


def milp_value(states: cj.Channels, Q: float) -> float:
    n = len(states)
    budget = optimize.LinearConstraint([states.required_power], ub=n * Q)
    result = optimize.milp(-np.ones(n), constraints=budget, integrality=1, bounds=(0, 1))
    return -result.fun / n


def against_the_paper() -> Table:
    yield "Problem", "Against", "States", "Times faster", "Our value less theirs"
    for problem, name, n, rival in (
        ("(P1)", "the paper", 100_000, lambda s: cj.paper.solve_p1(s, Q=100).value),
        ("(P2)", "the paper", 100_000, lambda s: cj.paper.solve_p2(s, Q=100, P=100).value),
        ("(P3)", "the paper", 20_000, lambda s: cj.paper.solve_p3(s, Q=100, P=100).value),
        ("(P1)", "`scipy.optimize.milp`", 2000, lambda s: milp_value(s, 100)),
    ):
        states, start = sample(problem, n), time.perf_counter()
        theirs = rival(states)
        ratio = (time.perf_counter() - start) / seconds(partial(solve, problem, states), 5)
        difference = solve(problem, states).value - theirs
        yield problem, name, f"{n:,}", f"{ratio:,.0f}", f"{difference:+.5f}"


def online() -> Table:
    yield "Q (dBm)", "Paced rule", "Short of hindsight", "Rate rule", "Short of the bound"
    blocks = cj.scenarios.colocated().sample(100_000, rng=0)
    for dbm in range(10, 51, 10):
        Q = cj.from_dbm(dbm)
        paced = partial(cj.jam_online, replace(blocks), Q=Q, rule="paced")
        rate = partial(cj.jam_online_rate, blocks, Q=Q, P=10)
        yield (
            str(dbm),
            f"{seconds(paced):.2f} s",
            f"{cj.maximize_non_outage(blocks, Q=Q).value - paced().value:.5f}",
            f"{seconds(rate):.2f} s",
            f"{cj.maximize_relative_rate(blocks, Q=Q, P=10).upper_bound - rate().value:.5f}",
        )
