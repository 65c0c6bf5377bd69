"""One execution of a joint policy."""

from collections.abc import Hashable, Mapping
from typing import Literal, Self

from ..errors import ObservationError, did_you_mean
from ..model.robot import Action, waiting
from ..semantics.progress import members
from ..semantics.rules import JointState
from .data import PolicyData
from .plan import Plan

Status = Literal["running", "succeeded", "failed", "uncovered"]
Observation = Mapping[str, str | None]


class Run:
    """Ask for `actions`, carry them out, and tell `observe` what happened. Runs can be copied."""

    _state: JointState
    _plan: int | None  # None once the run has ended
    _cursors: tuple[int, ...]
    _status: Status

    def __init__(self, policy: PolicyData) -> None:
        self._latest: Plan | None = None  # the last plan followed: a good start for a replan
        self._follow(policy)

    @property
    def policy(self) -> PolicyData:
        return self._policy

    @property
    def status(self) -> Status:
        return self._status

    @property
    def states(self) -> dict[str, str | None]:
        """Where each robot is; None if it has failed."""
        robots = zip(self._policy.mission.robots, self._state.robots, strict=True)
        return {r.name: r.model.states[local.state] if local else None for r, local in robots}

    @property
    def done(self) -> list[str]:
        """The tasks that are done."""
        return [self._policy.mission.tasks[task].name for task in members(self._state.done)]

    @property
    def key(self) -> Hashable:
        """Runs of one policy with equal keys behave alike from here on."""
        return self._state, self._plan, self._cursors

    def actions(self) -> dict[str, str]:
        """The action of each robot that acts now. It is empty in a step in which all wait."""
        robots = self._policy.mission.robots
        return {robots[robot].name: action.name for robot, action in self._orders().items()}

    def observe(self, outcomes: Observation) -> None:
        """Takes the new state of each robot that acted; None if it failed.

        Raises ObservationError, and changes nothing, if the robots' models rule that out.
        """
        if self._plan is None:
            remedy = "Call replan" if self._status == "uncovered" else "Start a new run"
            raise ObservationError(f"the run has ended as {self._status!r}. {remedy}.")
        targets = self._targets(outcomes)
        self._check_possible(targets)
        state = self._policy.rules.advance(self._state, targets)
        cursors = self._policy.plans[self._plan].advance(self._cursors, state)
        if cursors is None or self._policy.rules.verdict(state):
            self._arrive(state)
        else:
            self._state, self._cursors = state, cursors

    def __deepcopy__(self, memo: object) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)  # every field is immutable
        return twin

    def __repr__(self) -> str:
        return f"<Run {self._status} at {self.states}>"

    def _state_after(self, outcomes: Observation | None) -> JointState:
        """For replanning: the state after a step that need not be one that the models predict."""
        if outcomes is None:
            return self._state
        return self._policy.rules.advance(self._state, self._targets(outcomes))

    def _follow(self, policy: PolicyData) -> None:
        self._policy = policy
        self._arrive(policy.origin)

    def _arrive(self, state: JointState) -> None:
        policy = self._policy
        verdict = policy.rules.verdict(state) or ("failed" if state in policy.lost else None)
        self._state = state
        self._plan = None if verdict else policy.plan_numbers.get(state)
        if self._plan is not None:
            self._latest = policy.plans[self._plan]
        self._cursors = () if self._plan is None else policy.plans[self._plan].first_cursors()
        self._status = verdict or ("uncovered" if self._plan is None else "running")

    def _orders(self) -> dict[int, Action]:
        if self._plan is None:
            return {}
        robots = self._policy.mission.robots
        steps = self._policy.plans[self._plan].steps(self._cursors, self._state)
        return {
            robot: robots[robot].model.actions[step.state][step.action]
            for robot, step in enumerate(steps)
            if step and step.action is not None
        }

    def _targets(self, outcomes: Observation) -> list[int | None]:
        robots = self._policy.mission.robots
        numbers = {robot.name: number for number, robot in enumerate(robots)}
        if not isinstance(outcomes, Mapping):
            raise ObservationError("an observation maps robots' names to states' names or None.")
        targets = [local.state if local else None for local in self._state.robots]
        for name, seen in outcomes.items():
            if name not in numbers:
                raise ObservationError(f"unknown robot {name!r}.{did_you_mean(str(name), numbers)}")
            index = robots[numbers[name]].model.index
            if seen is not None and (not isinstance(seen, str) or seen not in index):
                hint = did_you_mean(str(seen), index)
                raise ObservationError(f"robot {name!r} has no state {seen!r}.{hint}")
            if seen is not None and targets[numbers[name]] is None:
                raise ObservationError(f"robot {name!r} has failed, and cannot be at {seen!r}.")
            targets[numbers[name]] = None if seen is None else index[seen]
        for number in self._orders():
            if robots[number].name not in outcomes:
                raise ObservationError(
                    f"robot {robots[number].name!r} acted. Give its state, or None if it failed."
                )
        return targets

    def _check_possible(self, targets: list[int | None]) -> None:
        orders = self._orders()
        for number, (local, target) in enumerate(zip(self._state.robots, targets, strict=True)):
            if local is None:
                continue
            action = orders.get(number, waiting(local.state))
            if action.fail > 0 if target is None else target in dict(action.outcomes):
                continue
            robot = self._policy.mission.robots[number]
            result = "fail" if target is None else f"lead to {robot.model.states[target]!r}"
            raise ObservationError(
                f"robot {robot.name!r}: {action.name!r} at {robot.model.states[local.state]!r} "
                f"cannot {result}. If it did, call replan(run, observed=...)."
            )
