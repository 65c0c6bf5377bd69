"""The moves that a takeover may rely on: those that get the robot there, or make it fail."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from ...logic.formula import Op
from ...markov.search import BestFirst
from ...policy.plan import Part, Step
from ...semantics.progress import members
from ...semantics.rules import Rules
from ...team.graph import Move, RobotGraph
from ...team.team import Team

_KEPT_TREES = 256  # bounds the memory of a long run

Length = tuple[float, float]  # a risk, -ln p, and then a cost to break ties


class SureMove(NamedTuple):
    """A *hop*: it has one successor besides failure. If it may slip, it is tried until it works."""

    action: int | None  # None: wait
    target: int  # a node
    risk: float
    cost: float
    slips: bool  # it may leave the robot where it was


class Roads:
    """The hops of one kind of robot, less those after which no hops lead to a place of rest."""

    def __init__(self, graph: RobotGraph, may_slip: bool) -> None:
        self.graph = graph
        self._trees: dict[int, tuple[BestFirst[int, Length, SureMove], list[float]]] = {}
        self.hops = [
            [hop for move in moves if (hop := _hop(graph, node, move, may_slip))]
            for node, moves in enumerate(graph.moves)
        ]
        self.home_risks = [0.0] * len(graph.nodes)  # of the safest way to a place of rest
        self._homeward: dict[int, SureMove] = {}
        if not all(graph.rests):
            self._find_ways_home()

    @cached_property
    def node_at(self) -> dict[int, int]:
        """For each state that has one, a node from which hops lead to a place of rest."""
        nodes = reversed(list(enumerate(self.graph.nodes)))
        return {state: node for node, (state, _) in nodes if self.home_risks[node] < math.inf}

    @cached_property
    def doable(self) -> int:
        """Leaves out tasks that no label of this graph advances."""
        tasks = 0
        for effect in self.graph.effects:
            tasks |= effect.finishes
            for task, _ in effect.tables:
                tasks |= 1 << task
        return tasks

    def risks_from(self, source: int) -> list[float]:
        """By node, of the safest path."""
        return self._tree(source)[1]

    def path(self, source: int, target: int) -> list[SureMove]:
        """The safest one. There must be one."""
        return [hop for _, hop in self._tree(source)[0].path_to(target)]

    def path_to_nearest(self, source: int, is_goal: Callable[[int], bool]) -> list[SureMove] | None:
        search = self._search(source)
        for node, (risk, cost) in search:
            if is_goal(node):
                return [hop for _, hop in search.path_to(node)]
            for hop in self.hops[node]:
                search.offer(hop.target, (risk + hop.risk, cost + hop.cost), hop)
        return None

    def path_home(self, node: int) -> list[SureMove]:
        """The safest path to a place of rest. There must be one."""
        path = []
        while not self.graph.rests[node]:
            path.append(self._homeward[node])
            node = path[-1].target
        return path

    def part(self, node: int, hops: list[SureMove], tasks: int) -> Part:
        """The steps that take these hops from the node, and so do these tasks."""
        steps = []
        for number, hop in enumerate(hops):
            successors = (number + 1, number) if hop.slips else (number + 1,)
            steps.append(Step(self.graph.nodes[node][0], hop.action, successors))
            node = hop.target
        return Part((*steps, Step(self.graph.nodes[node][0], done=tasks)))

    def _search(self, source: int) -> BestFirst[int, Length, SureMove]:
        search = BestFirst[int, Length, SureMove](self.graph.budget)
        search.start(source, (0.0, 0.0))
        return search

    def _tree(self, source: int) -> tuple[BestFirst[int, Length, SureMove], list[float]]:
        if source not in self._trees:
            search, risks = self._search(source), [math.inf] * len(self.hops)
            for node, (risk, cost) in search:
                risks[node] = risk
                for hop in self.hops[node]:
                    if risks[hop.target] == math.inf:
                        search.offer(hop.target, (risk + hop.risk, cost + hop.cost), hop)
            if len(self._trees) >= _KEPT_TREES:
                del self._trees[next(iter(self._trees))]
            self._trees[source] = search, risks
        return self._trees[source]

    def _find_ways_home(self) -> None:
        arriving: list[list[tuple[int, SureMove]]] = [[] for _ in self.hops]
        search = BestFirst[int, Length, SureMove](self.graph.budget)
        for node, hops in enumerate(self.hops):
            for hop in hops:
                arriving[hop.target].append((node, hop))
            if self.graph.rests[node]:
                search.start(node, (0.0, 0.0))
        risks = self.home_risks = [math.inf] * len(self.hops)
        for node, (risk, cost) in search:
            risks[node] = risk
            if found := search.settled[node]:
                self._homeward[node] = found[1]
            for source, hop in arriving[node]:
                search.offer(source, (risk + hop.risk, cost + hop.cost), hop)
        if math.inf in risks:
            self.hops = [[h for h in hops if risks[h.target] < math.inf] for hops in self.hops]


def team_roads(team: Team) -> list[Roads]:
    """By robot. Robots of one kind share theirs."""
    may_slip = not _counts_steps(team.rules)
    roads = [Roads(graph, may_slip) for graph in team.graphs]
    return [roads[number] for number in team.map_numbers]


def _counts_steps(rules: Rules) -> bool:
    """Whether a task might tell a label that is read twice from one that is read once."""
    formulas = [rules.mission.tasks[task].formula for task in members(rules.bits.coded)]
    return any(f.has_step_bounds or Op.NEXT in {p.op for p in f.parts()} for f in formulas)


def _hop(graph: RobotGraph, node: int, move: Move, may_slip: bool) -> SureMove | None:
    if move.action is not None:
        action = graph.model.actions[graph.nodes[node][0]][move.action]
        if len(action.outcomes) > len(move.outcomes):
            return None  # it may break the safety rule
    onward = move.outcomes
    if len(onward) == 2 and may_slip:
        onward = tuple(outcome for outcome in onward if outcome[0] != node)
    if len(onward) > 1:
        return None
    target, chance = onward[0]
    risk = math.log1p(move.lost / chance)
    return SureMove(move.action, target, risk, move.cost, len(move.outcomes) > 1)
