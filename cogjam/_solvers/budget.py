"""Keep floating-point rounding from costing a state or breaking the budget."""

from .._model.checks import Array

# Purchases are overpaid by this share, so that they also pass a plain `gamma1 >= gamma0`.
HEADROOM = 1e-10
# A bill this far over the budget is a rounding error. Trimming it is within SINR_TOLERANCE.
ROUNDING = 1e-13


def trim(q: Array, Q: float) -> Array:
    """Scale away an overspend of a few rounding errors, so that `q.mean() <= Q` exactly."""
    while (spent := q.mean()) > Q:
        q = q * min(Q / spent, 1 - 2e-16)
    return q


def with_headroom(q: Array, Q: float) -> Array:
    """Add the headroom, or as much of it as the budget allows."""
    return trim(q * (1 + HEADROOM), Q)
