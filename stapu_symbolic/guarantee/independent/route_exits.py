"""The exits of a plan made of routes, listed as they are wanted."""

import heapq
import math
from functools import partial
from typing import NamedTuple

from ...budget import Budget
from ...policy.plan import Plan
from ...semantics.rules import JointState
from ...tuning import Tuning
from ..outcome import UnlistedExits
from .endings import Endings, Failed
from .recent import Recent
from .route_listing import list_exits
from .timetable import Timetable, Timetabler

_TABLE_BYTES, _HOP_BYTES = 600, 40  # roughly


class RouteContext(NamedTuple):
    """What the plans of one mission share."""

    timetabler: Timetabler
    recent: Recent
    budget: Budget
    tuning: Tuning


class RouteExits(UnlistedExits):
    """Draws the endings best first: a single failure, and from each one those with one more."""

    needs_failure = True

    def __init__(
        self, plan: Plan, tables: list[Timetable], total: float, context: RouteContext
    ) -> None:
        self._plan, self._context, self.total = plan, context, total
        self._queue: list[tuple[float, int, Failed]] | None = None  # most plans need none
        self._size = sum(_TABLE_BYTES + _HOP_BYTES * len(table.hops) for table in tables)
        context.recent.get(self, self._size, partial(self._make_endings, tables))
        risks = [hop.fail for table in tables for hop in table.hops[: table.owes_until]]
        self.likeliest = max(risks, default=0.0)
        self.exhausted = not self.likeliest

    def chance(self, state: JointState) -> float | None:
        return self._endings().chance_of_state(state)

    def done_sets(self, most: int) -> set[int] | None:
        return self._endings().done_sets(most)

    def listed(self, most: int) -> dict[JointState, float] | None:
        endings = self._endings()
        return list_exits(endings.rules, endings.tables, most)

    def draw(self) -> list[JointState]:
        endings = self._endings()
        if self._queue is None:
            self._queue = _single_failures(endings.tables)
        states: list[JointState] = []
        for _ in range(min(self._context.tuning.exits_drawn, len(self._queue))):
            priority, step, failed = heapq.heappop(self._queue)
            states += (endings.state(step, failed, done) for done in endings.chances(step, failed))
            for number, odds in _further_failures(endings.tables, step, failed):
                heapq.heappush(self._queue, (priority * odds, step, (*failed, number)))
        self.exhausted = not self._queue
        self.likeliest = -self._queue[0][0] if self._queue else 0.0
        return states

    def _endings(self) -> Endings:
        return self._context.recent.get(self, self._size, self._make_endings)

    def _make_endings(self, tables: list[Timetable] | None = None) -> Endings:
        timetabler = self._context.timetabler
        tables = tables or timetabler.timetables(self._plan)
        assert tables is not None
        return Endings(timetabler.rules, tables, self._context.budget)


def _single_failures(tables: list[Timetable]) -> list[tuple[float, int, Failed]]:
    """A heap of the endings with one failure, by their negated chances."""
    none_failed = list(map(math.prod, zip(*(table.alive for table in tables), strict=True)))
    return sorted(
        (-none_failed[step] * hop.fail / hop.chance, step, (number,))
        for number, table in enumerate(tables)
        for step, hop in enumerate(table.hops[: table.owes_until], 1)
        if hop.fail
    )


def _further_failures(
    tables: list[Timetable], step: int, failed: Failed
) -> list[tuple[int, float]]:
    """The robots to add, with their odds of having failed, so that each set is made once.

    A set begins with its first robot that may break the plan. The rest follow in their order.
    """
    if len(failed) + 1 == len(tables):
        return []
    found = []
    for number in range(failed[-1] + 1 if len(failed) > 1 else 0, len(tables)):
        table = tables[number]
        may_break = step <= table.owes_until and table.hops[step - 1].fail
        if number > failed[0] or not may_break:
            steps = range(min(table.spare_from, step), step + 1)
            if chance := sum(map(table.failing, steps)):
                found.append((number, chance / table.alive[step]))
    return found
