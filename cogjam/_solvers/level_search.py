"""Problem (P3): the best water level, by branch and bound over intervals of levels."""

import heapq
from dataclasses import dataclass

import numpy as np

from .._model.checks import Array
from .._model.memory import chunks
from .mixing import LEAST_PRICE, Mix, best_mix
from .rounding import Shares
from .water_filling import LevelMarket, Vessel, full_hearing_level, unheard_floor

MAX_LEVELS = 400
MAX_CLIMB = 30
COLD_PRICES = np.array([0.5, 0.3, 0.0])


@dataclass(frozen=True)
class Visit:
    """A level that was solved."""

    level: float
    value: float
    prices: Array


@dataclass(frozen=True)
class Search:
    market: LevelMarket  # at the best level
    mix: Mix
    bound: float  # over every level
    visits: list[Visit]
    converged: bool


def search_levels(vessel: Vessel, tolerance: float, start: Visit | None = None) -> Search:
    """Split intervals of levels until none can beat the best level by more than `tolerance`."""
    low, high = vessel.lowest_level, vessel.highest_level
    # With ample budget many levels come within the tolerance of 1. The lowest overhears most bits.
    first = start.level if start else min((low + high) / 2, full_hearing_level(vessel.states))
    queue = [(-1.0, low, first, high)]
    best: tuple[LevelMarket, Mix] | None = None
    visits: list[Visit] = []
    value = 0.0
    while queue and -queue[0][0] > value + tolerance and len(visits) < MAX_LEVELS:
        _, low, level, high = heapq.heappop(queue)
        market = LevelMarket(vessel, level)
        guess, radius = predict_prices(visits or ([start] if start else []), level)
        mix = best_mix(market, guess, radius=radius, tolerance=tolerance / 3, to_beat=value)
        visits.append(Visit(level, mix.value, mix.prices))
        if best is None or mix.value > value:
            best, value = (market, mix), max(mix.value, 0.0)
        # Leave room for the surplus that `best_mix` allows itself at a level far below the best.
        t = min(value + 0.75 * tolerance - 0.4 * (value - mix.value), 1.0)
        _, price, subsidy = market.in_state_units(mix.prices)
        for left, right in ((low, level), (level, high)):
            bound = bound_over(vessel, left, right, t, price, subsidy)
            heapq.heappush(queue, (-bound, left, (left + right) / 2, right))
    assert best is not None
    bound = -queue[0][0]
    return Search(*best, bound, visits, converged=bound <= value + tolerance)


def predict_prices(visits: list[Visit], level: float) -> tuple[Array, float]:
    """Guess a level's prices from the two nearest visits, with a radius to trust the guess to."""
    if len(visits) < 2:
        return (visits[0].prices, 0.2) if visits else (COLD_PRICES, 0.5)
    near, far = sorted(visits, key=lambda visit: abs(visit.level - level))[:2]
    along = (level - near.level) / (far.level - near.level) if far.level != near.level else 0.0
    change = max(along, -1.0) * (far.prices - near.prices)
    guess = near.prices + change
    guess[:2] = np.clip(guess[:2], near.prices[:2] / 2, [1.0, np.inf])
    return guess, 0.02 + 0.15 * float(np.abs(change[1:]).sum() / np.abs(guess[1:]).sum())


def bound_over(
    vessel: Vessel, low: float, high: float, t: float, price: float, subsidy: float
) -> float:
    """Bound the relative rate at every level from `low` to `high`, given any prices.

    Each state's term of the dual function is replaced by a convex function of the level that
    lies above it, so the sum peaks at an end. The loss shrinks with the square of the width.
    """
    ends, middle = np.array([[low], [high]]), (low + high) / 2
    surplus = np.full(2, price * vessel.states.budget + subsidy * vessel.states.water)
    for part in chunks(vessel.floor.size):
        floor, lift_cost = np.minimum(vessel.floor[part], high), vessel.lift_cost[part]
        net_cost = price * lift_cost - subsidy
        # Unheard or dark: convex already, but for the kink where the level passes the floor.
        base = np.minimum(floor, ends)
        lifted = np.minimum(unheard_floor(t, net_cost, floor, high), ends)
        unheard = t * np.log(lifted / ends) - net_cost * (lifted - base) - subsidy * (ends - base)
        np.maximum(unheard[1], 0.0, out=unheard[1], where=floor > low)
        # Heard: the logarithm of the level lies below its tangent at the middle.
        lift = np.minimum(vessel.lift_to_hear[part], high - floor)
        heard = (1 - t) * np.log(middle / (floor + lift)) - net_cost * lift + subsidy * floor
        heard[lift >= high - floor] = -np.inf
        heard = heard + ((1 - t) * (ends / middle - 1) - subsidy * ends)
        surplus += np.maximum(unheard, heard).sum(axis=1)
    return min(t + max(surplus.max(), 0.0) / vessel.least_rate(high) + LEAST_PRICE, 1.0)


def climb(
    vessel: Vessel, forecast: list[Visit], tolerance: float
) -> tuple[LevelMarket, Mix, Shares, bool]:
    """Follow the slope from the best level of a forecast, until little more is to be won."""
    level = max(forecast, key=lambda visit: visit.value).level
    low, high = vessel.lowest_level, vessel.highest_level
    stride = 0.012 * min(high - low, 8 * (high - level), 8 * (level - low))
    best, converged, correction = None, False, np.zeros(3)
    tangents: dict[float, tuple[float, float]] = {}
    for _ in range(MAX_CLIMB):
        market = LevelMarket(vessel, level)
        expected, _ = predict_prices(forecast, level)
        guess = expected + correction
        guess[:2] = np.clip(guess[:2], expected[:2] / 2, [1.0, np.inf])
        mix = best_mix(market, guess, radius=0.03, tolerance=tolerance * 0.75)
        correction = mix.prices - expected
        shares = Shares.of(mix, market.bought_power)
        if best is None or mix.value > best[1].value:
            best = market, mix, shares
        sent = sum(share * profile.totals[1] for share, profile in mix.parts)
        slope = market.slope(mix.prices, shares) / sent
        tangents[level] = mix.value, slope
        low, high = (level, high) if slope > 0 else (low, level)
        if low in tangents and high in tangents:
            (left, rise), (right, fall) = tangents[low], tangents[high]
            width = high - low
            meet = min(max((right - left - fall * width) / (rise - fall), 0.0), width)
            ceiling, level = left + rise * meet, low + min(max(meet, width / 5), width * 4 / 5)
        else:
            ceiling = mix.value + abs(slope) * (high - low)
            level += np.sign(slope) * min(stride, (high - low) / 2)
            stride *= 3
        if min(ceiling, 1.0) <= best[1].value + 1.5 * tolerance:
            converged = mix.converged
            break
    assert best is not None
    return *best, converged
