"""Problem (P2): each state's best response when the transmit power is fixed."""

import numpy as np

from .._model.checks import Array, Mask
from .._model.memory import chunks
from .mixing import Profile
from .states import States


class FixedPowerMarket:
    """The Market of Section IV. Free states need no decision, so sweeps leave them out."""

    def __init__(self, states: States) -> None:
        self.budget, self.rate_unit, self.free_rate = states.budget, 0.0, 0.0
        for part in chunks(len(states)):
            unjammed = np.log1p(states.snr[part])
            self.rate_unit += float(unjammed.sum())
            self.free_rate += float(unjammed @ (states.cost[part] == 0))

        self.undecided = np.flatnonzero(states.cost > 0)
        self.snr, self.jam_gain = states.snr[self.undecided], states.jam_gain[self.undecided]
        self.leverage, self.bought_power, self.bought_rate = np.empty((3, self.snr.size))
        self.possible = np.empty(self.snr.size, bool)
        for part in chunks(self.snr.size):
            snr, gain, cost = self.snr[part], self.jam_gain[part], states.cost[self.undecided[part]]
            self.leverage[part], self.possible[part] = 4 * gain / snr, np.isfinite(cost)
            self.bought_power[part] = np.minimum(cost, 2 * states.water)  # finite, for the sums
            self.bought_rate[part] = np.log1p(snr / (1 + gain * cost))
        # No state gets more than the whole budget, so even the strongest keeps this much.
        strongest = states.snr.argmax()
        kept = states.snr[strongest] / (1 + states.jam_gain[strongest] * states.budget)
        self.least_rate = max(self.free_rate, float(np.log1p(kept))) / self.rate_unit

    def seeds(self) -> list[Profile]:
        passive = np.array([self.free_rate / self.rate_unit, 1.0, -1.0])
        return [Profile(passive, np.zeros(self.snr.size, bool), np.zeros(self.snr.size))]

    def price_in_nats(self, prices: Array) -> float:
        return float(prices[1] * self.rate_unit / self.budget)

    def respond(self, prices: Array) -> Profile:
        price = self.price_in_nats(prices)
        bought, power = np.empty(self.snr.size, bool), np.empty(self.snr.size)
        overheard, missed, spent = self.free_rate, 0.0, 0.0
        for part in chunks(self.snr.size):
            bought[part], power[part], rate = self.choose(prices[0], price, part)
            yes = bought[part].astype(float)
            no = 1 - yes
            overheard += yes @ self.bought_rate[part]
            missed += no @ rate
            spent += yes @ self.bought_power[part] + no @ power[part]
        unit = self.rate_unit
        totals = [overheard / unit, (overheard + missed) / unit, spent / self.budget - 1]
        return Profile(np.array(totals), bought, power)

    def choose(self, t: float, price: float, part: slice) -> tuple[Mask, Array, Array]:
        """Whether to buy each state, and the power and rate with which to leave it unheard."""
        gain = self.jam_gain[part]
        # The paper's q-bar, rationalised: as printed it cancels badly at high SNR.
        noise = (2 * t / price) * gain / (1 + np.sqrt(1 + (t / price) * self.leverage[part]))
        np.maximum(noise, 1.0, out=noise)
        power = (noise - 1) / gain
        rate = np.log1p(self.snr[part] / noise)
        reward = (1 - t) * self.bought_rate[part] + t * rate
        bought = reward > price * (self.bought_power[part] - power)
        return bought & self.possible[part], power, rate
