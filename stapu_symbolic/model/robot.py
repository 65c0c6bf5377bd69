"""A robot: a finite MDP with named states, and the state where it starts."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError

SUM_TOLERANCE = 1e-9  # how far the probabilities of one action may be from adding up to 1
MOST_COST = 1e100  # so that expected costs stay finite in slow cycles


class Position(NamedTuple):
    """Where to draw a state. `y` grows upwards."""

    x: float
    y: float
    floor: str = ""


class Action(NamedTuple):
    """One choice in a state. Its `outcomes` and `fail` add up to 1, within SUM_TOLERANCE."""

    name: str
    cost: float
    outcomes: tuple[tuple[int, float], ...]  # distinct successors, each with a probability above 0
    fail: float  # the probability that the robot fails

    def distribution(self) -> tuple[tuple[tuple[int, float], ...], float]:
        """The outcomes and the chance of failure, scaled to add up to 1: cycles magnify a gap."""
        if len(self.outcomes) == 1 and self.outcomes[0][1] + self.fail == 1:
            return self.outcomes, self.fail
        total = self.fail + sum(chance for _, chance in self.outcomes)
        return tuple((state, chance / total) for state, chance in self.outcomes), self.fail / total

    def results(self) -> list[tuple[int | None, float]]:
        """The distribution as one list, in which None is failure."""
        outcomes, fail = self.distribution()
        return [*outcomes, (None, fail)] if fail else [*outcomes]


def waiting(state: int) -> Action:
    """What a robot can always do: stay where it is, with no cost and no risk."""
    return Action("wait", 0.0, ((state, 1.0),), 0.0)


@dataclass(frozen=True, repr=False)
class RobotModel:
    """States are numbered. Failure is not among them, and waiting is not among the actions.

    Raises InputError if the parts do not make an MDP.
    """

    states: tuple[str, ...]
    labels: tuple[frozenset[str], ...]
    actions: tuple[tuple[Action, ...], ...]
    positions: tuple[Position | None, ...] = field(default=(), compare=False)  # or empty
    waiting_is_added: bool = field(default=False, compare=False)  # its source, PRISM, has none

    def __post_init__(self) -> None:
        size = len(self.states)
        if (
            not 0
            < size
            == len(self.labels)
            == len(self.actions)
            == len(self.positions or self.states)
        ):
            raise InputError("a robot model needs labels and actions for each of its states.")
        if len(self.index) < size:
            raise InputError("two states of a robot model have the same name. Rename one.")
        for state, actions in zip(self.states, self.actions, strict=True):
            if len({action.name for action in actions}) < len(actions):
                raise InputError(f"two actions at {state!r} have the same name. Rename one.")
            for action in actions:
                if fault := _fault(action, size):
                    raise InputError(f"action {action.name!r} at {state!r}: {fault}.")

    def __hash__(self) -> int:
        return hash((len(self.states), self.states[0]))

    def __repr__(self) -> str:
        return f"<RobotModel of {len(self.states)} states>"

    @cached_property
    def index(self) -> dict[str, int]:
        """State numbers by name."""
        return {name: number for number, name in enumerate(self.states)}

    @cached_property
    def is_move_or_fail(self) -> bool:
        return all(len(action.outcomes) <= 1 for actions in self.actions for action in actions)

    def reachable(self, start: int) -> set[int]:
        """The states that the robot has some chance to reach from `start`."""
        seen, stack = {start}, [start]
        while stack:
            for action in self.actions[stack.pop()]:
                found = {target for target, _ in action.outcomes} - seen
                seen |= found
                stack += found
        return seen


def _fault(action: Action, size: int) -> str | None:
    targets = {target for target, _ in action.outcomes}
    if not 0 <= action.cost <= MOST_COST:
        return f"the cost must be a number from 0 to {MOST_COST:g}"
    if len(targets) < len(action.outcomes) or not all(0 <= target < size for target in targets):
        return "the successors must be distinct states of the model"
    if not (0 <= action.fail <= 1 and all(0 < chance <= 1 for _, chance in action.outcomes)):
        return "probabilities must lie between 0 and 1"
    total = action.fail + sum(chance for _, chance in action.outcomes)
    if abs(total - 1) > SUM_TOLERANCE:
        return f"the probabilities add up to {total:.12g}, and must add up to 1"
    return None


@dataclass(frozen=True)
class Robot:
    """A model, which robots may share, and its ends. Raises InputError if they are not in it."""

    name: str
    model: RobotModel
    start: int
    finish: frozenset[int] | None = None  # the states where it may end; None: any

    def __post_init__(self) -> None:
        if not 0 <= self.start < len(self.model.states):
            raise InputError(f"robot {self.name!r} must start in a state of its model.")
        states = range(len(self.model.states))
        if self.finish is not None and not (self.finish and all(s in states for s in self.finish)):
            raise InputError(f"robot {self.name!r} must finish in a state of its model.")
