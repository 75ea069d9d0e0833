"""The paper's own algorithms, to be read beside its text. They keep their iterates.

They follow the printed steps, with the corrections that the book lists, and need positive gains.
For results, use :func:`cogjam.maximize_non_outage` and :func:`cogjam.maximize_relative_rate`,
which are far faster and carry a bound.
"""

from ._algorithms import (
    Run,
    algorithm_1,
    beta_feasibility,
    lowest_beta,
    solve_p1,
    solve_p2,
    solve_p3,
    water_filling_feasibility,
)
from ._ellipsoid import Ellipsoid, Feasibility
from ._responses import candidates_p3, response_p1, response_p2, response_p3

__all__ = [
    "Ellipsoid",
    "Feasibility",
    "Run",
    "algorithm_1",
    "beta_feasibility",
    "candidates_p3",
    "lowest_beta",
    "response_p1",
    "response_p2",
    "response_p3",
    "solve_p1",
    "solve_p2",
    "solve_p3",
    "water_filling_feasibility",
]
