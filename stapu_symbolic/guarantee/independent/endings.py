"""The ways in which a plan made of routes can break.

An *ending* is the step in which the plan breaks, with the set of robots that have failed by then.
It fixes where the others are. Which tasks are done may still depend on the failure steps.
"""

import math
from collections import defaultdict
from functools import cached_property, reduce
from itertools import product
from operator import or_

from ...budget import Budget
from ...semantics.rules import JointState, Rules
from .route_listing import state_after
from .timetable import Timetable
from .windows import completions, done_by_others, windows

Failed = tuple[int, ...]  # places in the list of timetables


class Endings:
    """The exact chances of one plan's endings, and of the states that they lead to."""

    def __init__(self, rules: Rules, tables: list[Timetable], budget: Budget) -> None:
        self.rules, self.tables, self._budget = rules, tables, budget

    def state(self, step: int, failed: Failed, done: int) -> JointState:
        mask = sum(1 << self.tables[number].robot for number in failed)
        return state_after(self.rules, self.tables, step, mask, done)

    def chance_of_state(self, state: JointState) -> float | None:
        """A sum over the steps at which the survivors stand as in the state. None if no exit."""
        tables, robots = self.tables, state.robots
        failed = tuple(n for n, table in enumerate(tables) if robots[table.robot] is None)
        survivors = [(table, local) for table in tables if (local := robots[table.robot])]
        has_revived = len(survivors) + robots.count(None) < len(robots)
        if not failed or not survivors or has_revived or tables[0].done[0] & ~state.done:
            return None
        steps = list(range(1, max(tables[number].owes_until for number in failed) + 1))
        for table, local in survivors:
            steps = [step for step in steps if table.hops[step - 1].local.state == local.state]
        by_step = (
            self.chances(step, failed).get(state.done)
            for step in steps
            if self.state(step, failed, state.done) == state
        )
        possible = [chance for chance in by_step if chance is not None]
        return math.fsum(possible) if possible else None

    def chances(self, step: int, failed: Failed) -> dict[int, float]:
        """The chance of an ending, by the set of done tasks.

        Each failed robot has failed in this very step, or in an earlier window, owing nothing.
        """
        tables = self.tables
        survivors = [table for number, table in enumerate(tables) if number not in failed]
        surviving = math.prod(table.alive[step] for table in survivors)
        by_survivors = reduce(or_, (table.done[step] for table in survivors))
        now = range(step, step + 1)
        choices = [[*windows(tables[n].spare_from, self._cuts[n], step - 1), now] for n in failed]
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
                tables[n].failing(step) if window is now else self._spared(n, window, latest)
                for n, window in zip(failed, case, strict=True)
            ]
            if all(factors):
                chances[done] = chances.get(done, 0.0) + surviving * math.prod(factors)
        return chances

    def done_sets(self, most: int) -> set[int] | None:
        """A superset of the endings' sets of done tasks. None if that takes more than `most`."""
        completed = defaultdict(list)
        for table in self.tables:
            for step, hop in enumerate(table.hops, 1):
                if hop.completed and (tasks := hop.completed & ~table.done[step - 1]):
                    completed[step].append((tasks, step < table.spare_from))
        going_on = {self.tables[0].done[0]}  # in the runs that have not ended
        found = set(going_on)
        for _, in_this_step in sorted(completed.items()):
            ending = going_on
            for tasks, is_needed in in_this_step:
                ending = ending | {done | tasks for done in ending}
                with_them = {done | tasks for done in going_on}
                going_on = with_them if is_needed else going_on | with_them
                if len(found) + len(ending) > most:
                    return None
            found |= ending
        return found

    def _spared(self, number: int, window: range, latest: list[int]) -> float:
        """The chance that the robot fails within the window, and owes nothing then."""
        table, chance = self.tables[number], 0.0
        for step in window:
            left = table.owed & ~table.done[step - 1]
            if not left or not left & ~done_by_others(table, step, self.tables, latest):
                chance += table.failing(step)
        return chance

    @cached_property
    def _cuts(self) -> list[list[int]]:
        return [[step for step, _ in completions(table, self.tables)] for table in self.tables]
