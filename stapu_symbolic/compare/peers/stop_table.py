"""A mission as a routing problem: the stops that its tasks need, and the risks between them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ...budget import Budget
from ...errors import EngineError
from ...model.mission import Mission
from ...semantics.progress import DONE, members
from ...semantics.rules import Rules
from ...team.graph import RobotGraph
from ...team.team import Team

END = 0  # the stop that stands for all places where a robot may rest

_VISIT, _PICK_UP, _DROP_OFF = (DONE,), (1, 1), (0, DONE)  # what a place does to a task's codes


class _Errand(NamedTuple):
    task: int
    role: tuple[int, ...]
    place: str


class StopTable:
    """Stop 0 is END, robot r starts at stop r + 1, and each further stop serves one open task.

    Raises EngineError, with the name of the `peer`, unless the robots are move-or-fail, the tasks
    are visits and deliveries, and the safety rule only closes places and moves.
    """

    def __init__(self, mission: Mission, peer: str) -> None:
        rules = Rules(mission)
        if not mission.is_move_or_fail:
            raise EngineError(f"{peer} cannot take actions with several outcomes.")
        if rules.verdict(rules.start) == "failed":
            raise EngineError(f"{peer} cannot take a robot that violates the rule at its start.")
        team = Team(rules, rules.start, Budget())
        if any(len(dict(graph.nodes)) < len(graph.nodes) for graph in team.graphs):
            raise EngineError(f"{peer} cannot take a safety rule that remembers earlier places.")
        nodes = [_errands(team, graph) for graph in team.graphs]
        errands = sorted(set().union(*nodes))
        first = 1 + len(mission.robots)
        self.size = first + len(errands)
        self.kinds = team.map_numbers  # by robot
        self.visits: list[list[int]] = []  # by task: the stops of which any one will do
        self.deliveries: list[tuple[int, int]] = []  # by task: the pick-up and the drop-off
        stops = defaultdict[int, list[int]](list)
        for stop, errand in enumerate(errands, first):
            stops[errand.task].append(stop)
        for task in members(rules.bits.all_done & ~rules.start.done):
            roles = [errands[stop - first].role for stop in stops[task]]
            if set(roles) == {_VISIT}:
                self.visits.append(stops[task])
            elif roles == [_DROP_OFF, _PICK_UP]:
                self.deliveries.append((stops[task][1], stops[task][0]))
            else:
                raise EngineError(
                    f"{peer} cannot take the task {mission.tasks[task].name!r}: it is no visit "
                    "or delivery between places that the robots can reach."
                )
        # By kind: the least -ln p from one stop to another; infinite where there is no way.
        self.risks = [
            _risks(graph, [None, *_starts(team, graph), *map(own.get, errands)])
            for graph, own in zip(team.graphs, nodes, strict=True)
        ]

    def probability(self, routes: Sequence[Sequence[int]]) -> float:
        """`routes` has each robot's stops, without its start and END."""
        legs = (
            self.risks[self.kinds[robot]][leg]
            for robot, route in enumerate(routes)
            for leg in pairwise([robot + 1, *route, END])
        )
        return math.exp(-math.fsum(legs))


def _errands(team: Team, graph: RobotGraph) -> dict[_Errand, int]:
    """With the node of each."""
    found = {}
    for node, ((state, _), effect) in enumerate(zip(graph.nodes, graph.effects, strict=True)):
        finished = [(task, (DONE,) * team.bits.codes[task]) for task in members(effect.finishes)]
        for task, table in (*finished, *effect.tables):
            if not team.origin.done >> task & 1:
                found[_Errand(task, table, graph.model.states[state])] = node
    return found


def _starts(team: Team, graph: RobotGraph) -> list[int | None]:
    robots = enumerate(team.origin.robots)
    return [graph.node(at) if at and team.graph_of(r) is graph else None for r, at in robots]


def _risks(graph: RobotGraph, nodes: Sequence[int | None]) -> NDArray[np.float64]:
    """`nodes` has each stop's node in this graph, if it has one."""
    arcs: dict[tuple[int, int], float] = {}
    for source, moves in enumerate(graph.moves):
        for move in moves:
            ((target, chance),) = move.outcomes
            arcs[source, target] = min(-math.log(chance), arcs.get((source, target), math.inf))
    ends = np.array(list(arcs), dtype=np.int32).reshape(-1, 2).T
    matrix = sparse.csr_array((list(arcs.values()), tuple(ends)), shape=(len(graph.nodes),) * 2)
    stops = [stop for stop, node in enumerate(nodes) if node is not None]
    own = [nodes[stop] for stop in stops]
    ways = dijkstra(matrix, indices=own)
    risks = np.full((len(nodes), len(nodes)), math.inf)
    risks[np.ix_(stops, stops)] = ways[:, own]
    risks[stops, END] = ways[:, graph.rests].min(axis=1, initial=math.inf)
    return risks
