"""The numbers behind the figures. Points are cached, because sliders come back to them."""

from functools import lru_cache
from typing import NamedTuple

from .. import baselines, scenarios
from .._model.channels import Channels
from .._model.checks import Array
from .._model.rates import Transmitter, evaluate
from .._model.units import from_db, from_dbm
from .._online import jam_online
from .._solvers.non_outage import maximize_non_outage
from .._solvers.relative_rate import RateSolution, maximize_relative_rate
from ..scenarios import Scenario
from ._explorer import Sampling

SCHEMES = {"optimal": "Optimal", "on-off": "On-off", "constant": "Constant", "passive": "Passive"}
point_cache = lru_cache(maxsize=4096)


class Rates(NamedTuple):
    relative: float
    suspicious: float
    eavesdropping: float


@lru_cache(maxsize=4)
def states(scenario: Scenario, sampling: Sampling) -> Channels:
    return scenario.sample(sampling.states, sampling.seed, sobol=True)


@lru_cache(maxsize=4)
def blocks(scenario: Scenario, sampling: Sampling) -> Channels:
    return scenario.sample(sampling.blocks, sampling.seed)


@point_cache
def colocated(si_db: float) -> Scenario:
    """Section VII at an SI level, which is minus the cancellation."""
    return scenarios.colocated(sic_db=-si_db)


@point_cache
def separated(si_db: float) -> Scenario:
    return scenarios.separated(sic_db=-si_db)


@point_cache
def normalized(si_db: float = float("-inf")) -> Scenario:
    return scenarios.normalized(loopback=from_db(si_db))


def benchmarks(channels: Channels, Q: float) -> dict[str, Array]:
    return {
        "on-off": baselines.on_off(channels, Q=Q),
        "constant": baselines.constant(channels, Q=Q),
        "passive": baselines.passive(channels),
    }


def non_outage_on(channels: Channels, Q: float) -> dict[str, float]:
    heard = {name: float(channels.heard(q).mean()) for name, q in benchmarks(channels, Q).items()}
    return {"optimal": maximize_non_outage(channels, Q=Q).value} | heard


@point_cache
def non_outage(scenario: Scenario, sampling: Sampling, Q: float) -> dict[str, float]:
    return non_outage_on(states(scenario, sampling), Q)


@point_cache
def non_outage_over_time(scenario: Scenario, sampling: Sampling, Q_dbm: float) -> dict[str, float]:
    channels, Q = blocks(scenario, sampling), from_dbm(Q_dbm)
    return non_outage_on(channels, Q) | {"online": jam_online(channels, Q=Q).value}


@point_cache
def optimum_over_time(scenario: Scenario, sampling: Sampling, Q_dbm: float) -> float:
    return maximize_non_outage(blocks(scenario, sampling), Q=from_dbm(Q_dbm)).value


def best_rate(
    scenario: Scenario, sampling: Sampling, Q: float, P: float, transmitter: Transmitter
) -> RateSolution:
    return maximize_relative_rate(
        states(scenario, sampling), Q=Q, P=P, transmitter=transmitter, tolerance=sampling.tolerance
    )


@point_cache
def rates(
    scenario: Scenario, sampling: Sampling, Q: float, P: float, transmitter: Transmitter
) -> dict[str, Rates]:
    channels = states(scenario, sampling)
    scores = {"optimal": best_rate(scenario, sampling, Q, P, transmitter).score}
    for name, q in benchmarks(channels, Q).items():
        scores[name] = evaluate(channels, q, P=P, transmitter=transmitter)
    return {
        name: Rates(score.relative_rate, score.suspicious_rate, score.eavesdropping_rate)
        for name, score in scores.items()
    }
