"""The rate problems' view of the fading states, free of units."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .._model.channels import Channels
from .._model.checks import Array
from .budget import ROUNDING

# Below this, a link or a jammer counts as having no gain at all.
NEGLIGIBLE = 1e-100
PILOT_SIZE = 4096
# Up to this many states, a pilot sample saves little.
PILOT_FROM = 8 * PILOT_SIZE


@dataclass(frozen=True)
class States:
    """States that can carry a rate, with jamming in units of Q and transmit power in units of P."""

    index: NDArray[np.intp]  # position in the caller's channels
    snr: Array  # at the receiver, unjammed, at unit transmit power
    jam_gain: Array  # interference over noise at the receiver, per unit of jamming
    cost: Array  # required power; the only trace of the monitor's own link
    budget: float  # total jamming power
    water: float  # total transmit power

    @classmethod
    def of(cls, channels: Channels, Q: float, P: float) -> "States":
        n = len(channels)
        snr = channels.g0 / channels.noise0 * P
        jam_gain = np.maximum(channels.g2 / channels.noise0 * Q, NEGLIGIBLE)
        with np.errstate(over="ignore"):
            cost = channels.required_power / max(Q, np.finfo(float).tiny)
        states = cls(np.arange(n), snr, jam_gain, cost, n, n)
        live = snr > NEGLIGIBLE
        return states if live.all() else states.select(np.flatnonzero(live))

    def __len__(self) -> int:
        return self.snr.size

    def select(self, chosen: NDArray[np.intp]) -> "States":
        snr, jam_gain, cost = (array[chosen] for array in (self.snr, self.jam_gain, self.cost))
        return replace(self, index=self.index[chosen], snr=snr, jam_gain=jam_gain, cost=cost)

    def pilot(self) -> "States":
        """One random state from each of PILOT_SIZE stretches, so that sorted input is no trap."""
        stretch = len(self) / PILOT_SIZE
        offsets = np.arange(PILOT_SIZE) + np.random.default_rng(0).random(PILOT_SIZE)
        sample = self.select((offsets * stretch).astype(np.intp))
        return replace(sample, budget=self.budget / stretch, water=self.water / stretch)

    def without_unaffordable(self) -> "States":
        """Rule out states dearer than the whole budget, which time-sharing would buy in part."""
        reach = self.budget + ROUNDING * self.water
        cost = self.cost.copy()
        cost[np.flatnonzero(cost > reach)] = np.inf
        return replace(self, cost=cost)

    def banning(self, state: int) -> "States":
        """The same problem, with one state never bought."""
        cost = self.cost.copy()
        cost[state] = np.inf
        return replace(self, cost=cost)

    def sparing(self, state: int) -> "States":
        """The same problem, with one state never jammed."""
        jam_gain = self.jam_gain.copy()
        jam_gain[state] = NEGLIGIBLE
        return replace(self, jam_gain=jam_gain)

    def buying(self, state: int) -> "States":
        """The problem left once a state is paid for: it is free now, and its jamming is noise."""
        snr, jam_gain, cost = self.snr.copy(), self.jam_gain.copy(), self.cost.copy()
        budget = max(self.budget - cost[state], ROUNDING / 10)
        noise = 1 + jam_gain[state] * cost[state]
        snr[state] /= noise
        jam_gain[state] /= noise
        cost[state] = 0.0
        return replace(self, snr=snr, jam_gain=jam_gain, cost=cost, budget=budget)
