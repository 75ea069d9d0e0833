"""The model written out again, plainly and without the package, for the tests to compare with."""

import itertools

import numpy as np

TRANSMITTERS = ("fixed", "water-filling")


def heard(channels, q):
    """The paper's test, exactly as printed."""
    monitor = channels.g1 / (channels.loopback * q + channels.noise1)
    return monitor >= channels.g0 / (channels.g2 * q + channels.noise0)


def water_level(floor, P):
    """Along the last axis: the level is the least of those that fill the k lowest floors."""
    n = floor.shape[-1]
    filled = (n * P + np.cumsum(np.sort(floor), axis=-1)) / np.arange(1, n + 1)
    return filled.min(axis=-1, keepdims=True)


def relative_rate(channels, q, P, transmitter):
    """`q` is one policy, or one policy a row."""
    floor = (channels.g2 * q + channels.noise0) / channels.g0
    p = P if transmitter == "fixed" else np.maximum(water_level(floor, P) - floor, 0)
    rate = np.log2(1 + p / floor)
    return (rate * heard(channels, q)).sum(axis=-1) / rate.sum(axis=-1)


def policies(channels, Q, points):
    """A grid of policies within the budget. It has the powers at which the value jumps."""
    total = len(channels) * Q
    axes = [
        np.append(np.linspace(0, total, points), min(cost * (1 + 1e-9), total))
        for cost in channels.required_power
    ]
    grid = np.array(list(itertools.product(*axes)))
    grid = grid[grid.sum(axis=1) <= total]
    left = (total - grid.sum(axis=1))[:, None]
    return np.vstack([grid, *(grid + left * one for one in np.eye(len(channels)))])
