"""Who can take over whose work in one plan, and how."""

import math
from collections.abc import Hashable, Sequence
from functools import cached_property, reduce
from operator import or_

from ...policy.plan import Part, Plan
from ...semantics.progress import members
from ...semantics.rules import Local, Rules
from .endings import PartForecast, forecast
from .job import Job
from .lineup import Lineup
from .relief import ReliefRoute, can_start_afresh, waypoints
from .roads import Roads

_KEPT_FORECASTS = 16  # for each robot


class Cover:
    """The jobs of a plan, which starts with this lineup. All is worked out on first use."""

    def __init__(self, rules: Rules, roads: Sequence[Roads], plan: Plan, lineup: Lineup) -> None:
        self.rules, self.roads, self.plan = rules, roads, plan
        self._forecasts: dict[int, tuple[Part, dict[Hashable, PartForecast]]] = {}
        self._firsts = {  # the steps at which each robot may begin
            robot: [course.cursor]
            if course.cursor >= 0
            else sorted({*course.part.entries.values()})
            for robot, course in enumerate(lineup.courses)
            if course
        }

    def forecast(
        self, robot: int, part: Part, cursor: int, local: Local, done: int
    ) -> PartForecast:
        """Most robots have not moved since the last bound, so each one's latest are kept."""
        key = cursor, local, done & part.owed(cursor)
        kept_for, kept = self._forecasts.get(robot, (None, {}))
        if kept_for is not part or len(kept) > len(part.entries) + _KEPT_FORECASTS:
            kept = {}
            self._forecasts[robot] = part, kept
        if key not in kept:
            kept[key] = forecast(
                self.rules.bits, self.roads[robot].graph, part, cursor, local, done
            )
        return kept[key]

    @cached_property
    def shares(self) -> dict[int, int]:
        """By robot, the open tasks that may fall to it."""
        shares = dict.fromkeys(self._firsts, 0)
        for robot, part in enumerate(self.plan.parts):
            for cursor in self._firsts.get(robot, ()):
                shares[robot] |= part.owed(cursor) & ~self.plan.start.done if part else 0
        return shares

    @cached_property
    def planned(self) -> int:
        """The tasks that may fall to some robot."""
        return reduce(or_, self.shares.values(), 0)

    @cached_property
    def jobs(self) -> dict[int, Job]:
        """By the robot whose tasks they are."""
        jobs = {robot: self._job(robot, tasks) for robot, tasks in self.shares.items() if tasks}
        stands = {robot: self._stands(robot, jobs) for robot in self._firsts}
        for owner, job in jobs.items():
            spares = {
                robot: (self.roads[robot], frozenset(n for of, n in own if of != owner))
                for robot, own in stands.items()
                if robot != owner
            }
            job.assess(spares, len(self._firsts))
        return jobs

    @cached_property
    def crews(self) -> list[list[int]]:
        """Groups of robots of which none helps, or waits for, a robot of another."""
        if not self.plan.has_unique_switches:
            return [list(self._firsts)]
        crews = [{robot} for robot in self._firsts]
        for owner, job in self.jobs.items():
            joined = [crew for crew in crews if owner in crew or not crew.isdisjoint(job.takers)]
            crews = [crew for crew in crews if crew not in joined] + [set().union(*joined)]
        return [sorted(crew) for crew in crews]

    def _stands(self, robot: int, jobs: dict[int, Job]) -> list[tuple[int, int]]:
        """The nodes where the robot may stand spare, each after the job of some owner."""
        start, part, roads = self.plan.start, self.plan.parts[robot], self.roads[robot]
        local = start.robots[robot]
        assert part is not None and local is not None
        found = (self.forecast(robot, part, at, local, start.done) for at in self._firsts[robot])
        own_ends = {node for ahead in found for node in ahead.rests}
        stands = [(robot, node) for node in own_ends]
        for owner, job in jobs.items():
            if owner != robot and job.routes[roads].windows:
                end = job.routes[roads].nodes[-1]
                if any(roads.risks_from(node)[end] < math.inf for node in own_ends):
                    stands.append((owner, end))
        return stands

    def _job(self, owner: int, tasks: int) -> Job:
        bits, own = self.rules.bits, self.roads[owner]
        part, local = self.plan.parts[owner], self.plan.start.robots[owner]
        assert part is not None and local is not None
        afresh = tasks
        for task in members(tasks & bits.coded):
            if not can_start_afresh(self.rules.mission.tasks[task].formula):
                afresh ^= 1 << task
        start = own.graph.node(local)
        cursor = max(self._firsts[owner], key=lambda first: part.owed(first).bit_count())
        way = waypoints(bits, own.graph, part, cursor, start, afresh)
        routes = {
            roads: ReliefRoute(bits, roads, way, afresh, start if roads is own else None)
            for roads in dict.fromkeys(self.roads[robot] for robot in self._firsts)
        }
        # Tasks that cannot be taken over come first: once they are done, the others can be.
        windows = routes[own].windows
        return Job(
            sorted(members(tasks), key=lambda t: windows[t].last if t in windows else -1), routes
        )
