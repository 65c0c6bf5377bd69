"""The robots' tracks as diagram variables: sets of joint states, and the image of a distribution.

Each robot has a block of variables for its track's number, and then a block for the next one.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial, reduce

from ..diagrams.weighted import Diagram, Manager, Substitution, new_manager
from ..policy.plan import Plan
from ..semantics.progress import members
from ..semantics.rules import JointState, Rules
from .tracks import Track, Tracks

_BLOCK = 24  # variables set aside for a track's number, which is far more than memory allows


class Variables:
    """What the products of all the plans of one mission share."""

    def __init__(self, robots: int) -> None:
        self.manager: Manager = new_manager(range(2 * _BLOCK * robots))
        self.nothing, self.everything = self.manager.constant(0), self.manager.constant(1)
        self.block = cache(partial(_block, self.manager))


def _block(manager: Manager, robot: int, width: int) -> tuple[list[int], list[int], Substitution]:
    """The variables now and next, and the substitution of the first for the second."""
    now = list(range(2 * _BLOCK * robot, 2 * _BLOCK * robot + width))
    renaming = {variable + _BLOCK: manager.variable(variable) for variable in now}
    return now, list(renaming), manager.substitution(renaming)


class Product:
    def __init__(self, variables: Variables, rules: Rules, plan: Plan) -> None:
        self.rules, self.plan, self.manager = rules, plan, variables.manager
        self.nothing, self.everything = variables.nothing, variables.everything
        robots = zip(plan.parts, plan.first_cursors(), plan.start.robots, strict=True)
        self.robots = [
            Tracks(rules, robot, part, Track(cursor, local, plan.start.done))
            for robot, (part, cursor, local) in enumerate(robots)
            if part
        ]
        self._blocks = {
            own: variables.block(own.robot, (len(own.all) - 1).bit_length()) for own in self.robots
        }
        self.variables = [variable for now, _, _ in self._blocks.values() for variable in now]
        self._doers = {(own, 0): self.everything for own in self.robots}
        self._by_several = self._by_one = 0  # the tasks that robots may do in this plan
        for own in self.robots:
            self._by_several |= self._by_one & own.may_do
            self._by_one |= own.may_do

    def function(self, own: Tracks, values: dict[int, float]) -> Diagram:
        return self.manager.table(self._blocks[own][0], values)

    def where(self, own: Tracks, condition: Callable[[Track], object]) -> Diagram:
        numbers = own.where(condition)
        if len(numbers) in (0, len(own.all)):
            return self.everything if numbers else self.nothing
        return self.function(own, dict.fromkeys(numbers, 1.0))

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
        alone = (self._doing(own, tasks & own.may_do & ~self._by_several) for own in self.robots)
        shared = (
            self.any_of(
                self._doing(own, 1 << task) for own in self.robots if own.may_do >> task & 1
            )
            for task in members(tasks & self._by_several)
        )
        return self.all_of(alone) * self.all_of(shared)

    def relation(self, own: Tracks, chances: Mapping[tuple[int, int], float]) -> Diagram:
        now, following, _ = self._blocks[own]
        rows = {source | target << len(now): p for (source, target), p in chances.items()}
        return self.manager.table(now + following, rows)

    def image(self, flow: Diagram, own: Tracks, relation: Diagram) -> Diagram:
        """The distribution after one robot's step."""
        now, _, renaming = self._blocks[own]
        return (flow * relation).sum_out(now).compose(renaming)

    def total(self, flow: Diagram) -> float:
        return flow.sum_out(self.variables).top if flow else 0.0

    def decode(self, assignment: int) -> JointState:
        done, robots = self.plan.start.done, list(self.plan.start.robots)
        for own in self.robots:
            track = own.all[assignment >> 2 * _BLOCK * own.robot & (1 << _BLOCK) - 1]
            robots[own.robot] = track.local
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
        for own in self.robots:
            result = result and result * self._showing(own, state)
        return result and result * self.with_done(state.done)

    def _showing(self, own: Tracks, state: JointState) -> Diagram:
        done, local, forget = state.done, state.robots[own.robot], self.rules.forget
        return self.where(own, lambda t: not t.done & ~done and forget(t.local, done) == local)

    def _doing(self, own: Tracks, tasks: int) -> Diagram:
        if (own, tasks) not in self._doers:
            self._doers[own, tasks] = self.where(own, lambda track: not tasks & ~track.done)
        return self._doers[own, tasks]
