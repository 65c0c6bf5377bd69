"""Finds the sets of landmarks that a fractional solution enters less than once.

What enters a set also leaves it, so these are the cuts below 2 in the undirected flow. They are
found by contraction: Padberg and Rinaldi's test (1990) where it applies, and otherwise a phase of
Stoer and Wagner's algorithm (1997). Both keep a minimum cut.
"""

import heapq
from collections.abc import Iterator, Mapping

from ...budget import Budget

_SHORT_OF_TWO = 2 - 1e-4
_ROUNDING = 1e-9

Adjacency = dict[int, dict[int, float]]


def subtours(
    flow: Mapping[tuple[int, int], float], landmarks: int, budget: Budget
) -> Iterator[frozenset[int]]:
    """`flow` is by edge. The number `landmarks` stands for all starts and all places to rest."""
    near: Adjacency = {vertex: {} for vertex in range(landmarks + 1)}
    for (first, second), amount in flow.items():
        first, second = min(first, landmarks), min(second, landmarks)
        if first != second:
            near[first][second] = near[second][first] = near[first].get(second, 0.0) + amount
    inside = {vertex: [vertex] for vertex in near}
    pending = list(range(landmarks))
    while len(near) > 2:
        pair = _heavy_edge(near, pending, landmarks)
        if pair is None:
            budget.check()
            pair = _last_two(near, landmarks)
        merged, kept = sorted(pair)
        _contract(near, merged, kept)
        inside[kept] += inside.pop(merged)
        pending += [kept, *near[kept]]
        if kept != landmarks and sum(near[kept].values()) < _SHORT_OF_TWO:
            yield frozenset(inside[kept])
            if not near[kept]:
                del near[kept]


def _heavy_edge(near: Adjacency, pending: list[int], depot: int) -> tuple[int, int] | None:
    """An edge between landmarks that carries half of all that one of its ends does."""
    while pending:
        vertex = pending.pop()
        if vertex in near and vertex != depot:
            half = sum(near[vertex].values()) / 2 - _ROUNDING
            for other, amount in near[vertex].items():
                if amount >= half and other != depot:
                    return vertex, other
    return None


def _last_two(near: Adjacency, depot: int) -> tuple[int, int]:
    """Of a maximum-adjacency order. No cut between them is less than that round the last."""
    attachment = dict.fromkeys(near, 0.0)
    queue = sorted((0.0, vertex) for vertex in near if vertex != depot)
    heapq.heappush(queue, (-1.0, depot))
    order = []
    while queue:
        _, vertex = heapq.heappop(queue)
        if attachment.pop(vertex, None) is not None:
            order.append(vertex)
            for other, amount in near[vertex].items():
                if other in attachment:
                    attachment[other] += amount
                    heapq.heappush(queue, (-attachment[other], other))
    return order[-2], order[-1]


def _contract(near: Adjacency, merged: int, kept: int) -> None:
    for other, amount in near.pop(merged).items():
        del near[other][merged]
        if other != kept:
            near[kept][other] = near[other][kept] = near[kept].get(other, 0.0) + amount
