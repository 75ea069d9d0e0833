"""The three benchmark schemes of Section VI. Each returns one jamming power per state."""

import numpy as np

from ._model import checks
from ._model.channels import Channels, check_channels
from ._model.checks import Array
from ._solvers.budget import trim

__all__ = ["constant", "on_off", "passive"]


def passive(channels: Channels) -> Array:
    """Never jam."""
    check_channels(channels)
    return np.zeros(len(channels))


def constant(channels: Channels, *, Q: float) -> Array:
    """Jam every state with the power `Q`."""
    check_channels(channels)
    Q = checks.number("Q", Q)
    return trim(np.full(len(channels), Q), Q)


def on_off(channels: Channels, *, Q: float) -> Array:
    """Leave the free states alone, and share the budget equally among the others.

    >>> on_off(Channels(g0=[1, 4, 2], g1=[2, 1, 1], g2=[1, 1, 1]), Q=2)
    array([0., 3., 3.])
    """
    check_channels(channels)
    Q = checks.number("Q", Q)
    jammed = channels.required_power > 0
    return trim(np.where(jammed, Q * len(channels) / max(int(jammed.sum()), 1), 0.0), Q)
