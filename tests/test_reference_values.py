"""Values from an independent implementation: by quadrature, or by Sobol points good to 3e-4."""

import numpy as np
import pytest
from pytest import approx

import cogjam as cj

# Q (dB): optimal, threshold, on-off, constant
NON_OUTAGE = {
    0: (0.208625, 18.5318, 0.099823, 0.099027),
    10: (0.406557, 81.6246, 0.167606, 0.161582),
    20: (0.750567, 643.703, 0.457866, 0.441252),
    30: (0.983005, 29670.2, 0.816851, 0.806091),
}
# At P = 20 dB: optimal, on-off, constant, passive
RELATIVE_RATE = {
    ("fixed", 0): (0.1234, 0.0500, 0.0479, 0.0432),
    ("fixed", 10): (0.2644, 0.0995, 0.0851, 0.0432),
    ("fixed", 20): (0.6165, 0.3181, 0.2722, 0.0432),
    ("fixed", 30): (0.9821, 0.6535, 0.5826, 0.0432),
    ("water-filling", 0): (0.1189, 0.0463, 0.0440, 0.0396),
    ("water-filling", 10): (0.2578, 0.0940, 0.0782, 0.0396),
    ("water-filling", 20): (0.6105, 0.2999, 0.2507, 0.0396),
    ("water-filling", 30): (0.9882, 0.6250, 0.5477, 0.0396),
}
# Q (dBm): co-located without SI, optimal, on-off, constant, passive; separate optimal, passive
SECTION_VII = {
    20: (0.4135, 0.4082, 0.2802, 0.2754, 0.2612, 0.5790, 0.4171),
    30: (0.6347, 0.6077, 0.3927, 0.3672, 0.2612, 0.7831, 0.4171),
    40: (0.9129, 0.7823, 0.6423, 0.6109, 0.2612, 0.9715, 0.4171),
}
SCHEMES = "optimal", "on-off", "constant", "passive"


def baselines(channels, Q):
    return [
        cj.baselines.on_off(channels, Q=Q),
        cj.baselines.constant(channels, Q=Q),
        cj.baselines.passive(channels),
    ]


def simulated(channels, Q):
    policies = cj.maximize_non_outage(channels, Q=Q).q, *baselines(channels, Q)
    return [cj.evaluate(channels, q).non_outage for q in policies]


def exact(scenario, Q):
    return [cj.analytic.non_outage(scenario, Q=Q, scheme=scheme) for scheme in SCHEMES]


@pytest.mark.parametrize("Q_db", NON_OUTAGE)
def test_non_outage(section_vi, Q_db):
    optimal, threshold, on_off, constant = NON_OUTAGE[Q_db]
    expected, Q = [optimal, on_off, constant, 1 / 11], cj.from_db(Q_db)
    assert simulated(section_vi, Q) == approx(expected, abs=1e-3)
    assert exact(cj.scenarios.normalized(), Q) == approx(expected, abs=1e-6)
    assert cj.analytic.threshold(cj.scenarios.normalized(), Q=Q) == approx(threshold, rel=1e-5)


@pytest.mark.parametrize(("transmitter", "Q_db"), RELATIVE_RATE)
def test_relative_rate(section_vi, transmitter, Q_db):
    Q, link = cj.from_db(Q_db), {"P": 100, "transmitter": transmitter}
    values = [cj.maximize_relative_rate(section_vi, Q=Q, **link).value]
    values += [cj.evaluate(section_vi, q, **link).relative_rate for q in baselines(section_vi, Q)]
    assert values == approx(RELATIVE_RATE[transmitter, Q_db], abs=1e-3)


@pytest.mark.parametrize(
    ("Q_db", "P_db", "fixed", "filling"),
    [(10, -10, 0.092, 0.0023), (10, 0, 0.115, 0.030), (20, -10, 0.439, 0.507)],
)
def test_low_transmit_power(Q_db, P_db, fixed, filling):
    # Only the best few states are lit here, so the sample must be larger.
    channels = cj.scenarios.normalized().sample(2**19, rng=0, sobol=True)
    powers = {"Q": cj.from_db(Q_db), "P": cj.from_db(P_db)}
    for transmitter, expected in (("fixed", fixed), ("water-filling", filling)):
        best = cj.maximize_relative_rate(channels, **powers, transmitter=transmitter)
        assert best.value == approx(expected, abs=1e-3)


def test_absolute_rates_and_beta(section_vi):
    for transmitter, rates in (("fixed", (3.740, 2.306)), ("water-filling", (3.756, 2.293))):
        best = cj.maximize_relative_rate(section_vi, Q=100, P=100, transmitter=transmitter)
        assert (best.score.suspicious_rate, best.score.eavesdropping_rate) == approx(rates, 3e-3)
    assert best.beta == approx(0.0124, abs=1e-4)
    assert cj.beta_range(section_vi, Q=100, P=100) == approx((0.00960, 0.01373), abs=1e-5)


@pytest.mark.parametrize("Q_dbm", SECTION_VII)
def test_section_vii(Q_dbm):
    Q = cj.from_dbm(Q_dbm)
    layouts = cj.scenarios.colocated(np.inf), cj.scenarios.colocated(), cj.scenarios.separated()
    sampled = [simulated(layout.sample(2**17, rng=0, sobol=True), Q) for layout in layouts]
    for (ideal, together, apart), error in (
        (sampled, 1e-3),
        ([exact(s, Q) for s in layouts], 3e-4),
    ):
        assert [ideal[0], *together, apart[0], apart[3]] == approx(SECTION_VII[Q_dbm], abs=error)


def test_self_interference():
    scenario = cj.scenarios.colocated()
    channels = scenario.sample(2**17, rng=0, sobol=True)
    assert cj.analytic.ceiling(scenario) == approx(0.789, abs=5e-4)
    assert cj.maximize_non_outage(channels, Q=1).threshold == approx(9.6, abs=0.05)
    for transmitter, expected in (("fixed", 0.431), ("water-filling", 0.402)):
        best = cj.maximize_relative_rate(channels, Q=1, P=10, transmitter=transmitter)
        assert best.value == approx(expected, abs=1e-3)
