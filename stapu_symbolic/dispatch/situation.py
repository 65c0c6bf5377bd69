"""All that a dispatcher knows at one moment, as a value."""

from enum import IntEnum
from typing import NamedTuple, TypeVar

from ..guarantee.takeover.bound import success_bound
from ..guarantee.takeover.cover import Cover
from ..guarantee.takeover.lineup import Course, Lineup, first_lineup
from ..policy.plan import Plan, Step
from ..semantics.rules import JointState
from .world import World

Item = TypeVar("Item")


class Occasion(IntEnum):
    """What has happened that another plan might suit better, though the one in hand still holds."""

    NONE = 0
    FAILURE = 1
    CHANGE = 2  # a move was reopened, or a task dropped


class Situation(NamedTuple):
    world: World
    cover: Cover  # of the plan in hand. Tasks with no chance count as done at that plan's start
    lineup: Lineup
    underway: frozenset[int] = frozenset()  # the robots whose order is out, and so stands
    occasion: Occasion = Occasion.NONE  # for a new plan, which has not been tried yet

    @property
    def state(self) -> JointState:
        return self.lineup.state

    @property
    def open_tasks(self) -> int:
        """Those that are still to be tried."""
        return self.world.rules.bits.all_done & ~self.state.done & ~self.cover.plan.start.done

    @property
    def is_violated(self) -> bool:
        return any(self.world.rules.violates(local) for local in self.state.robots if local)

    def steps(self) -> dict[int, Step]:
        """Of the robots that have one to take."""
        courses = enumerate(self.lineup.courses)
        return {robot: step for robot, course in courses if course and (step := course.step)}

    def spares(self) -> list[int]:
        robots = enumerate(zip(self.state.robots, self.lineup.courses, strict=True))
        return [robot for robot, (local, course) in robots if local and not course]

    def bound(self) -> float:
        """On the chance to do the open tasks."""
        return success_bound(self.cover, self.lineup)

    def with_state(self, state: JointState) -> "Situation":
        return self._replace(lineup=self.lineup._replace(state=state))

    def with_course(self, robot: int, course: Course | None) -> "Situation":
        courses = changed(self.lineup.courses, robot, course)
        return self._replace(lineup=self.lineup._replace(courses=courses))


def begin(world: World, plan: Plan, state: JointState, underway: frozenset[int]) -> Situation:
    """`state` is the plan's start, less the tasks that it leaves out."""
    lineup = first_lineup(world.rules, plan)
    cover = Cover(world.rules, world.roads, plan, lineup)
    return Situation(world, cover, lineup._replace(state=state), underway)


def changed(items: tuple[Item, ...], index: int, item: Item) -> tuple[Item, ...]:
    return (*items[:index], item, *items[index + 1 :])
