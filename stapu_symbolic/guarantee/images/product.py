"""The robots' tracks as diagram variables: sets of joint states, and the image of a distribution.

Each robot has a block of variables for its track's number, and then a block for the next one.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import NamedTuple

from ...budget import Budget
from ...diagrams.weighted import MAX_VARIABLES, Diagram, Substitution, new_manager
from ...errors import LimitError
from ...policy.plan import Plan
from ...semantics.progress import members
from ...semantics.rules import JointState, Rules
from ..tracks import Track, Tracks, tracks_of


class TrackBlock(NamedTuple):
    """One robot's variables."""

    first: int
    now: list[int]
    following: list[int]
    renaming: Substitution  # of `now` for `following`


class TrackVariables:
    """What the products of all the plans of one mission share."""

    def __init__(self) -> None:
        self.manager = new_manager(range(MAX_VARIABLES))
        self.nothing, self.everything = self.manager.constant(0), self.manager.constant(1)
        self._blocks: dict[tuple[int, int], TrackBlock] = {}

    def blocks(self, robots: list[Tracks]) -> dict[Tracks, TrackBlock]:
        """A robot that stands still takes no variable. Raises LimitError if there are too few."""
        widths = [(len(robot.all) - 1).bit_length() for robot in robots]
        if 2 * sum(widths) > MAX_VARIABLES:
            raise LimitError(
                f"a plan moves {len(widths) - widths.count(0)} robots, whose image computation "
                f"needs {2 * sum(widths)} variables, and the limit is {MAX_VARIABLES}. "
                "Plan for fewer robots at a time."
            )
        blocks, first = {}, 0
        for robot, width in zip(robots, widths, strict=True):
            blocks[robot] = self._block(first, width)
            first += 2 * width
        return blocks

    def _block(self, first: int, width: int) -> TrackBlock:
        if (first, width) not in self._blocks:
            now = list(range(first, first + width))
            renaming = {variable + width: self.manager.variable(variable) for variable in now}
            substitution = self.manager.substitution(renaming)
            self._blocks[first, width] = TrackBlock(first, now, list(renaming), substitution)
        return self._blocks[first, width]


class Product:
    """The joint states of one plan: a track for each robot. A set is a diagram of 0s and 1s."""

    def __init__(self, variables: TrackVariables, rules: Rules, plan: Plan, budget: Budget) -> None:
        self.rules, self.plan, self.budget, self.manager = rules, plan, budget, variables.manager
        self.nothing, self.everything = variables.nothing, variables.everything
        self.robots = tracks_of(rules, plan, budget)
        self._blocks = variables.blocks(self.robots)
        self.variables = [variable for block in self._blocks.values() for variable in block.now]
        self._doers = {(robot, 0): self.everything for robot in self.robots}
        self._by_several = self._by_one = 0  # the tasks that robots may do in this plan
        for robot in self.robots:
            self._by_several |= self._by_one & robot.may_do
            self._by_one |= robot.may_do

    def function(self, robot: Tracks, values: dict[int, float]) -> Diagram:
        """Of one robot's track number; 0 where no value is given."""
        return self.manager.table(self._blocks[robot].now, values)

    def where(self, robot: Tracks, condition: Callable[[Track], object]) -> Diagram:
        numbers = robot.where(condition)
        if len(numbers) in (0, len(robot.all)):
            return self.everything if numbers else self.nothing
        return self.function(robot, dict.fromkeys(numbers, 1.0))

    def all_of(self, sets: Iterable[Diagram]) -> Diagram:
        return reduce(Diagram.__mul__, sets, self.everything)

    def any_of(self, sets: Iterable[Diagram]) -> Diagram:
        return reduce(Diagram.maximum, sets, self.nothing)

    def without(self, kept: Diagram, removed: Diagram) -> Diagram:
        return removed.choose(self.nothing, kept)

    def with_done(self, tasks: int) -> Diagram:
        """The joint states in which all these tasks are done."""
        tasks &= ~self.plan.start.done
        if tasks & ~self._by_one:
            return self.nothing
        result = self.everything
        for robot in self.robots:  # its tasks that nobody else may do, all in one factor
            result *= self._doing(robot, tasks & robot.may_do & ~self._by_several)
        for task in members(tasks & self._by_several):
            doers = [robot for robot in self.robots if robot.may_do >> task & 1]
            result *= self.any_of(self._doing(robot, 1 << task) for robot in doers)
        return result

    def relation(self, robot: Tracks, chances: Mapping[tuple[int, int], float]) -> Diagram:
        """`chances` is by the numbers of a track and of the next."""
        _, now, following, _ = self._blocks[robot]
        rows = {source | target << len(now): p for (source, target), p in chances.items()}
        return self.manager.table(now + following, rows)

    def image(self, flow: Diagram, robot: Tracks, relation: Diagram) -> Diagram:
        """The distribution after one robot's step."""
        _, now, _, renaming = self._blocks[robot]
        return (flow * relation).sum_out(now).compose(renaming)

    def total(self, flow: Diagram) -> float:
        return flow.sum_out(self.variables).top if flow else 0.0

    def decode(self, assignment: int) -> JointState:
        """Bit v of `assignment` is the value of variable v."""
        done, robots = self.plan.start.done, list(self.plan.start.robots)
        for robot, block in self._blocks.items():
            track = robot.all[(assignment >> block.first) % (1 << len(block.now))]
            robots[robot.index] = track.local
            done |= track.done
        return self.rules.join(done, robots)

    def encode(self, state: JointState) -> Diagram:
        """All the tracks that stand for the state."""
        start = self.plan.start
        revived = any(
            now and not then for now, then in zip(state.robots, start.robots, strict=True)
        )
        if revived or start.done & ~state.done:
            return self.nothing
        result = self.everything
        for robot in self.robots:
            result *= self._showing(robot, state)
            if not result:
                return result
        return result * self.with_done(state.done)

    def _showing(self, robot: Tracks, state: JointState) -> Diagram:
        done, local, forget = state.done, state.robots[robot.index], self.rules.forget
        return self.where(robot, lambda t: not t.done & ~done and forget(t.local, done) == local)

    def _doing(self, robot: Tracks, tasks: int) -> Diagram:
        if (robot, tasks) not in self._doers:
            self._doers[robot, tasks] = self.where(robot, lambda track: not tasks & ~track.done)
        return self._doers[robot, tasks]
