from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

import cogjam as cj

SCHEMES = "optimal", "on-off", "constant", "passive"


def missed(u):
    """Section VI's share of states dearer than u, by quadrature over the jamming link's fade."""

    def given(log_fade):
        fade = np.exp(log_fade)
        return fade * np.exp(-fade) / (1.1 + 0.01 * u * fade)

    return integrate.quad(given, -60, 5, epsabs=0, epsrel=1e-12, limit=200)[0]


@pytest.mark.parametrize("Q_db", range(-30, 41, 5))
def test_against_quadrature(Q_db):
    scenario, Q = cj.scenarios.normalized(), cj.from_db(Q_db)
    T = cj.analytic.threshold(scenario, Q=Q)
    at_T = missed(T)
    spent, _ = integrate.quad(
        lambda y: np.exp(y) * (missed(np.exp(y)) - at_T), -25, np.log(T), epsrel=1e-9, limit=200
    )
    assert spent == approx(Q, rel=1e-7)
    values = [cj.analytic.non_outage(scenario, Q=Q, scheme=scheme) for scheme in SCHEMES]
    assert values == approx([1 - at_T, 1 - missed(1.1 * Q), 1 - missed(Q), 1 / 11], abs=1e-8)


@pytest.mark.parametrize("loopback_fading", [cj.fading.Steady(), cj.fading.Rayleigh()], ids=repr)
def test_self_interference_against_simulation(loopback_fading):
    scenario = cj.Scenario(
        2, 0.7, 0.3, 0.1, noise0=0.5, noise1=1.5, loopback_fading=loopback_fading
    )
    channels = scenario.sample(2**17, rng=0, sobol=True)
    assert cj.analytic.ceiling(scenario) == approx(
        np.isfinite(channels.required_power).mean(), abs=1e-3
    )
    for Q in (0.1, 5, 300):
        optimal, on_off = (
            cj.maximize_non_outage(channels, Q=Q).q,
            cj.baselines.on_off(channels, Q=Q),
        )
        for scheme, q in zip(SCHEMES, (optimal, on_off, Q, 0), strict=True):
            exact = cj.analytic.non_outage(scenario, Q=Q, scheme=scheme)
            assert exact == approx(channels.heard(q).mean(), abs=1e-3)


@pytest.mark.parametrize(
    ("change", "Q", "expected"),
    [({}, 0, 1 / 11), ({}, 1e300, 1), ({"g0": 0}, 1, 1), ({"g1": 0}, 1, 0), ({"g2": 0}, 1, 1 / 11)],
)
def test_limits(change, Q, expected):
    scenario = replace(cj.scenarios.normalized(), **change)
    for scheme in SCHEMES[:3]:
        assert cj.analytic.non_outage(scenario, Q=Q, scheme=scheme) == approx(expected)


def test_other_fading_is_refused():
    with pytest.raises(ValueError, match="scenario must have Rayleigh"):
        cj.analytic.non_outage(cj.Scenario(1, 1, 1, fading=cj.fading.Rician(3)), Q=1)
