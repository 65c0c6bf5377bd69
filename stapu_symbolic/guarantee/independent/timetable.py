"""Where each robot of a plan made of routes is after each step, if it has not failed.

All that chance decides for such a robot is its *failure step*. Think of that as drawn at the start,
for each robot by itself. A robot that never fails has the failure step horizon + 1.
"""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from ...policy.plan import Part, Plan
from ...semantics.rules import Local, Rules

_KEPT_HOPS = 1 << 15  # for each kind of robot


class Hop(NamedTuple):
    """One step of a route."""

    local: Local  # after it; with progress on tasks that are done, too
    completed: int  # the tasks that it completes
    chance: float
    fail: float
    cost: float
    rests: bool


class Timetable:
    """One robot's route. Step t is `hops[t - 1]`; the other sequences begin with step 0."""

    __slots__ = ("alive", "done", "hops", "owed", "owes_until", "rests_from", "robot", "spare_from")

    def __init__(self, robot: int, hops: list[Hop], done: int, owed: int) -> None:
        self.robot, self.hops, self.owed = robot, hops, owed
        self.done = [done]  # before the plan, or by this robot
        alive = [1.0]
        for hop in hops:
            if hop.completed:
                done |= hop.completed
            self.done.append(done)
            alive.append(alive[-1] * hop.chance)
        self.alive = array("d", alive)
        # The step in which it completes, by itself, the last task that it owes.
        self.owes_until = bisect_left(self.done, True, key=lambda done: not owed & ~done)
        self.rests_from = 0  # the step from which it may always rest
        self.spare_from = 1  # a failure before this step breaks the plan, whatever the others do

    def failing(self, step: int) -> float:
        """The chance of this failure step, up to the horizon."""
        return self.alive[step - 1] * self.hops[step - 1].fail


class Timetabler:
    """Makes timetables, and remembers the hops, since plans share most of theirs."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        by_kind = {
            kind: lru_cache(_KEPT_HOPS)(partial(_hop, rules, robot))
            for robot, kind in enumerate(rules.kinds)
        }
        self._hop: list[Callable[[Local, int | None], Hop | None]] = [
            by_kind[kind] for kind in rules.kinds
        ]

    def timetables(self, plan: Plan) -> list[Timetable] | None:
        """Those of the surviving robots, all to one horizon.

        None unless the plan is made of safe routes that do what they owe, cover all tasks and end
        where the robots may rest, and no robot that owes nothing leaves a place where it may rest.
        """
        parts = {robot: part for robot, part in enumerate(plan.parts) if part}
        if not all(part.is_route for part in parts.values()):
            return None
        horizon = max(len(part.steps) for part in parts.values()) - 1
        tables, covered = [], plan.start.done
        for robot, part in parts.items():
            local, owed = plan.start.robots[robot], part.steps[-1].done
            if not local or (hops := self._hops(robot, local, part, horizon)) is None:
                return None
            tables.append(table := Timetable(robot, hops, plan.start.done, owed))
            end = len(part.steps) - 1
            rests = hops[end - 1].rests if end else self.rules.rests(robot, local)
            if owed & ~table.done[end] or not rests:
                return None
            covered |= owed
        if covered != self.rules.bits.all_done:
            return None
        for table in tables:
            table.spare_from = _first_spare_step(table, tables)
            start = plan.start.robots[table.robot]
            assert start is not None
            resting = [self.rules.rests(table.robot, start), *(hop.rests for hop in table.hops)]
            if not all(resting):
                table.rests_from = len(resting) - resting[::-1].index(False)
                if any(resting[table.spare_from - 1 : table.rests_from]):
                    return None
        return tables

    def _hops(self, robot: int, local: Local, part: Part, horizon: int) -> list[Hop] | None:
        take, hops = self._hop[robot], []
        for step in part.steps[:-1]:
            if (hop := take(local, step.action)) is None:
                return None
            hops.append(hop)
            local = hop.local
        while len(hops) < horizon:
            if (hop := take(local, None)) is None:
                return None
            hops += [hop] * (horizon - len(hops) if hop.local == local else 1)
            local = hop.local
        return hops


def _hop(rules: Rules, robot: int, local: Local, action: int | None) -> Hop | None:
    """None if the action branches, or violates the safety rule. No action is a wait."""
    target, chance, fail, cost = local.state, 1.0, 0.0, 0.0
    if action is not None:
        taken = rules.kinds[robot].model.actions[local.state][action]
        outcomes, fail = taken.distribution()
        if len(outcomes) != 1:
            return None
        (target, chance), cost = outcomes[0], taken.cost
    after, completed = rules.enter(robot, local, 0, target)
    if rules.violates(after):
        return None
    return Hop(after, completed, chance, fail, cost, rules.rests(robot, after))


def _first_spare_step(table: Timetable, tables: Sequence[Timetable]) -> int:
    """The first step in which the robot can fail and owe nothing, if no other robot fails."""

    def is_spare(step: int) -> bool:
        done = table.done[step - 1]
        for other in tables:
            if other is not table:
                done |= other.done[step]
        return not table.owed & ~done

    step = table.owes_until + 1
    while step > 1 and is_spare(step - 1):
        step -= 1
    return step
