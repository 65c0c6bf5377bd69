"""The whole method: the first plan, the reallocations, and the policy that they make."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from .best_effort import hopeless_tasks, without
from .budget import Budget, Deadline
from .diagrams.bdd import free_retired_managers, is_out_of_memory
from .engines.contract import Request, Solution
from .engines.registry import engine_type
from .first_plan import FirstPlan, make_first_plan
from .model.mission import Mission
from .policy.free_waits import free_wait_notes
from .policy.plan import Plan
from .policy.policy import Policy
from .reallocation.assembly import assemble
from .reallocation.loop import Reallocator
from .reallocation.notes import guarantee_notes, method_notes
from .reallocation.stopping import ReallocationStop
from .result import Result
from .semantics.rules import JointState, Rules
from .settings import Settings
from .team.order import order_without
from .team.team import Team

# The first plan's guarantee gets what is left of the limit, and at least the longer of these.
_GUARANTEE_SECONDS, _GUARANTEE_SHARE = 1.0, 0.2


class Start(NamedTuple):
    state: JointState | None = None  # None: the mission's start
    previous: Plan | None = None  # the plan that led here
    dropped: tuple[str, ...] = ()  # the tasks that the mission has already lost


def synthesise(
    mission: Mission,
    settings: Settings,
    start: Start | None = None,
    on_first_plan: Callable[[Result], None] | None = None,
) -> Result:
    """`on_first_plan` gets the result as it stands before any reallocation."""
    return _within_memory(
        settings,
        lambda budget: _Synthesis(mission, settings, start or Start(), budget).run(on_first_plan),
    )


def extend(policy: Policy, settings: Settings) -> Result:
    """Keeps the plans of `policy`, and reallocates further."""
    start = Start(policy.origin, dropped=policy.dropped)
    return _within_memory(
        settings, lambda budget: _Synthesis(policy.mission, settings, start, budget).resume(policy)
    )


def _within_memory(settings: Settings, work: Callable[[Budget], Result]) -> Result:
    budget = Budget(settings.memory_limit)
    try:
        return work(budget)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
    finally:
        free_retired_managers()
    raise budget.exceeded()  # out here, the diagrams are already freed


class _Synthesis:
    def __init__(self, mission: Mission, settings: Settings, start: Start, budget: Budget) -> None:
        self._began = time.perf_counter()
        self._deadline = Deadline(settings.first_plan_seconds())
        self._settings, self._start, self._budget = settings, start, budget
        self._team = self._team_for(mission)
        lost = hopeless_tasks(self._team) if settings.best_effort else ()
        if 0 < len(lost) < len(mission.tasks):
            self._start = start._replace(dropped=lost)
            self._team = self._team_for(without(mission, lost))
        self._engine = engine_type(settings.engine)(self._team, settings.objective)
        self._reallocator = Reallocator(self._engine)
        self._team_seconds, self._size, self._search_ended = 0.0, 0, False

    def run(self, on_first_plan: Callable[[Result], None] | None) -> Result:
        first = self._first_plan()
        self._team_seconds, self._size = time.perf_counter() - self._began, self._engine.size()
        had_time = bool(self._deadline.remaining) and not first.interrupted
        self._search_ended = had_time and self._settings.engine == "search"
        if plan := first.solution.plan:
            self._reallocator.add_first(plan, first.solution.probability, self._grace(first))
        if on_first_plan:
            on_first_plan(self._result(first, ReallocationStop(None)))
        if first.interrupted:
            return self._result(first, ReallocationStop("interrupt"))
        return self._reallocated(first)

    def resume(self, policy: Policy) -> Result:
        self._team_seconds = time.perf_counter() - self._began
        self._reallocator.restore(policy.plans, policy.lost)
        chance, bound = policy.team_probability or 0.0, policy.team_bound or 0.0
        first = Solution(None, chance, bound, policy.team_cost, policy.cost_optimal)
        reason = "only reallocations were needed: the first plan is the saved one"
        return replace(self._reallocated(FirstPlan(first, reason=reason)), resumed=True)

    def _team_for(self, mission: Mission) -> Team:
        settings, rules = self._settings, Rules(mission)
        order = order_without(settings.order, self._start.dropped)
        origin = self._start.state or rules.start
        return Team(rules, origin, self._budget, order, settings.backend, settings.tuning)

    def _first_plan(self) -> FirstPlan:
        team, settings = self._team, self._settings
        if verdict := team.rules.verdict(team.origin):
            chance = float(verdict == "succeeded")
            return FirstPlan(Solution(None, chance, chance))
        request = Request(
            team.origin,
            self._deadline,
            self._start.previous,
            on_improvement=settings.on_improvement,
        )
        return make_first_plan(self._reallocator.replanner, request, settings)

    def _grace(self, first: FirstPlan) -> Deadline:
        if first.interrupted:
            return Deadline(_GUARANTEE_SECONDS)
        share = (self._settings.first_plan_seconds() or 0.0) * _GUARANTEE_SHARE
        return Deadline(max(self._deadline.remaining, _GUARANTEE_SECONDS, share))

    def _reallocated(self, first: FirstPlan) -> Result:
        settings = self._settings
        stop = self._reallocator.run(settings.reallocation_limits(), settings.progress)
        return self._result(first, stop)

    def _result(self, first: FirstPlan, stop: ReallocationStop) -> Result:
        team, engine, coverage = self._team, self._engine, self._reallocator.coverage
        policy = assemble(team.rules, team.origin, coverage, first.solution, engine.objective)
        policy = replace(policy, dropped=self._start.dropped)
        how = (*method_notes(self._reallocator), *engine.notes())
        return Result(
            policy=policy,
            engine=first.solution.engine or engine.running,
            engine_reason=first.reason or engine.reason,
            seconds={"team": self._team_seconds, "total": time.perf_counter() - self._began},
            size=self._size,
            size_unit=engine.size_unit,
            stopped_by=None if policy.complete else stop.cause,
            notes=(*first.notes, *self._notes(policy, stop), *how),
            method_notes=how,
            balance=self._settings.balance,
            hopeless=() if policy.team_probability else hopeless_tasks(team),
            search_ended=self._search_ended,
        )

    def _notes(self, policy: Policy, stop: ReallocationStop) -> list[str]:
        """What could change what a user does or believes."""
        team, notes = self._team, guarantee_notes(self._reallocator)
        is_exact = not notes
        if not policy.team_probability:
            notes += [f"The probability is 0: {why}" for why in team.obstacles.explain(team.origin)]
        if is_exact and policy.guarantee < (policy.team_probability or 0.0) * (1 - 1e-9):
            notes.append(
                "The guarantee is below the team probability, because an X formula does not let "
                "a robot wait where it must. List that robot first, or start it where it may rest."
            )
        notes += free_wait_notes(team.rules, policy.plans)
        notes += team.mission.notes
        if stop.error:
            notes.append(f"Reallocation stopped early: {stop.error}")
        return notes
