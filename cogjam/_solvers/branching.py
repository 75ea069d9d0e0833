"""Repair rounding where single states matter: few states, or a few that dominate."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from .._model.checks import Array
from .relaxation import Relaxation
from .states import NEGLIGIBLE, States

MAX_SPLITS = 100
MAX_WORK = 10**6  # splits times states


@dataclass(order=True)
class _Node:
    priority: float
    states: States = field(compare=False)
    paid: Array = field(compare=False)
    relaxed: Relaxation = field(compare=False)
    bounds_count: bool = field(compare=False)  # False below a split that skips some policies


def branch(
    states: States,
    root: Relaxation,
    value: float,
    relax: Callable[[States], Relaxation],
    score: Callable[[Array], float],
    gap: float,
) -> tuple[Array, Callable[[], float]]:
    """Decide split states both ways, best first; return the best powers and their bound."""
    q, bounds = root.q, []
    queue = [_Node(-root.value, states, np.zeros(len(states)), root, True)]
    for _ in range(max(4, min(MAX_SPLITS, MAX_WORK // len(states)))):
        if not queue or queue[0].relaxed.value <= value + gap:
            break
        node = heapq.heappop(queue)
        state = int(node.relaxed.stake.argmax())
        cost, exhaustive, children = node.states.cost[state], False, []
        if node.relaxed.stake[state] > 0 and 0 < cost < np.inf:
            exhaustive = True
            children = [(node.states.banning(state), 0.0), (node.states.buying(state), cost)]
        elif node.relaxed.stake[state] > 0 and node.states.jam_gain[state] > NEGLIGIBLE:
            # A free state, split between being heard and being darkened.
            children = [(node.states.banning(state), 0.0), (node.states.sparing(state), 0.0)]
        if node.bounds_count and not exhaustive:
            bounds.append(node.relaxed.bound)
        for child, payment in children:
            child, paid = child.without_unaffordable(), node.paid.copy()
            paid[state] += payment
            relaxed = relax(child)
            if (achieved := score(paid + relaxed.q)) > value:
                q, value = paid + relaxed.q, achieved
            counts = node.bounds_count and exhaustive
            heapq.heappush(queue, _Node(-relaxed.value, child, paid, relaxed, counts))
    bounds += [node.relaxed.bound for node in queue if node.bounds_count]
    return q, partial(_worst, bounds)


def _worst(bounds: list[Callable[[], float]]) -> float:
    return max(bound() for bound in bounds)
