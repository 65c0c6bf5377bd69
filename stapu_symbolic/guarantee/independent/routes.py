"""The outcome of a plan made of routes, in closed form."""

import math
from collections.abc import Sequence
from itertools import accumulate, product
from operator import add, mul

from ...policy.plan import Plan
from ..outcome import OutcomeMethod, PlanOutcome
from .profile import Profile, plan_totals
from .route_exits import RouteContext, RouteExits
from .timetable import Timetable
from .windows import completions, done_by_others, windows


def routes_outcome(plan: Plan, context: RouteContext) -> PlanOutcome | None:
    """None if the plan has no timetables, or its robots depend on one another in too many ways.

    Given a window for each robot's failure step, each robot decides alone whether it breaks the
    plan. So the totals are a sum over these cases. Nearly always there is one.
    """
    most_cases = context.tuning.route_cases
    tables = context.timetabler.timetables(plan) if most_cases else None
    if tables is None:
        return None
    choices = [windows(1, _relieving_steps(table, tables), len(table.done)) for table in tables]
    if math.prod(map(len, choices)) > most_cases:
        return None
    totals = []
    for case in product(*choices):
        latest = [window[-1] for window in case]
        robots = zip(tables, case, strict=True)
        totals.append(plan_totals([_profile(*robot, tables, latest) for robot in robots]))
    success, cost, onward = map(math.fsum, zip(*totals, strict=True))
    outcome = PlanOutcome(OutcomeMethod.ROUTES, success, cost, {})
    if len(tables) > 1:
        exits = RouteExits(plan, tables, onward, context)
        outcome.unlisted = None if exits.exhausted else exits
    return outcome


def _relieving_steps(table: Timetable, tables: Sequence[Timetable]) -> list[int]:
    """Those of the robot's completions that may let another robot fail owing nothing."""
    return [
        step
        for step, tasks in completions(table, tables)
        if any(
            tasks & other.owed & ~other.done[max(step, other.spare_from) - 1]
            for other in tables
            if other is not table
        )
    ]


def _profile(
    table: Timetable, window: range, tables: Sequence[Timetable], latest: Sequence[int]
) -> Profile:
    """Of the runs with the robot's failure step in the window, and the others' at the `latest`.

    Any other steps in their windows give the same, up to the first step that breaks the plan.
    """
    never = len(table.done)

    def owes(by_itself: int, step: int) -> bool:
        left = table.owed & ~table.done[by_itself]
        return bool(left and left & ~done_by_others(table, step, tables, latest))

    spare_from, settles = table.spare_from, max(table.spare_from - 1, table.rests_from)
    while spare_from < never and owes(spare_from - 1, spare_from):
        spare_from += 1
    while owes(settles, settles):
        settles += 1

    _, _, _, fails, costs, _ = zip(*table.hops, strict=True)
    failing = [0.0, *map(mul, table.alive, fails), table.alive[-1]]  # by failure step
    failing = _only(failing, window.start, window.stop)
    alive = list(accumulate(failing[:0:-1]))[::-1]
    failing.pop()
    breaking = _only(failing, 0, spare_from)
    spared = list(accumulate(_only(failing, spare_from, never)))
    intact = list(map(add, alive, spared))
    paying = [*map(mul, alive, costs), 0.0]
    settled = spared[:settles] + intact[settles:]
    return Profile(
        intact, settled, spared, breaking, breaking, paying, _only(paying, settles, never)
    )


def _only(series: list[float], start: int, stop: int) -> list[float]:
    """The series with 0 outside these steps."""
    return [0.0] * start + series[start:stop] + [0.0] * (len(series) - stop)
