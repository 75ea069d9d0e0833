import itertools

import numpy as np
import oracles
import pytest
from pytest import approx
from scipy.optimize import linprog

import cogjam as cj


@pytest.mark.parametrize("seed", range(20))
def test_against_every_subset_and_the_linear_program(seed):
    channels = cj.Scenario(1, 0.3, 0.5, loopback=0.02).sample(10, rng=seed)
    cost, Q = channels.required_power, 2.0 ** (seed % 7 - 2)
    cost = cost[np.isfinite(cost)]
    subsets = np.array(list(itertools.product([0, 1], repeat=cost.size)))
    relaxed = linprog(-np.ones(cost.size) / 10, A_ub=[cost / 10], b_ub=[Q], bounds=(0, 1))

    best = cj.maximize_non_outage(channels, Q=Q)
    assert best.value == subsets[subsets @ cost <= 10 * Q].sum(axis=1).max() / 10
    assert best.upper_bound == approx(-relaxed.fun)
    assert best.multiplier == approx(-relaxed.ineqlin.marginals[0])


@pytest.mark.parametrize("Q", [1e-6, 0.01, 1, 100])
def test_against_a_full_sort(blocks, Q):
    cost, best = np.sort(blocks.required_power), cj.maximize_non_outage(blocks, Q=Q)
    bought = cost[np.cumsum(cost) <= Q * cost.size]
    assert (best.value, best.threshold) == (bought.size / cost.size, bought[-1])
    assert oracles.heard(blocks, best.q).mean() == best.value
    assert best.q.mean() <= Q and best.upper_bound - best.value <= 1 / cost.size


@pytest.mark.parametrize("n", [10, 20_000])
def test_identical_states_are_split_even_when_the_budget_is_exact(n):
    channels = cj.Channels(np.full(n, 1.1), np.ones(n), np.ones(n))
    assert cj.maximize_non_outage(channels, Q=0.03).value == 0.3
