import numpy as np
import oracles
import pytest
from pytest import approx

import cogjam as cj


def test_units():
    assert cj.from_db([0, 30]) == approx([1, 1000])
    assert cj.to_db([0.01, 0]) == approx([-20, -np.inf])
    assert cj.from_dbm(-80) == approx(1e-11, rel=1e-12, abs=0)
    assert cj.to_dbm(10) == approx(40)
    assert type(cj.from_db(np.float32(3))) is float


def test_required_power_is_the_least_that_passes_the_printed_test(blocks):
    cost = blocks.required_power
    free, hopeless = cost == 0, np.isinf(cost)
    finite = np.where(hopeless, 1e15, cost)
    assert np.array_equal(free, oracles.heard(blocks, 0))
    assert np.array_equal(oracles.heard(blocks, finite * (1 + 1e-6)), ~hopeless)
    assert not oracles.heard(blocks, finite * (1 - 1e-6))[~free].any()


def test_paying_exactly_the_required_power_is_heard(section_vi):
    cost = section_vi.required_power
    assert not oracles.heard(section_vi, cost).all()  # the rounding that has to be allowed for
    assert section_vi.heard(cost).all()


def test_required_power_with_zero_gains_and_ties():
    channels = cj.Channels(g0=[0, 0, 1, 2, 1], g1=[0, 1, 0, 1, 1], g2=[1, 0, 1, 0, 0])
    assert channels.required_power.tolist() == [0, 0, np.inf, np.inf, 0]


def test_jamming_can_spoil_a_free_state():
    state = cj.Channels(1, 2, 0.1, loopback=1)
    assert state.heard(0)[0] and not state.heard(10)[0]


@pytest.mark.parametrize("transmitter", oracles.TRANSMITTERS)
@pytest.mark.parametrize("P", [0.01, 10, 1e4])
def test_evaluate_matches_the_plain_formulas(blocks, transmitter, P):
    q = np.random.default_rng(0).exponential(size=len(blocks))
    score = cj.evaluate(blocks, q, P=P, transmitter=transmitter)
    assert score.relative_rate == approx(oracles.relative_rate(blocks, q, P, transmitter))
    assert score.non_outage == oracles.heard(blocks, q).mean()
    assert score.eavesdropping_rate == approx(score.relative_rate * score.suspicious_rate)
    assert (score.p.mean(), score.jamming_power) == approx((P, q.mean()))


@pytest.mark.parametrize("transmitter", oracles.TRANSMITTERS)
@pytest.mark.parametrize(("g0", "P"), [([0, 0], 1), ([1, 2], 0)])
def test_a_link_that_carries_nothing_has_a_relative_rate_of_zero(transmitter, g0, P):
    channels = cj.Channels(g0, [1, 1], [1, 1])
    best = cj.maximize_relative_rate(channels, Q=1, P=P, transmitter=transmitter)
    assert (best.score.suspicious_rate, best.value, best.upper_bound) == (0, 0, 0)


def test_selecting_states_keeps_their_loopback_and_noise():
    channels = cj.Channels([4, 9], [1, 1], [1, 2], loopback=[0.1, 0.2], noise0=2, noise1=3)
    assert channels[[1]].required_power == approx([(27 - 2) / (2 - 1.8)])
