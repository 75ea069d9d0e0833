"""Solve a rate problem with time-sharing allowed, then round to one power per state."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .._model.checks import Array
from .fixed_power import FixedPowerMarket
from .level_search import COLD_PRICES, Visit, climb, search_levels
from .mixing import Mix, best_mix, certify
from .rounding import Shares
from .states import PILOT_FROM, States
from .water_filling import LevelMarket, Vessel

# How far a pilot sample's relative rate may stray from that of all the states.
PILOT_ERROR = 0.04


@dataclass(frozen=True)
class Relaxation:
    """Arrays follow the order of the States, and prices are in nats and the States' units."""

    q: Array
    stake: Array  # where a state was split: the difference between its two powers
    value: float  # before rounding
    t: float
    price: float
    subsidy: float
    converged: bool
    bound: Callable[[], float]  # a partial of a plain function, so that results can be pickled


def relax_fixed_power(states: States, tolerance: float) -> Relaxation:
    guess, radius = COLD_PRICES, 0.7
    if len(states) > PILOT_FROM:
        pilot = FixedPowerMarket(states.pilot())
        guess, radius = best_mix(pilot, guess, radius=radius, tolerance=tolerance).prices, 0.03
    market = FixedPowerMarket(states)
    mix = best_mix(market, guess, radius=radius, tolerance=tolerance / 4)
    q, stake = np.zeros((2, len(states)))
    shares = Shares.of(mix, market.bought_power)
    q[market.undecided], stake[market.undecided] = shares.round(states.budget, -market.bought_power)
    price = market.price_in_nats(mix.prices)
    bound = partial(_bound_fixed_power, states, mix.prices)
    return Relaxation(q, stake, mix.value, mix.prices[0], price, 0.0, mix.converged, bound)


def relax_at_level(states: States, tolerance: float, level: float) -> Relaxation:
    vessel = Vessel(states)
    # Only one policy reaches the very highest level, and the best prices there can be infinite.
    inside = vessel.highest_level - 1e-6 * (vessel.highest_level - vessel.lowest_level)
    market = LevelMarket(vessel, min(level, inside))
    mix = best_mix(market, COLD_PRICES, radius=0.5, tolerance=tolerance / 3)
    bound = partial(_bound_at_level, states, level, mix.prices)
    return _rounded(market, mix, Shares.of(mix, market.bought_power), mix.converged, bound)


def relax_water_filling(states: States, tolerance: float) -> Relaxation:
    vessel = Vessel(states)
    if len(states) > PILOT_FROM and (found := _from_pilot(vessel, tolerance)):
        return found
    search = search_levels(vessel, tolerance)
    shares = Shares.of(search.mix, search.market.bought_power)
    bound = partial(float, search.bound)
    return _rounded(search.market, search.mix, shares, search.converged, bound)


def _from_pilot(vessel: Vessel, tolerance: float) -> Relaxation | None:
    """Search every level on a sample, and climb its peak on all the states.

    Return None if the sample has rival peaks or proves unlike the whole.
    """
    pilot = Vessel(vessel.states.pilot())
    if pilot.constraints == 1 or vessel.constraints == 1:
        return None
    search = search_levels(pilot, 10 * tolerance)
    visits = sorted(search.visits, key=lambda visit: visit.level)
    peak = next(i for i, visit in enumerate(visits) if visit.level == search.market.level)
    for slope in (visits[peak::-1], visits[peak:]):
        valley = np.minimum.accumulate([visit.prices[0] for visit in slope])
        values = np.array([visit.value for visit in slope])
        if np.any((values > valley + tolerance) & (values > search.mix.value - PILOT_ERROR)):
            return None

    old, new = ((each.lowest_level, each.highest_level) for each in (pilot, vessel))
    forecast = [replace(visit, level=float(np.interp(visit.level, old, new))) for visit in visits]
    market, mix, shares, converged = climb(vessel, forecast, tolerance)
    if not converged or abs(mix.value - search.mix.value) > PILOT_ERROR:
        return None
    top = Visit(market.level, mix.value, mix.prices)
    bound = partial(_bound_every_level, vessel.states, tolerance, top)
    return _rounded(market, mix, shares, converged, bound)


def _rounded(
    market: LevelMarket, mix: Mix, shares: Shares, converged: bool, bound: Callable[[], float]
) -> Relaxation:
    q, stake = shares.round(market.budget, market.vessel.lift_cost)
    return Relaxation(q, stake, mix.value, *market.in_state_units(mix.prices), converged, bound)


def _bound_fixed_power(states: States, prices: Array) -> float:
    return certify(FixedPowerMarket(states), prices)


def _bound_at_level(states: States, level: float, prices: Array) -> float:
    return certify(LevelMarket(Vessel(states), level), prices)


def _bound_every_level(states: States, tolerance: float, start: Visit) -> float:
    return search_levels(Vessel(states), tolerance, start).bound
