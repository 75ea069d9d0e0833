"""Turn a time-share of profiles into one power per state."""

from dataclasses import dataclass

import numpy as np

from .._model.checks import Array, Mask
from .._model.memory import chunks
from .budget import HEADROOM, ROUNDING
from .mixing import Mix


@dataclass(frozen=True)
class Shares:
    """A time-share, state by state."""

    bought: Array  # share of the time that the state is bought
    bought_power: Array
    other_power: Array  # for the rest of the time; the Lagrangian is concave there, so averaged

    @classmethod
    def of(cls, mix: Mix, bought_power: Array) -> "Shares":
        bought, other_power = np.empty_like(bought_power), np.empty_like(bought_power)
        whole = sum(share for share, _ in mix.parts)
        for part in chunks(bought.size):
            left, spent = np.zeros((2, bought[part].size))
            for share, profile in mix.parts:
                weight = share * ~profile.bought[part]
                left += weight
                spent += weight * profile.power[part]
            bought[part], other_power[part] = 1 - left / whole, spent / np.maximum(left, 1e-300)
        return cls(bought, bought_power, other_power)

    def round(self, budget: float, order: Array) -> tuple[Array, Array]:
        """Return powers within the budget, and the power at stake in each split state.

        States with equal shares pool their part of the budget and take turns by `order`, so that
        like makes up for like. This is what divides a group of tied states.
        """
        whole = self.bought == 1
        q, stake = np.where(whole, self.bought_power, self.other_power), np.zeros(whole.size)
        split = np.flatnonzero(~whole & (self.bought > 0))
        split = split[np.argsort(order[split], kind="stable")]
        for share in np.unique(self.bought[split]):
            group = split[self.bought[split] == share]
            bought, other = self.bought_power[group], q[group]
            stake[group] = np.abs(bought - other)
            q[group] = _take_turns(bought, other, share)
        return _leave_headroom(q, q == self.bought_power, budget), stake


def _take_turns(bought: Array, other: Array, share: float) -> Array:
    """Each state pays its allowance into a pool, and takes its dearer power if that covers it."""
    cheap, dear = np.minimum(bought, other), np.maximum(bought, other)
    allowance = share * bought + (1 - share) * other - cheap
    pool, taken = 0.0, []
    for extra, paid_in in zip((dear - cheap).tolist(), allowance.tolist(), strict=True):
        pool += paid_in
        taken.append(extra <= pool + ROUNDING * extra)
        pool -= extra * taken[-1]
    q = np.where(taken, dear, cheap)
    if not all(taken):
        q[np.flatnonzero(~np.array(taken))[-1]] += max(pool, 0.0)
    return q


def _leave_headroom(q: Array, fixed: Mask, budget: float) -> Array:
    """Take the purchases' headroom, and any error of the mix, from the powers that can bend."""
    excess = q.sum() - budget * (1 - 2 * HEADROOM)
    flexible = q * ~fixed
    if excess > 0 and (available := flexible.sum()) > 0:
        flexible *= min(excess / available, 1.0)
        q -= flexible
    while q.sum() > budget * (1 + ROUNDING):
        q[q.argmax()] = 0.0
    return q
