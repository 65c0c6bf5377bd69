"""A plan's totals from each robot's chances over time, with no product of their states.

Until the plan ends, the robots do not affect one another. Assume that each robot also decides by
itself whether it *breaks* the plan, and whether it has *settled*: its tasks are done, and it has
failed or may rest, for good. Then the plan runs while no robot has broken it and some robot has not
settled, and every total is a sum over time of products over the robots.
"""

import math
from collections.abc import Iterable, Sequence
from operator import mul
from typing import NamedTuple

Series = Sequence[float]  # a figure after each step, from step 0 to a horizon that all share


class Profile(NamedTuple):
    """One robot on its own, as if the others never ended the plan."""

    intact: Series  # it has neither broken the plan nor violated the safety rule
    settled: Series  # part of `intact`
    spared: Series  # part of `settled`: it has failed, owing nothing
    breaking: Series  # it breaks the plan in this very step
    failing: Series  # part of `breaking`: it does so by failing
    paying: Series  # the expected cost of its next action, over the runs in `intact`
    paying_settled: Series  # the same over the runs in `settled`


class PlanTotals(NamedTuple):
    success: float
    cost: float
    exits: float  # the chance of all exits together


def plan_totals(profiles: Sequence[Profile]) -> PlanTotals:
    """Assumes that the robots' tasks make up the mission, and the plan ends by the horizon."""
    success = math.prod(robot.settled[-1] for robot in profiles)
    cost = _one_marked((robot.intact, robot.paying) for robot in profiles)
    if any(any(robot.paying_settled) for robot in profiles):  # the mission may succeed early
        cost -= _one_marked((robot.settled, robot.paying_settled) for robot in profiles)
    broken = _some_marked((robot.intact, robot.breaking) for robot in profiles)
    if all(robot.spared[-1] or any(robot.failing) for robot in profiles):  # none may be left
        broken -= _some_marked((robot.spared, robot.failing) for robot in profiles)
    return PlanTotals(success, max(cost, 0.0), max(broken, 0.0))


def _one_marked(robots: Iterable[tuple[Series, Series]]) -> float:
    """Over all steps, the sum of each robot's marked figure times the others' plain ones."""
    (none, one), *others = robots
    for plain, marked in others:
        one = [a * p + b * m for a, b, p, m in zip(one, none, plain, marked, strict=True)]
        none = list(map(mul, none, plain))
    return math.fsum(one)


def _some_marked(robots: Iterable[tuple[Series, Series]]) -> float:
    """Over all steps, the product of plain + marked less that of plain, without subtracting."""
    (none, some), *others = robots
    for plain, marked in others:
        some = [a * p + (a + b) * m for a, b, p, m in zip(some, none, plain, marked, strict=True)]
        none = list(map(mul, none, plain))
    return math.fsum(some)
