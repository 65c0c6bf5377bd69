"""One robot's tasks as a piece of work that others may have to take over."""

import itertools
import math
from collections.abc import Iterable, Mapping

from ...policy.plan import Part
from .relief import ReliefRoute
from .roads import Roads

Losses = list[float]  # the chances that 0, 1, 2, ... robots are lost, up to the size of the team


class Job:
    """The tasks have an order, and the job's *stage* is the place of the first that is open.

    A robot that takes it over goes by the safest path to the place on its kind's relief route
    from which the route does all tasks from that stage on. It follows the route to the end.
    """

    def __init__(self, tasks: list[int], routes: Mapping[Roads, ReliefRoute]) -> None:
        self.tasks, self.routes = tasks, routes
        self.takers: dict[int, int] = {}  # robot: the first stage at which it can take over
        self.losses: list[Losses] = []  # by stage: of a takeover, and of all that follow it
        self._from_stage = [0] * (len(tasks) + 1)
        for stage in reversed(range(len(tasks))):
            self._from_stage[stage] = self._from_stage[stage + 1] | 1 << tasks[stage]
        self._entries = {roads: self._entries_to(route) for roads, route in routes.items()}

    def stage(self, open_tasks: int) -> int:
        """Some task of the job must be open."""
        low, high = 0, len(self.tasks) - 1
        open_tasks &= self._from_stage[0]
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (
                (low, middle - 1) if open_tasks & ~self._from_stage[middle] else (middle, high)
            )
        return low

    def approach_risk(self, roads: Roads, node: int, open_tasks: int) -> float:
        entry = self._entries[roads][self.stage(open_tasks)]
        return roads.risks_from(node)[self.routes[roads].nodes[entry]]

    def route_cost(self, roads: Roads, open_tasks: int) -> float:
        """Without the approach."""
        entry = self._entries[roads][self.stage(open_tasks)]
        return sum(hop.cost for hop in self.routes[roads].hops[entry:])

    def able(self, open_tasks: int) -> list[int]:
        """The robots that can take over with these tasks open."""
        stage = self.stage(open_tasks)
        return [robot for robot, ready in self.takers.items() if ready <= stage]

    def part(self, roads: Roads, node: int, open_tasks: int) -> Part:
        """For one of the `takers` that stands at this node."""
        route, entry = self.routes[roads], self._entries[roads][self.stage(open_tasks)]
        hops = roads.path(node, route.nodes[entry]) + route.hops[entry:]
        return roads.part(node, hops, open_tasks)

    def assess(self, spares: Mapping[int, tuple[Roads, frozenset[int]]], team_size: int) -> None:
        """Finds `takers` and `losses`, given the nodes where each robot may stand when it is spare.

        Let a robot fail once its risk passes a threshold drawn from Exp(1). Each takeover is
        charged the riskiest approach, and each stretch the riskiest kind, so no real taker gets
        less far on the same draw. The losses then do not depend on who takes over, or when.
        """
        size = len(self.tasks)
        first, onward = [0.0] * size, [0.0] * (size + 1)  # to do a task: afresh; after the last
        ready: dict[tuple[Roads, frozenset[int]], int] = {}
        for robot, (roads, stands) in spares.items():
            if (roads, stands) not in ready:
                ready[roads, stands] = self._charge(roads, stands, first, onward)
            if ready[roads, stands] < size:
                self.takers[robot] = ready[roads, stands]
        for stage in reversed(range(size - 1)):  # a later stage must never be the worse one
            first[stage] = max(first[stage], first[stage + 1] - onward[stage + 1])

        going = [math.exp(-onward[size]), -math.expm1(-onward[size])] + [0.0] * (team_size - 1)
        for stage in reversed(range(size)):
            survives, fails = math.exp(-first[stage]), -math.expm1(-first[stage])
            afresh = [survives * going[0]]
            for chance in going[1:]:
                afresh.append(survives * chance + fails * afresh[-1])
            self.losses.append(afresh)
            survives, fails = math.exp(-onward[stage]), -math.expm1(-onward[stage])
            going = [survives * a + fails * b for a, b in zip(going, [0.0, *afresh], strict=False)]
        self.losses.reverse()

    def _charge(
        self, roads: Roads, stands: Iterable[int], first: list[float], onward: list[float]
    ) -> int:
        """Raises the risks to those of this robot. Gives the first stage that it can take over."""
        route, entries, size = self.routes[roads], self._entries[roads], len(self.tasks)
        trees = [roads.risks_from(node) for node in stands] if entries else []
        approach = {}
        for stage, entry in entries.items():  # the last first
            risk = max((tree[route.nodes[entry]] for tree in trees), default=math.inf)
            if risk == math.inf:
                break
            approach[stage] = risk
        ready = size - len(approach)
        lasts = (route.windows[task].last for task in self.tasks[ready:])
        reached = [route.risks[last] for last in itertools.accumulate(lasts, max)]
        reached.append(route.risks[-1])
        for stage, (here, after) in enumerate(itertools.pairwise(reached), ready):
            first[stage] = max(first[stage], approach[stage] + here - route.risks[entries[stage]])
            onward[stage + 1] = max(onward[stage + 1], after - here)
        return ready

    def _entries_to(self, route: ReliefRoute) -> dict[int, int]:
        """By stage, the last first, as long as the route does all the tasks from there on."""
        entries, entry = {}, len(route.nodes)
        for stage in reversed(range(len(self.tasks))):
            if self.tasks[stage] not in route.windows:
                break
            entry = entries[stage] = min(entry, route.windows[self.tasks[stage]].first)
        return entries
