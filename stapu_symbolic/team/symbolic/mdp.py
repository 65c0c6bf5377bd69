"""The public face of the symbolic team MDP."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, Concatenate, ParamSpec, TypeVar

from ...budget import Budget
from ...diagrams.bdd import Bdd, is_out_of_memory
from ...errors import InputError, did_you_mean
from ...model.mission import Mission
from ...semantics.rules import Rules
from ..order import Order
from ..team import Team
from .reachability import reachable_states
from .relations import Relations, mission_starts
from .variables import TeamVariables, prime

P = ParamSpec("P")
T = TypeVar("T")


def _within_budget(
    method: Callable[Concatenate["SymbolicTeamMdp", P], T],
) -> Callable[Concatenate["SymbolicTeamMdp", P], T]:
    @functools.wraps(method)
    def limited(self: "SymbolicTeamMdp", /, *arguments: P.args, **options: P.kwargs) -> T:
        try:
            self._manager.keep_within(self._team.budget)
            return method(self, *arguments, **options)
        except Exception as error:
            if not is_out_of_memory(error):
                raise
        raise self._team.budget.exceeded()  # out here, the diagrams are already freed

    return limited


class SymbolicTeamMdp:
    """The graph of a mission's team MDP, as functions of the `dd` manager `bdd`.

    A set of states is a function of `variables`. A relation is a function of those and of their
    copies in `primed`. Failure and violations are no states: they lead nowhere. Each function is
    built on first use, which raises MemoryLimitError past `memory_limit`, in MB.

    Raises InputError for an unknown `order` or `backend`.
    """

    def __init__(
        self,
        mission: Mission,
        *,
        order: Order = "auto",
        backend: str | None = None,
        memory_limit: float | None = None,
    ) -> None:
        rules = Rules(mission)
        self._team = Team(rules, rules.start, Budget(memory_limit), order)
        self._variables = TeamVariables(self._team, backend)
        self._manager = self._variables.manager
        self._relations = Relations(self._team, self._variables)
        self.mission = mission
        self.bdd: Any = self._manager.dd
        self.variables = self._variables.current
        self.primed = {name: prime(name) for name in self.variables}
        self.task_variables = {
            mission.tasks[task].name: names for task, names in self._variables.of_task.items()
        }

    @functools.cached_property
    @_within_budget
    def states(self) -> Bdd:
        """The assignments that stand for a state, reachable or not."""
        return self._relations.states()

    @functools.cached_property
    @_within_budget
    def initial(self) -> Bdd:
        """The first robot at its start. Empty if that violates the safety rule."""
        return self._relations.initial(mission_starts(self._team)[0])

    @functools.cached_property
    @_within_budget
    def goal(self) -> Bdd:
        """The last robot may rest and all tasks are done, so its switch ends the mission."""
        goal = self._relations.goal(len(self.mission.robots) - 1)
        return goal & self.states  # a task may have no final state

    @functools.cached_property
    @_within_budget
    def reachable(self) -> Bdd:
        """The states that some policy reaches from `initial` with a probability above 0."""
        return reachable_states(self._team, self._variables)

    @functools.cached_property
    @_within_budget
    def task_steps(self) -> dict[str, Bdd]:
        """By task: its DFA reads the label of the primed state, if the robot may do the task."""
        steps = self._relations.task_steps()
        return {self.mission.tasks[task].name: step for task, step in steps.items()}

    @functools.cached_property
    @_within_budget
    def safety_step(self) -> Bdd:
        """The safety DFA reads the label of the primed state of the robot, and is not violated."""
        return self._relations.safety_step()

    @functools.cached_property
    @_within_budget
    def moves(self) -> dict[str, Bdd]:
        """By robot: it waits, or one of its actions has this outcome."""
        product = self._relations.product([self.safety_step, *self.task_steps.values()])
        names = (robot.name for robot in self.mission.robots)
        return dict(zip(names, self._relations.moves(product), strict=True))

    @functools.cached_property
    @_within_budget
    def switch(self) -> Bdd:
        """A robot that may rest hands over to the next."""
        return self._relations.switch(mission_starts(self._team))

    @functools.cached_property
    @_within_budget
    def transitions(self) -> Bdd:
        """All moves and switches."""
        return self._manager.union([*self.moves.values(), self.switch])

    @_within_budget
    def image(self, states: Bdd, relation: Bdd | None = None) -> Bdd:
        """The successors of `states` under `relation`, by default `transitions`."""
        relation = self.transitions if relation is None else self._in_manager(relation)
        after = self._manager.and_exists(self._checked(states), relation, self.variables)
        return self._manager.rename(after, {copy: name for name, copy in self.primed.items()})

    @_within_budget
    def preimage(self, states: Bdd, relation: Bdd | None = None) -> Bdd:
        """The states with a successor in `states` under `relation`, by default `transitions`."""
        relation = self.transitions if relation is None else self._in_manager(relation)
        after = self._manager.rename(self._checked(states), self.primed)
        return self._manager.and_exists(after, relation, self.primed.values())

    @_within_budget
    def where(
        self, *, robot: str | None = None, place: str | None = None, done: Iterable[str] = ()
    ) -> Bdd:
        """The states in which `robot` has the turn, is at `place`, and the tasks `done` are done.

        What is left out is free. Raises InputError for an unknown name.
        """
        variables, robots, states = self._variables, self.mission.robots, self.states
        if robot is not None:
            names = [member.name for member in robots]
            states &= variables.equals(variables.robot, names.index(_known("robot", robot, names)))
        if place is not None:
            _known("place", place, {name for member in robots for name in member.model.states})
            states &= self._manager.union(
                users & variables.equals(variables.state, kind.model.index[place])
                for kind, users in variables.robots_by_kind().items()
                if place in kind.model.index
            )
        for task in [done] if isinstance(done, str) else done:
            done_bit = self.task_variables[_known("task", task, self.task_variables)][0]
            states &= self._manager.var(done_bit)
        return states

    @_within_budget
    def count_states(self, states: Bdd) -> int:
        """Exact. Assignments that stand for no state are not counted."""
        return self._manager.count(self._checked(states) & self.states, self.variables)

    @_within_budget
    def count_transitions(self, states: Bdd) -> int:
        """The exact number of pairs in `transitions` that start in `states`."""
        # The automata are deterministic: the next position decides the next task bits.
        task_bits = [name for names in self.task_variables.values() for name in names]
        steps = self._manager.exists(map(prime, task_bits), self.transitions)
        counted = [*self.variables, *map(prime, self._variables.position)]
        return self._manager.count(self._checked(states) & steps, counted)

    def _in_manager(self, function: Bdd) -> Bdd:
        if getattr(function, "bdd", None) is not self.bdd:
            raise InputError("sets and relations must be functions of this team MDP's `bdd`.")
        return function

    def _checked(self, states: Bdd) -> Bdd:
        if strangers := self.bdd.support(self._in_manager(states)) - self.primed.keys():
            raise InputError(
                f"a set of states cannot depend on {min(strangers)!r}. Quantify or rename it."
            )
        return states


def _known(kind: str, name: str, names: Iterable[str]) -> str:
    if name not in names:
        raise InputError(f"unknown {kind} {name!r}.{did_you_mean(str(name), names)}")
    return name
