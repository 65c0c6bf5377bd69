"""The exits of a plan made of routes.

An *ending* is the step in which the plan breaks, with the set of robots that have failed by then.
It fixes where the others are. Which tasks are done may still depend on the failure steps.
"""

import heapq
import math
from bisect import bisect_left
from collections import defaultdict
from functools import reduce
from itertools import product
from operator import or_

from ...budget import Budget
from ...policy.plan import Plan
from ...semantics.rules import JointState, Local, Rules
from ..outcome import UnlistedExits
from .timetable import Timetable
from .windows import done_by_others, windows

_Failed = tuple[int, ...]  # places in the list of timetables


class RouteExits(UnlistedExits):
    """Draws the endings best first: a single failure, and from each one those with one more."""

    needs_failure = True

    def __init__(
        self,
        rules: Rules,
        plan: Plan,
        tables: list[Timetable],
        cuts: list[list[int]],
        total: float,
        budget: Budget,
        drawn_at_once: int,
    ) -> None:
        """`cuts` has, for each robot, the steps of its `completions`."""
        self._rules, self._plan, self._tables, self._cuts = rules, plan, tables, cuts
        self._budget, self._drawn_at_once = budget, drawn_at_once
        self._owing_until = [_last_owing_step(table) for table in tables]
        self._queue: list[tuple[float, int, _Failed]] | None = None  # most plans need none
        self.total = total
        self.likeliest = max(
            (
                hop.fail
                for table, last in zip(tables, self._owing_until, strict=True)
                for hop in table.hops[:last]
            ),
            default=0.0,
        )
        self.exhausted = not self.likeliest

    def chance(self, state: JointState) -> float | None:
        start, tables, robots = self._plan.start, self._tables, state.robots
        failed = tuple(n for n, table in enumerate(tables) if robots[table.robot] is None)
        survivors = [(table, local) for table in tables if (local := robots[table.robot])]
        if not failed or not survivors or len(survivors) + robots.count(None) < len(robots):
            return None
        if start.done & ~state.done:
            return None
        (witness, place), chances = survivors[0], []
        for step in range(1, max(self._owing_until[n] for n in failed) + 1):
            if witness.hops[step - 1].local.state == place.state:
                if any(table.done[step] & ~state.done for table, _ in survivors):
                    break
                if self._state(step, failed, state.done) == state:
                    chances.append(self._chances(step, failed).get(state.done))
        possible = [chance for chance in chances if chance is not None]
        return math.fsum(possible) if possible else None

    def draw(self) -> list[JointState]:
        if self._queue is None:
            self._queue = self._single_failures()
        states: list[JointState] = []
        for _ in range(min(self._drawn_at_once, len(self._queue))):
            priority, step, failed = heapq.heappop(self._queue)
            states += (self._state(step, failed, done) for done in self._chances(step, failed))
            for number, odds in self._further_failures(step, failed):
                heapq.heappush(self._queue, (priority * odds, step, (*failed, number)))
        self.exhausted = not self._queue
        self.likeliest = -self._queue[0][0] if self._queue else 0.0
        return states

    def done_sets(self, most: int) -> set[int] | None:
        completed = defaultdict(list)
        for table in self._tables:
            for step, hop in enumerate(table.hops, 1):
                if hop.completed and (tasks := hop.completed & ~table.done[step - 1]):
                    completed[step].append((tasks, step < table.spare_from))
        found = going_on = {self._plan.start.done}  # `going_on`: in the runs that have not ended
        found = set(found)
        for _, completions in sorted(completed.items()):
            ending = going_on
            for tasks, is_needed in completions:
                ending = ending | {done | tasks for done in ending}
                with_them = {done | tasks for done in going_on}
                going_on = with_them if is_needed else going_on | with_them
                if len(found) + len(ending) > most:
                    return None
            found |= ending
        return found

    def _single_failures(self) -> list[tuple[float, int, _Failed]]:
        tables = self._tables
        none_failed = list(map(math.prod, zip(*(table.alive for table in tables), strict=True)))
        return sorted(
            (-none_failed[step] * hop.fail / hop.chance, step, (number,))
            for number, table in enumerate(tables)
            for step, hop in enumerate(table.hops[: self._owing_until[number]], 1)
            if hop.fail
        )

    def _further_failures(self, step: int, failed: _Failed) -> list[tuple[int, float]]:
        """The robots to add, with their odds of having failed, so that each set is made once.

        A set begins with its first robot that may break the plan. The rest follow in their order.
        """
        if len(failed) + 1 == len(self._tables):
            return []
        found = []
        for number in range(failed[-1] + 1 if len(failed) > 1 else 0, len(self._tables)):
            table = self._tables[number]
            may_break = step <= self._owing_until[number] and table.hops[step - 1].fail
            if number > failed[0] or not may_break:
                steps = range(min(table.spare_from, step), step + 1)
                if chance := sum(map(table.failing, steps)):
                    found.append((number, chance / table.alive[step]))
        return found

    def _chances(self, step: int, failed: _Failed) -> dict[int, float]:
        """The chance of an ending, by the set of done tasks."""
        tables = self._tables
        survivors = [table for number, table in enumerate(tables) if number not in failed]
        surviving = math.prod(table.alive[step] for table in survivors)
        by_survivors = reduce(or_, (table.done[step] for table in survivors))
        choices = [
            [*windows(tables[n].spare_from, self._cuts[n], step - 1), range(step, step + 1)]
            for n in failed
        ]
        chances: dict[int, float] = {}
        for case in product(*choices):
            self._budget.check()
            latest, done = [step + 1] * len(tables), by_survivors
            for number, window in zip(failed, case, strict=True):
                latest[number] = window[-1]
                done |= tables[number].done[window[-1] - 1]
            if not any(latest[n] == step and tables[n].owed & ~done for n in failed):
                continue
            factors = [
                tables[n].failing(step) if step in window else self._spared(n, window, latest)
                for n, window in zip(failed, case, strict=True)
            ]
            if all(factors):
                chances[done] = chances.get(done, 0.0) + surviving * math.prod(factors)
        return chances

    def _spared(self, number: int, window: range, latest: list[int]) -> float:
        """The chance that the robot fails within the window, and owes nothing then."""
        table, chance = self._tables[number], 0.0
        for step in window:
            left = table.owed & ~table.done[step - 1]
            if not left or not left & ~done_by_others(table, step, self._tables, latest):
                chance += table.failing(step)
        return chance

    def _state(self, step: int, failed: _Failed, done: int) -> JointState:
        robots: list[Local | None] = [None] * len(self._plan.parts)
        for number, table in enumerate(self._tables):
            if number not in failed:
                robots[table.robot] = table.hops[step - 1].local
        return self._rules.join(done, robots)


def _last_owing_step(table: Timetable) -> int:
    """The step in which the robot itself completes the last task that it owes."""
    return bisect_left(table.done, True, key=lambda done: not table.owed & ~done)
