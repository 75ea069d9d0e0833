"""Problem (P3.1): each state's best response at one water level.

A state's floor is its noise and interference over its gain. Jamming lifts the floor, at a cost
per unit that differs by state. The level is a given one when the lifts add up to the right total.
"""

from functools import cached_property

import numpy as np

from .._model.checks import Array, Mask
from .._model.memory import chunks
from .._model.rates import water_fill
from .knapsack import CheapestFirst
from .mixing import Profile
from .rounding import Shares
from .states import States


class Vessel:
    """The floors of all the states, and what it costs to lift them."""

    def __init__(self, states: States) -> None:
        self.states = states
        self.floor = 1 / states.snr
        self.lift_cost = states.snr / states.jam_gain
        self.lift_to_hear = states.cost / self.lift_cost
        self._by_lift_cost = CheapestFirst(self.lift_cost)

    @cached_property
    def lowest_level(self) -> float:
        """The level without jamming, which gives the paper's highest beta."""
        _, level = water_fill(self.floor, self.states.water)
        assert level is not None
        return level

    @cached_property
    def highest_level(self) -> float:
        """The most that the budget can raise the level to: the paper's lowest beta.

        The water needed to reach a level against the best jamming is convex in the level, so
        Newton's method converges from above.
        """
        level, above = self.lowest_level, False
        for _ in range(2200):  # enough doublings for any float; a few steps are usual
            depth = np.maximum(level - self.floor, 0)
            lift, marginal = self.greatest_lift(depth)
            if marginal is None:
                level *= 2
                continue
            surplus = (depth - lift).sum() - self.states.water
            slope = (np.minimum(self.lift_cost / self.lift_cost[marginal], 1) * (depth > 0)).sum()
            if above and surplus <= 1e-13 * slope * level:
                break
            level, above = level - surplus / slope, True
        return max(float(level), self.lowest_level)

    @cached_property
    def constraints(self) -> int:
        """Budget and level; or the budget alone, if jamming can hardly move the level."""
        deepest = self.lowest_level - self.floor.min()
        return 2 if self.highest_level - self.lowest_level > 1e-9 * deepest else 1

    def greatest_lift(self, depth: Array) -> tuple[Array, int | None]:
        """A fractional knapsack: the lifts that displace most water, and the marginal state."""
        dark, marginal, left = self._by_lift_cost.fill(self.lift_cost * depth, self.states.budget)
        lift = depth * dark
        if marginal is not None:
            lift[marginal] = left / self.lift_cost[marginal]
        return lift, marginal

    def least_rate(self, level: float) -> float:
        """No policy lets less be sent at this level or below: all floors equal is the worst."""
        mean_depth = self.states.water / self.floor.size
        return -self.floor.size * float(np.log1p(-min(mean_depth / level, 1 - 1e-16)))


