"""A *relief route*: the way in which a robot of some kind would do another robot's tasks."""

import itertools
import math
from typing import NamedTuple

from ...logic.formula import Formula, Op
from ...logic.steps import ANY_TIME
from ...markov.search import BestFirst
from ...policy.plan import Part
from ...semantics.progress import DONE, TaskBits, members
from ...team.graph import RobotGraph
from .roads import Length, Roads, SureMove


class Waypoint(NamedTuple):
    name: str  # of a state
    is_stop: bool  # a task advances here


class Window(NamedTuple):
    """A robot that follows a route from node `first` or before has done the task at `last`."""

    first: int
    last: int


def can_start_afresh(formula: Formula, positive: bool = True) -> bool:
    """Whether a trace that does the task still does it after any other trace, as for `F ...`.

    That is not so for `!wet U b` or `F<=9 b`, which a robot can spoil for itself.
    """
    if formula.op is Op.NOT:
        return can_start_afresh(formula.operands[0], not positive)
    if formula.op in (Op.AND, Op.OR, Op.NEXT):
        return all(can_start_afresh(operand, positive) for operand in formula.operands)
    return formula.op is (Op.EVENTUALLY if positive else Op.ALWAYS) and formula.steps == ANY_TIME


def waypoints(
    bits: TaskBits, graph: RobotGraph, part: Part, cursor: int, node: int, tasks: int
) -> list[Waypoint]:
    """One way through the part with the fewest steps, from the cursor at this node to an end."""
    before: dict[tuple[int, int], tuple[int, int] | None] = {(cursor, node): None}
    queue = [(cursor, node)]
    for at, here in queue:  # grows
        if part.steps[at].is_end:
            break
        for move in graph.moves[here]:
            for target, _ in move.outcomes if move.action == part.steps[at].action else ():
                place = part.follow(at, graph.nodes[target][0]), target
                if place[0] >= 0 and place not in before:
                    before[place] = at, here
                    queue.append(place)
    nodes, last = [here], (at, here)
    while earlier := before[last]:
        nodes.append(earlier[1])
        last = earlier
    way, progress = [], bits.all_done & ~tasks
    for here in reversed(nodes):
        after = bits.apply(graph.effects[here], progress)
        way.append(Waypoint(graph.model.states[graph.nodes[here][0]], after != progress))
        progress = after
    return way


class ReliefRoute:
    """Hops from `nodes[0]` to a place of rest, and the window of each task that they do.

    It keeps to the waypoints where the robot can, takes the safest path to the next stop where it
    cannot, and then goes on to each task that is still open. The automata judge the result.
    Every task must be one that `can_start_afresh`, so a robot's past does not matter.
    """

    def __init__(
        self, bits: TaskBits, roads: Roads, way: list[Waypoint], tasks: int, start: int | None
    ) -> None:
        """`start` is the node of the first waypoint, if that is known."""
        self.roads, self._bits = roads, bits
        self.nodes: list[int] = []
        self.hops: list[SureMove] = []
        self.windows: dict[int, Window] = {}
        self._progress = bits.all_done & ~(tasks & roads.doable)
        self._begun: dict[int, int] = {}  # by task: the node where its code last left 0
        if start is not None and roads.home_risks[start] < math.inf:
            self._enter(start)
        self._follow(way[len(self.nodes) :])
        if not self.nodes and roads.node_at:
            self._enter(min(roads.node_at.values()))
        for task in members(bits.all_done & ~self._progress if self.nodes else 0):
            self._take(self._path_that_does(task))
        if self.windows:
            last = max(window.last for window in self.windows.values())
            del self.nodes[last + 1 :], self.hops[last:]
            self.hops += roads.path_home(self.nodes[-1])
            self.nodes += [hop.target for hop in self.hops[last:]]
        self.risks = [0.0, *itertools.accumulate(hop.risk for hop in self.hops)]  # up to each node

    def _follow(self, way: list[Waypoint]) -> None:
        roads, nodes, on_the_way = self.roads, self.roads.graph.nodes, bool(self.nodes)
        for name, is_stop in way:
            state = roads.graph.model.index.get(name, -1)
            hops = roads.hops[self.nodes[-1]] if on_the_way else ()
            if direct := [hop for hop in hops if nodes[hop.target][0] == state]:
                self._take([min(direct, key=lambda hop: hop.risk)])
            elif not is_stop or state not in roads.node_at:
                on_the_way = False
            elif self.nodes:
                on_the_way = self._go_to(state)
            else:
                self._enter(roads.node_at[state])
                on_the_way = True

    def _go_to(self, state: int) -> bool:
        nodes = self.roads.graph.nodes
        path = self.roads.path_to_nearest(self.nodes[-1], lambda node: nodes[node][0] == state)
        self._take(path or [])
        return path is not None

    def _path_that_does(self, task: int) -> list[SureMove]:
        """The safest one from the route's end; empty if there is none."""
        bits, effects = self._bits, self.roads.graph.effects
        search = BestFirst[tuple[int, int], Length, SureMove](self.roads.graph.budget)
        search.start((self.nodes[-1], bits.code(self._progress, task)), (0.0, 0.0))
        for (node, code), (risk, cost) in search:
            if code == DONE:
                return [hop for _, hop in search.path_to((node, code))]
            for hop in self.roads.hops[node]:
                after = hop.target, effects[hop.target].code_after(task, code)
                search.offer(after, (risk + hop.risk, cost + hop.cost), hop)
        return []

    def _take(self, hops: list[SureMove]) -> None:
        for hop in hops:
            self.hops.append(hop)
            self._enter(hop.target)

    def _enter(self, node: int) -> None:
        bits, before, here = self._bits, self._progress, len(self.nodes)
        self.nodes.append(node)
        effect = self.roads.graph.effects[node]
        for task, _ in effect.tables:
            if bits.code(before, task) == 0:
                self._begun[task] = here
        self._progress = bits.apply(effect, before)
        for task in members(self._progress & ~before & bits.all_done):
            first = here if effect.finishes >> task & 1 else self._begun[task]
            self.windows[task] = Window(first, here)
