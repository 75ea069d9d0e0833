"""Column generation: find the best time-share of whole jamming profiles.

At given prices every state picks its own best power; that is one profile. A linear program with
two or three rows finds the best mix of the profiles so far, and its dual variables are the next
prices. The mix is achievable by time-sharing and the prices bound the optimum, so the two close
in on the answer from either side.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .._model.checks import Array, Mask

MAX_ROUNDS = 200
MAX_PIVOTS = 50
KEPT_PROFILES = 4  # older ones are computed again if needed, to keep memory flat
# Jamming is never quite free, which keeps every response finite. It costs the bound as much.
LEAST_PRICE = 1e-9


@dataclass(frozen=True)
class Profile:
    """One decision for every state.

    `totals` are [rate overheard, rate sent, overspend] and, under water-filling, the shortfall in
    lift; all are scaled to be near 1. The Lagrangian is `totals[0] - prices @ totals[1:]`.
    """

    totals: Array
    bought: Mask
    power: Array  # where not bought


class Market(Protocol):
    """A rate problem whose `prices` are [t, budget price] or [t, budget price, level price]."""

    least_rate: float  # no allowed policy lets less be sent

    def seeds(self) -> list[Profile]:
        """One profile per constraint, with a mix that satisfies them all."""

    def respond(self, prices: Array) -> Profile:
        """The profile that maximises the Lagrangian."""


@dataclass(frozen=True)
class Mix:
    value: float  # relative rate of the time-share
    prices: Array  # the best found; prices[0] estimates the bound that they give
    parts: list[tuple[float, Profile]]
    converged: bool


def best_mix(
    market: Market, guess: Array, *, radius: float, tolerance: float, to_beat: float = 0.0
) -> Mix:
    """Generate profiles from the prices `guess`, trusted to a relative `radius`.

    Stop when the gap is within `tolerance`, or is small beside the distance up to `to_beat`.
    """
    profiles = dict(enumerate(market.seeds()))
    master = _Master([profile.totals for profile in profiles.values()])
    query, queries = guess[: len(profiles) + 1], {}
    best, estimate = query, np.inf  # the most promising prices, and the bound that they promise
    proof, ceiling = None, 1.0  # the prices that have proved the lowest bound, and that bound
    for column in range(len(profiles), MAX_ROUNDS):
        if column - KEPT_PROFILES in queries:
            del profiles[column - KEPT_PROFILES]
        profiles[column], queries[column] = market.respond(query), query
        totals = profiles[column].totals
        surplus, t = _lagrangian(totals, query), float(query[0])
        if (bound := t + max(surplus, 0.0) / market.least_rate) < ceiling:
            proof, ceiling = query, bound
        # One Newton step on t guesses the bound that these prices would give.
        if (newton := t + surplus / max(totals[1], market.least_rate)) < estimate:
            best, estimate = query, newton
        duals = master.add(totals)
        value = min(float(duals[0]), 1.0)
        slack = max(tolerance, (to_beat - value) / 3)
        if ceiling <= value + slack:
            break
        goal = value + 0.9 * slack
        if estimate < goal:  # the guess is good enough, so prove it
            query, estimate = np.array([goal, *best[1:]]), np.inf
        else:
            # Raw duals swing wildly at first, so step towards them from the best prices.
            reach = radius * (np.abs(best[1:]).sum() + tolerance)
            step = reach / max(np.abs(duals[1:] - best[1:]).sum(), reach)
            query = best + step * (duals - best)
            query[0] = max(goal, min(estimate, ceiling) * (1 - step) + value * step)
            radius = min(1.6 * radius, 1e6)
        query[:2] = min(max(query[0], LEAST_PRICE), 1.0), max(query[1], LEAST_PRICE)
    parts = [
        (share, profiles.get(i) or market.respond(queries[i]))
        for i, share in master.shares().items()
    ]
    prices = (best if proof is None else proof).copy()
    prices[0] = max(min(estimate, ceiling), LEAST_PRICE)
    return Mix(value, prices, parts, converged=ceiling <= value + slack)


def certify(market: Market, prices: Array) -> float:
    """A true bound from any prices: the t at which the dual function reaches zero."""
    prices, bound = prices.copy(), 1.0
    for _ in range(8):
        totals = market.respond(prices).totals
        surplus = max(_lagrangian(totals, prices), 0.0)
        bound = min(bound, prices[0] + surplus / market.least_rate + LEAST_PRICE)
        if surplus == 0 or prices[0] == 1:
            break
        prices[0] = min(prices[0] + surplus / max(totals[1], market.least_rate) + 1e-8, 1.0)
    return float(bound)


def _lagrangian(totals: Array, prices: Array) -> float:
    return float(totals[0] - prices @ totals[1:])


class _Master:
    """The simplex method for: most rate overheard, per unit sent, within the constraints.

    It restarts from its last basis. scipy's linprog cannot, and one call of it takes longer
    than a whole sweep of a few thousand states.
    """

    def __init__(self, seeds: list[Array]) -> None:
        self.table = np.zeros((1 + len(seeds) + MAX_ROUNDS, seeds[0].size))
        self.table[0, [0, 2]] = LEAST_PRICE, 1.0  # the budget's slack variable
        self.size = 1 + len(seeds)
        self.table[1 : self.size] = seeds
        self.scale = [1.0] * self.size
        self.basis = list(range(self.size))
        self.inverse = np.linalg.inv(self.table[self.basis, 1:])

    def add(self, totals: Array) -> Array:
        """Add a column, solve again, and return the dual variables."""
        self.scale.append(max(totals[2], 1.0))  # a profile may overspend a billionfold
        self.table[self.size] = totals / self.scale[-1]
        self.size += 1
        gains, rows = self.table[: self.size, 0], self.table[: self.size, 1:]
        for _ in range(MAX_PIVOTS):
            duals = self.inverse @ gains[self.basis]
            profit = gains - rows @ duals
            profit[self.basis] = 0.0
            entering = int(profit.argmax())
            if profit[entering] <= 1e-13 * (1 + abs(duals[1])):
                break
            direction = (rows[entering] @ self.inverse).tolist()
            usable = 1e-11 * max(map(abs, direction))
            room = [
                max(weight, 0.0) / rate if rate > usable else np.inf
                for weight, rate in zip(self.inverse[0].tolist(), direction, strict=True)
            ]
            if min(room) == np.inf:
                break
            self.basis[room.index(min(room))] = entering
            self.inverse = np.linalg.inv(rows[self.basis])
        return duals

    def shares(self) -> dict[int, float]:
        """Each used column's share of the time."""
        weights = zip(self.basis, self.inverse[0].tolist(), strict=True)
        used = {i - 1: w / self.scale[i] for i, w in weights if i > 0 and w > 0}
        return {i: weight / sum(used.values()) for i, weight in used.items()}
