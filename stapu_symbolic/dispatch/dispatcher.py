"""The dispatcher as users hold it."""

from collections.abc import Collection
from contextlib import suppress
from typing import Literal, Self

from ..errors import InputError, LimitError, ObservationError, did_you_mean
from ..logic.hints import atom_hint
from ..logic.parser import parse_formula
from ..markov.precision import stated
from ..model.mission import Mission, Task
from ..model.robot import Action, waiting
from ..policy.plan import Plan, Step
from ..policy.policy import Policy
from ..semantics.progress import members
from ..tuning import Tuning
from .recovery import with_fresh_start
from .rule import after_arrival, after_failure, settled
from .situation import Occasion, Situation, begin
from .world import Terms, World, leads_to


class Dispatcher:
    """Ask for `orders`, and `report` each robot's new state as it arrives or fails.

    It starts on the policy's first plan. What a failed robot leaves goes to one that is spare, or
    is shared out by a new plan if that is as safe; `replan=False` leaves out the latter. The same
    calls give the same orders. A call that raises changes nothing. Copies are cheap, and
    independent. Use it from one thread at a time.
    """

    def __init__(
        self, policy: Policy, *, replan: bool = True, tuning: Tuning | None = None
    ) -> None:
        """Raises InputError unless the policy is from `plan`."""
        if not isinstance(policy, Policy):
            raise InputError(
                "a dispatcher takes a policy: `result.policy`, or what `load_policy` gives."
            )
        if policy.team_probability is None:
            raise InputError(
                "this is an optimal policy from `stapu joint`, which holds only in lock step. "
                "Dispatch one from `stapu plan`."
            )
        self._policy, self._may_replan, self._dropped = policy, replan, 0
        self._numbers = {robot.name: n for n, robot in enumerate(policy.mission.robots)}
        origin = policy.origin
        world = World(
            Terms(policy.mission, frozenset(), policy.objective, tuning or Tuning()), origin
        )
        plan = policy.plans[0] if policy.plans else Plan(origin, (None,) * len(origin.robots))
        now = begin(world, plan, origin, frozenset())
        self._now = self._settled(now if policy.plans or now.is_violated else with_fresh_start(now))
        self._prepare()

    @property
    def status(self) -> Literal["running", "succeeded", "failed"]:
        """It is running for as long as there is an order, unless the safety rule was broken."""
        now = self._now
        if now.is_violated:
            return "failed"
        if now.steps():
            return "running"
        has_succeeded = now.world.rules.verdict(now.state) == "succeeded" and not self.stranded
        return "succeeded" if has_succeeded else "failed"

    @property
    def guarantee(self) -> float:
        """A proven lower bound on the chance of success from here, whatever the timing."""
        now = self._now
        if self.status != "running":
            return float(self.status == "succeeded")
        if now.cover.plan.start.done & ~now.state.done or self.stranded:
            return 0.0
        return stated(now.bound(), self._policy.team_probability or 0.0)

    @property
    def states(self) -> dict[str, str | None]:
        """Where each robot last was; None if it has failed."""
        robots = zip(self._mission.robots, self._now.state.robots, strict=True)
        return {r.name: r.model.states[local.state] if local else None for r, local in robots}

    @property
    def done(self) -> list[str]:
        """The tasks that are done."""
        return self._names(self._now.state.done & ~self._dropped)

    @property
    def impossible(self) -> list[str]:
        """The open tasks that no surviving robot has a chance to do and then come to rest."""
        now = self._now
        return (
            []
            if now.is_violated
            else self._names(now.world.team.obstacles.hopeless_tasks(now.state))
        )

    @property
    def stranded(self) -> list[str]:
        """The surviving robots that have no way to their finish, or to any place of rest."""
        now = self._now
        found = [] if now.is_violated else now.world.team.obstacles.stranded_robots(now.state)
        robots = sorted(r for r in {*found, *now.world.excused} if now.state.robots[r])
        return [self._mission.robots[robot].name for robot in robots]

    def orders(self) -> dict[str, str]:
        """Each order that is not yet reported on: the name of an action, or "wait" for one step.

        Once it has been returned, an order stands until its report, or until its move is closed.
        """
        return {name: action.name for name, action in self.ordered_actions().items()}

    def ordered_actions(self) -> dict[str, Action]:
        """`orders`, each with its cost and its outcomes in the robot's model."""
        steps = {} if self._now.is_violated else self._now.steps()
        if len(steps) > len(self._now.underway):
            self._now = self._now._replace(underway=frozenset(steps))
        robots = self._mission.robots
        return {robots[robot].name: self._action(robot, step) for robot, step in steps.items()}

    def report(self, robot: str, state: str | None) -> None:
        """Takes one robot's new state; None if it has failed. Neither need be as ordered.

        Raises ObservationError if that cannot be true, or if the mission has ended.
        """
        if not isinstance(robot, str) or robot not in self._numbers:
            hint = did_you_mean(str(robot), self._numbers)
            raise ObservationError(f"unknown robot {robot!r}.{hint}")
        now, number = self._now, self._numbers[robot]
        index, local = self._mission.robots[number].model.index, now.state.robots[number]
        if state is not None and (not isinstance(state, str) or state not in index):
            hint = did_you_mean(str(state), index)
            raise ObservationError(f"robot {robot!r} has no state {state!r}.{hint}")
        if local is None:
            raise ObservationError(f"robot {robot!r} has failed, and has nothing more to report.")
        if number not in now.underway and self.status != "running":
            raise ObservationError(f"the mission has ended as {self.status!r}. Start a new one.")
        course = now.lineup.courses[number]
        if state is None:
            self._now = self._settled(after_failure(now, number))
        elif index[state] != local.state or (course and course.step):
            self._now = self._settled(after_arrival(now, number, index[state]))

    def close(self, source: str, target: str) -> None:
        """No robot is sent from `source` to `target` any more. The way back stays open.

        An order for that move is withdrawn, and its robot is taken to be at `source` still.
        Raises InputError if no robot has such a move.
        """
        now, terms = self._changeable(), self._now.world.terms
        if (move := self._move(source, target)) not in terms.closed:
            world = World(terms._replace(closed=terms.closed | {move}), now.state)
            self._now = self._settled(with_fresh_start(now, world))

    def reopen(self, source: str, target: str) -> None:
        """Undoes `close`."""
        now, terms = self._changeable(), self._now.world.terms
        if (move := self._move(source, target)) in terms.closed:
            world = World(terms._replace(closed=terms.closed - {move}), now.state)
            if self.status == "running" and self.guarantee:  # the plan in hand keeps its bound
                self._now = self._settled(now._replace(world=world, occasion=Occasion.CHANGE))
            else:
                self._now = self._settled(with_fresh_start(now, world))

    def add_task(self, name: str, formula: str, robots: Collection[str] | None = None) -> None:
        """A co-safe formula, read from where the robots are now; `robots` names who may do it.

        Raises InputError, or LimitError if its automaton is too large.
        """
        now = self._changeable()
        if not (isinstance(name, str) and name and isinstance(formula, str)):
            raise InputError("a task needs a name and a formula, both as text.")
        if name in self._tasks():
            raise InputError(f"there is a task named {name!r} already. Choose another name.")
        parsed = parse_formula(formula)
        models = {robot.model for robot in self._mission.robots}
        labels = {label for model in models for own in model.labels for label in own}
        for atom in parsed.atoms():
            if atom not in labels:
                raise InputError(f"task {name!r}: unknown label {atom!r}.{atom_hint(atom, labels)}")
        world, state = now.world.with_task(Task(name, parsed, self._crew(robots)), now.state)
        self._now = self._settled(with_fresh_start(now.with_state(state), world))

    def drop_task(self, name: str) -> None:
        """The mission no longer needs it. Raises InputError if there is no such task."""
        now, tasks = self._changeable(), self._tasks()
        if not isinstance(name, str) or name not in tasks:
            raise InputError(f"unknown task {name!r}.{did_you_mean(str(name), tasks)}")
        if not now.state.done & (task := 1 << tasks[name]):
            state = now.world.rules.join(now.state.done | task, now.state.robots)
            self._now = self._settled(now.with_state(state)._replace(occasion=Occasion.CHANGE))
            self._dropped |= task

    def __deepcopy__(self, memo: object) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)  # no field is ever changed in place
        return twin

    def __repr__(self) -> str:
        return f"<Dispatcher {self.status} at {self.states}>"

    @property
    def _mission(self) -> Mission:
        return self._now.world.terms.mission

    def _prepare(self) -> None:
        """Does before the robots start what the first failure would otherwise wait for."""
        if self.guarantee and self._may_replan and self.status == "running":
            with suppress(LimitError):  # takeovers need no engine
                self._now.world.engine.prepare()

    def _settled(self, now: Situation) -> Situation:
        return settled(now, self._may_replan)

    def _changeable(self) -> Situation:
        if self._now.is_violated:
            raise ObservationError("the safety rule was broken, which has ended the mission.")
        return self._now

    def _action(self, robot: int, step: Step) -> Action:
        actions = self._mission.robots[robot].model.actions[step.state]
        if step.action is not None:
            return actions[step.action]
        wait = waiting(step.state)
        while any(action.name == wait.name for action in actions):
            wait = wait._replace(name=f"({wait.name})")
        return wait

    def _names(self, tasks: int) -> list[str]:
        return [self._mission.tasks[task].name for task in members(tasks)]

    def _tasks(self) -> dict[str, int]:
        """Their numbers by name."""
        kept = self._now.world.rules.bits.all_done & ~self._dropped
        return dict(zip(self._names(kept), members(kept), strict=True))

    def _move(self, source: str, target: str) -> tuple[str, str]:
        models = {robot.model for robot in self._mission.robots}
        states = {state for model in models for state in model.states}
        for state in (source, target):
            if not isinstance(state, str) or state not in states:
                raise InputError(f"unknown state {state!r}.{did_you_mean(str(state), states)}")
        for model in models:
            actions = model.actions[model.index[source]] if source in model.index else ()
            if any(leads_to(model, action, target) for action in actions):
                return source, target
        raise InputError(f"no move leads from {source!r} to {target!r}. Name two neighbours.")

    def _crew(self, robots: Collection[str] | None) -> frozenset[str] | None:
        if robots is None:
            return None
        if not isinstance(robots, list | tuple | set | frozenset) or not robots:
            raise InputError("`robots` must be a list of one or more robots' names.")
        for name in robots:
            if not isinstance(name, str) or name not in self._numbers:
                hint = did_you_mean(str(name), self._numbers)
                raise InputError(f"unknown robot {name!r}; a policy keeps no traits.{hint}")
        return frozenset(robots)