class LevelMarket:
    """The Market of Section V at one water level."""

    def __init__(self, vessel: Vessel, level: float) -> None:
        self.vessel, self.level = vessel, level
        self.floor = np.minimum(vessel.floor, level)
        depth = level - self.floor
        self.audible = vessel.lift_to_hear < depth  # the others go dark before they are heard
        self.bought_lift = np.minimum(vessel.lift_to_hear, depth)
        self.bought_power = np.minimum(vessel.states.cost, 2 * vessel.states.water) * self.audible
        self.bought_rate = np.log(level / (self.floor + self.bought_lift))
        self.needed_lift = float(np.minimum(depth, level - vessel.lowest_level).sum())
        self.greatest_lift, _ = vessel.greatest_lift(depth)

        self.budget = vessel.states.budget
        self.rate_unit = vessel.least_rate(level)
        self.lift_unit = max(float(self.greatest_lift.sum()), 1e-300)
        self.least_rate = 1.0

    def in_state_units(self, prices: Array) -> tuple[float, float, float]:
        """Return t, and the prices in nats of a unit of jamming and of a unit of lift."""
        t, budget_price, *level_price = prices.tolist()
        unit = self.rate_unit
        return t, budget_price * unit / self.budget, sum(level_price) * unit / self.lift_unit

    def seeds(self) -> list[Profile]:
        """No jamming, and the jamming that lifts most: every feasible level lies between."""
        seeds = []
        for lift in (np.zeros_like(self.floor), self.greatest_lift)[: self.vessel.constraints]:
            rate = np.log(self.level / (self.floor + lift))
            heard = self.audible & (self.bought_lift + lift == 0)
            power = self.vessel.lift_cost * lift
            totals = self._scaled((heard * rate).sum(), rate.sum(), power.sum(), lift.sum())
            seeds.append(Profile(totals, heard, power))
        return seeds

    def respond(self, prices: Array) -> Profile:
        bought, power = np.empty(self.floor.size, bool), np.empty(self.floor.size)
        overheard = missed = spent = lifted = 0.0
        for part in chunks(self.floor.size):
            bought[part], lift, rate = self._choose(prices, part)
            np.multiply(lift, self.vessel.lift_cost[part], out=power[part])
            yes = bought[part].astype(float)
            no = 1 - yes
            overheard += yes @ self.bought_rate[part]
            missed += no @ rate
            spent += yes @ self.bought_power[part] + no @ power[part]
            lifted += yes @ self.bought_lift[part] + no @ lift
        return Profile(self._scaled(overheard, overheard + missed, spent, lifted), bought, power)

    def slope(self, prices: Array, shares: Shares) -> float:
        """How fast the Lagrangian of a time-share grows with the level, per nat sent."""
        t, price, subsidy = self.in_state_units(prices)
        growth = 0.0
        for part in chunks(self.floor.size):
            lift_cost, depth = self.vessel.lift_cost[part], self.level - self.floor[part]
            wet, bought = depth > 0, shares.bought[part]
            dark = shares.other_power[part] >= lift_cost * depth * (1 - 1e-9)
            darkened = (1 - bought) * (wet & dark)
            lit = np.count_nonzero(wet) - darkened.sum()
            growth += (bought @ wet - t * lit) / self.level - subsidy * lit
            growth -= price * (darkened @ lift_cost)
        return float(growth) / self.rate_unit

    def _choose(self, prices: Array, part: slice) -> tuple[Mask, Array, Array]:
        """Whether to buy each state, and the lift and rate with which to leave it unheard."""
        t, price, subsidy = self.in_state_units(prices)
        net_cost = price * self.vessel.lift_cost[part] - subsidy
        floor = unheard_floor(t, net_cost, self.floor[part], self.level)
        rate = np.log(self.level / floor)
        lift = floor - self.floor[part]
        reward = (1 - t) * self.bought_rate[part] + t * rate
        bought = reward > net_cost * (self.bought_lift[part] - lift)
        return bought & self.audible[part], lift, rate

    def _scaled(self, overheard: float, sent: float, spent: float, lifted: float) -> Array:
        shortfall = (min(self.needed_lift, self.lift_unit) - lifted) / self.lift_unit
        unit = self.rate_unit
        totals = np.array([overheard / unit, sent / unit, spent / self.budget - 1, shortfall])
        return totals[: 2 + self.vessel.constraints]


def cheapest_full_hearing(states: States) -> Array:
    """The least jamming under which every state is heard or dark; inf if there is none.

    Any such policy has floors at least as high as these, so its level is at least as high too.
    """
    darkening = np.maximum(full_hearing_level(states) * states.snr - 1, 0) / states.jam_gain
    return np.minimum(states.cost, darkening)


def full_hearing_level(states: States) -> float:
    """The water level if every state were bought."""
    with np.errstate(over="ignore"):
        _, level = water_fill((1 + states.jam_gain * states.cost) / states.snr, states.water)
    return np.inf if level is None else level


def unheard_floor(t: float, net_cost: Array, floor: Array, level: float) -> Array:
    """The best floor for a state left unheard: the paper's q3, or q1 where it meets the level."""
    return np.maximum(t / np.maximum(net_cost, t / level), floor)
