"""Who can take over whose work in one plan, and how."""

from collections.abc import Hashable, Sequence
from functools import cached_property

from ...policy.plan import Part, Plan
from ...semantics.progress import members
from ...semantics.rules import Local, Rules
from .endings import PartForecast, forecast
from .job import Job
from .relief import ReliefRoute, can_start_afresh, waypoints
from .roads import Roads
from .roster import Roster

_KEPT_FORECASTS = 16  # for each robot


class Cover:
    """The jobs of a plan, which starts with this roster. All is worked out on first use."""

    def __init__(self, rules: Rules, roads: Sequence[Roads], plan: Plan, roster: Roster) -> None:
        self.rules, self.roads, self.plan = rules, roads, plan
        self._forecasts: dict[int, tuple[Part, dict[Hashable, PartForecast]]] = {}
        self._firsts = {  # the steps at which each robot may begin
            robot: [course.cursor]
            if course.cursor >= 0
            else sorted({*course.part.entries.values()})
            for robot, course in enumerate(roster.courses)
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
    def jobs(self) -> dict[int, Job]:
        """By the robot whose tasks they are."""
        jobs = {robot: self._job(robot, tasks) for robot, tasks in self.shares.items() if tasks}
        own_ends = {robot: self._own_ends(robot) for robot in self._firsts}
        for owner, job in jobs.items():
            spares = {}
            for robot, stands in own_ends.items():
                # A spare robot stands at the end of its own part, or of another job.
                roads = self.roads[robot]
                routes = (
                    other.routes[roads] for n, other in jobs.items() if n not in (owner, robot)
                )
                if robot != owner:
                    spares[robot] = roads, stands | {r.nodes[-1] for r in routes if r.windows}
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

    def _own_ends(self, robot: int) -> frozenset[int]:
        start, part = self.plan.start, self.plan.parts[robot]
        local = start.robots[robot]
        assert part is not None and local is not None
        found = (self.forecast(robot, part, at, local, start.done) for at in self._firsts[robot])
        return frozenset().union(*(ahead.rests for ahead in found))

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
