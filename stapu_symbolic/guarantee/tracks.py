"""One robot under a plan, as a small Markov chain. The robots' chains run side by side."""

from collections.abc import Callable
from functools import reduce
from operator import or_
from typing import NamedTuple

from ..budget import Budget
from ..model.robot import RobotModel
from ..policy.plan import ASTRAY, WAITING, Part, Plan, Step
from ..semantics.rules import Local, Rules

# A plan with cycles is followed until what is under way is at most this share of its success.
NEGLIGIBLE = 1e-15


class Track(NamedTuple):
    """All that matters of one robot while a plan runs."""

    cursor: int
    local: Local | None  # None: the robot has failed
    done: int  # the tasks done before the plan, or by this robot


def outcomes(model: RobotModel, state: int, step: Step | None) -> list[tuple[int | None, float]]:
    """Where a robot may be after the step, or after waiting. None is failure."""
    if step is None or step.action is None:
        return [(state, 1.0)]
    return model.actions[state][step.action].results()


def cost(model: RobotModel, step: Step | None) -> float:
    if step is None or step.action is None:
        return 0.0
    return model.actions[step.state][step.action].cost


class Tracks:
    """The tracks that one robot can reach, numbered from its first, with their transitions.

    They may be exponentially many, where chance decides which tasks it does in passing.
    """

    def __init__(self, rules: Rules, robot: int, part: Part, first: Track, budget: Budget) -> None:
        self.index, self.part = robot, part
        self.all = [first]
        self._numbers = {first: 0}
        self.transitions: dict[tuple[int, int], float] = {}
        self.costs: dict[int, float] = {}
        model = rules.mission.robots[robot].model
        for number, (cursor, local, done) in enumerate(self.all):  # grows
            budget.check()
            if local is None or cursor == ASTRAY or rules.violates(local):
                self.transitions[number, number] = 1.0
                continue
            step = part.step(cursor)
            if price := cost(model, step):
                self.costs[number] = price
            for target, chance in outcomes(model, local.state, step):
                if target is None:
                    after = Track(cursor, None, done)
                else:
                    after = Track(
                        part.follow(cursor, target), *rules.enter(robot, local, done, target)
                    )
                self.transitions[number, self.number(after)] = chance
            if cursor == WAITING:
                for entry in part.entries.values():
                    self.number(Track(entry, local, done))
        self.may_do: int = reduce(or_, (track.done for track in self.all))

    def number(self, track: Track) -> int:
        if track not in self._numbers:
            self._numbers[track] = len(self.all)
            self.all.append(track)
        return self._numbers[track]

    def where(self, condition: Callable[[Track], object]) -> list[int]:
        return [number for number, track in enumerate(self.all) if condition(track)]


def tracks_of(rules: Rules, plan: Plan, budget: Budget) -> list[Tracks]:
    """Those of each robot that has a part."""
    robots = zip(plan.parts, plan.first_cursors(), plan.start.robots, strict=True)
    return [
        Tracks(rules, robot, part, Track(cursor, local, plan.start.done), budget)
        for robot, (part, cursor, local) in enumerate(robots)
        if part
    ]


def may_do_without(robot: Tracks, robots: list[Tracks]) -> int:
    """The tasks that some other robot may do, or that were done before the plan."""
    return reduce(or_, (other.may_do for other in robots if other is not robot), 0)
