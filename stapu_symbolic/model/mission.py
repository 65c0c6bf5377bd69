"""A mission: robots, co-safe tasks and one safety rule."""

import math
from collections import Counter
from dataclasses import dataclass, field

from ..errors import InputError
from ..logic.dfa import Dfa, safety_dfa, task_dfa
from ..logic.formula import Formula
from .robot import Robot


@dataclass(frozen=True)
class Task:
    """Raises InputError if the formula is not co-safe, and LimitError if its DFA is too large."""

    name: str
    formula: Formula
    robots: frozenset[str] | None = None  # the names of those that may do it; None: all
    dfa: Dfa = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "dfa", task_dfa(self.formula))


@dataclass(frozen=True)
class Mission:
    """Raises InputError if robots or tasks are missing or named alike, or the rule is not safe.

    An atom that labels no state is simply false; the readers refuse it, as a likely slip.
    """

    robots: tuple[Robot, ...]
    tasks: tuple[Task, ...]
    safety: Formula | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)  # how the input was understood
    safety_dfa: Dfa = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        for kind, members in (("robot", self.robots), ("task", self.tasks)):
            if not members:
                raise InputError(f"the mission has no {kind}s. Add at least one.")
            name, uses = Counter(member.name for member in members).most_common(1)[0]
            if uses > 1:
                raise InputError(f"{uses} {kind}s are named {name!r}. Give each its own name.")
        names = {robot.name for robot in self.robots}
        for task in self.tasks:
            if task.robots is not None and not (task.robots and task.robots <= names):
                raise InputError(f"task {task.name!r} must be open to robots of this mission.")
        object.__setattr__(self, "safety_dfa", safety_dfa(self.safety))

    @property
    def is_move_or_fail(self) -> bool:
        return all(robot.model.is_move_or_fail for robot in self.robots)

    @property
    def has_step_bounds(self) -> bool:
        formulas = [self.safety, *(task.formula for task in self.tasks)]
        return any(formula.has_step_bounds for formula in formulas if formula)

    @property
    def team_states(self) -> int:
        """The size of the team MDP as the paper counts it: unreachable and failed states too."""
        return sum(len(robot.model.states) + 1 for robot in self.robots) * self._automaton_states

    @property
    def joint_states(self) -> int:
        """The size of the multi-agent MDP, counted in the same way."""
        places = math.prod(len(robot.model.states) + 1 for robot in self.robots)
        return places * self._automaton_states

    @property
    def _automaton_states(self) -> int:
        return self.safety_dfa.size * math.prod(task.dfa.size for task in self.tasks)
