"""Routes of move-or-fail robots, and the best ways between two nodes."""

import heapq
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ....team.graph import Move, RobotGraph

Route = list[Move]

# A move keeps a value if it loses no more than this share, which allows for rounding.
KEPT = 1 - 1e-12


class Length(NamedTuple):
    """Safer is shorter, then cheaper, then fewer steps."""

    risk: int = 0
    cost: float = 0.0
    steps: int = 0

    def plus(self, move: Move) -> "Length":
        return Length(self.risk + _risk(move.outcomes[0][1]), self.cost + move.cost, self.steps + 1)


@lru_cache(maxsize=4096)
def _risk(chance: float) -> int:
    """In fixed point, so that equal risks taken in any order are equal."""
    return round(-math.log(chance) * 2**48)


def target(move: Move) -> int:
    return move.outcomes[0][0]


def length(moves: Sequence[Move]) -> Length:
    risk = sum(_risk(move.outcomes[0][1]) for move in moves)
    return Length(risk, math.fsum(move.cost for move in moves), len(moves))


class PathTree:
    """The shortest ways from one node, whatever they do to the tasks."""

    def __init__(self, graph: RobotGraph, source: int) -> None:
        self.lengths: dict[int, Length] = {}  # nearest first
        self._last: dict[int, tuple[int, Move]] = {}
        queue = [(Length(), source, -1, -1)]
        while queue:
            so_far, node, previous, number = heapq.heappop(queue)
            if node in self.lengths:
                continue
            self.lengths[node] = so_far
            if node != source:
                self._last[node] = previous, graph.moves[previous][number]
            for number, move in enumerate(graph.moves[node]):
                if target(move) not in self.lengths:
                    heapq.heappush(queue, (so_far.plus(move), target(move), node, number))

    def route_to(self, node: int) -> Route:
        route = []
        while node in self._last:
            node, move = self._last[node]
            route.append(move)
        return route[::-1]
