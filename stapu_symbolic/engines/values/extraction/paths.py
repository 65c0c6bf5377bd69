"""Routes of move-or-fail robots, and the best ways between two nodes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ....markov.precision import risk_of
from ....markov.search import BestFirst
from ....team.graph import Move, RobotGraph

Route = list[Move]


class Length(NamedTuple):
    """Safer is shorter, then cheaper, then fewer steps."""

    risk: int = 0
    cost: float = 0.0
    steps: int = 0

    def plus(self, move: Move) -> "Length":
        risk = self.risk + risk_of(move.outcomes[0][1])
        return Length(risk, self.cost + move.cost, self.steps + 1)


def target(move: Move) -> int:
    return move.outcomes[0][0]


def length(moves: Sequence[Move]) -> Length:
    risk = sum(risk_of(move.outcomes[0][1]) for move in moves)
    return Length(risk, math.fsum(move.cost for move in moves), len(moves))


def expected_cost(routes: Sequence[Route]) -> float:
    """In the team MDP, where the routes are taken one after another and a failure ends them all."""
    cost, alive = 0.0, 1.0
    for route in routes:
        for move in route:
            cost += alive * move.cost
            alive *= move.outcomes[0][1]
    return cost


class PathTree:
    """The shortest ways from one node, whatever they do to the tasks."""

    def __init__(self, graph: RobotGraph, source: int) -> None:
        self.lengths: dict[int, Length] = {}  # nearest first
        # Equal lengths are ranked by the node and then by the one before it.
        self._search = search = BestFirst[int, tuple[Length, int, int], Move](graph.budget)
        search.start(source, (Length(), source, source))
        for node, (so_far, _, _) in search:
            self.lengths[node] = so_far
            for move in graph.moves[node]:
                if (onward := target(move)) not in self.lengths:
                    search.offer(onward, (so_far.plus(move), onward, node), move)

    def route_to(self, node: int) -> Route:
        return [move for _, move in self._search.path_to(node)]
