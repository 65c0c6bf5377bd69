"""Routes that reach the team value, for move-or-fail robots.

Any move that keeps the value may circle for ever. So a route is built leg by leg: each is the
shortest value-keeping way to a change in the tasks that cannot be undone, or to the switch.
"""

import heapq
import itertools
from collections.abc import Callable
from enum import Enum, auto

from ....team.graph import Move, RobotGraph
from ..team_values import TeamValues
from .paths import KEPT, Length, PathTree, Route

Trees = Callable[[RobotGraph, int], PathTree]

# Taking the safest leg first gets more done before a failure, but searches all that is free of
# risk for every leg. On a map with more nodes than this, the cheapest leg comes first.
_SMALL_MAP = 400


class Sharing(Enum):
    """How much a robot does of the work that it could leave to a later robot at no loss."""

    NEAREST = auto()  # what is nearer to it than to them, so that all finish soon
    RISK_FREE = auto()  # the same without risk: risk is wasted when another fails and plans change
    ALL = auto()


def find_routes(values: TeamValues, sharing: Sharing, trees: Trees) -> list[Route]:
    """One route for each turn."""
    routes, done = [], values.start.done
    for turn in range(len(values.turns)):
        walker = _Walker(values, turn, done, sharing, trees)
        routes.append(walker.walk())
        done = walker.progress & values.team.bits.all_done
    return routes


class _Walker:
    def __init__(
        self, values: TeamValues, turn: int, done: int, sharing: Sharing, trees: Trees
    ) -> None:
        self._team_values, self._turn, self._sharing, self._trees = values, turn, sharing, trees
        self._bits = values.team.bits
        _, self._regions, self._node, codes, self._values = values.turns[turn]
        self._graph = self._regions.graph
        self._safest_first = len(self._graph.nodes) <= _SMALL_MAP
        self.progress = self._bits.with_done(codes, done)
        self._value = values.value(values.entry(turn, done))

    def walk(self) -> Route:
        route: Route = []
        while True:
            done, due = self.progress & self._bits.all_done, self._value * KEPT
            switch = self._team_values.value(self._team_values.entry(self._turn + 1, done), due)
            may_stop = self._graph.rests[self._node] and switch >= due
            if may_stop and done == self._bits.all_done:
                return route
            leg = self._take_leg(switch, may_stop)
            if leg is None:
                assert may_stop, "a state with a value has a way to keep it"
                return route
            route += leg

    def _take_leg(self, switch: float, may_stop: bool) -> Route | None:
        graph, order = self._graph, itertools.count()
        last: dict[tuple[int, int], tuple[tuple[int, int], Move] | None] = {}
        queue: list[tuple[Length, int, int, int, float, tuple[tuple[int, int], Move] | None]]
        queue = [(Length(), next(order), self._node, self.progress, self._value, None)]
        while queue:
            so_far, _, node, progress, value, arrival = heapq.heappop(queue)
            if (node, progress) in last:
                continue
            last[node, progress] = arrival
            advanced = self._regions.dominance.is_irreversible(self.progress, progress)
            if may_stop and so_far.risk and self._sharing is Sharing.RISK_FREE:
                return None
            if (
                may_stop
                and advanced
                and not (self._sharing is Sharing.ALL or self._is_nearest(node))
            ):
                continue
            if advanced or (not may_stop and graph.rests[node] and switch >= value * KEPT):
                self._node, self.progress, self._value = node, progress, value
                leg = []
                while arrival:
                    leg.append(arrival[1])
                    arrival = last[arrival[0]]
                return leg[::-1]
            for move in graph.moves[node]:
                ((target, chance),) = move.outcomes
                after = self._bits.apply(graph.effects[target], progress)
                due = value * KEPT / chance
                if due > 1 or (target, after) in last:
                    continue
                if (worth := self._values.value(target, after, due)) >= due:
                    step = target, after, worth, ((node, progress), move)
                    heapq.heappush(queue, (self._extend(so_far, move), next(order), *step))
        return None

    def _extend(self, so_far: Length, move: Move) -> Length:
        length = so_far.plus(move)
        return length if self._safest_first else length._replace(risk=0)

    def _is_nearest(self, node: int) -> bool:
        own, *later = (
            self._trees(self._graph, turn.node).lengths.get(node)
            for turn in self._team_values.turns[self._turn :]
            if turn.regions is self._regions
        )
        return all(other is None or (own is not None and own <= other) for other in later)
