"""The whole method: the first plan, the reallocations, and the policy that they make."""

import time

from .budget import Budget
from .diagrams.bdd import free_retired_managers, is_out_of_memory
from .engines.contract import Request, Solution
from .engines.registry import engine_type
from .guarantee.image import Explorer
from .model.mission import Mission
from .policy.free_waits import free_wait_notes
from .policy.policy import Policy
from .reallocation.assembly import assemble
from .reallocation.loop import Reallocator
from .reallocation.replanner import Replanner
from .reallocation.stopping import Stop
from .result import Result
from .semantics.rules import JointState, Rules
from .settings import Settings
from .team.team import Team


def synthesise(
    mission: Mission,
    settings: Settings,
    origin: JointState | None = None,
    earlier: Policy | None = None,
) -> Result:
    """Plans from `origin`, by default the mission's start, and keeps the plans of `earlier`."""
    budget = Budget(settings.memory_limit)
    try:
        return _Synthesis(mission, settings, origin, budget).run(earlier)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
    finally:
        free_retired_managers()
    raise budget.exceeded()  # out here, the diagrams are already freed


class _Synthesis:
    def __init__(
        self, mission: Mission, settings: Settings, origin: JointState | None, budget: Budget
    ) -> None:
        self._began = time.perf_counter()
        self._settings = settings
        self._rules = Rules(mission)
        self._origin = origin or self._rules.start
        self._team = Team(
            self._rules, self._origin, budget, settings.order, settings.backend, settings.tuning
        )
        self._engine = engine_type(settings.engine)(self._team, settings.objective)
        explorer = Explorer(self._rules, budget)
        self._replanner = Replanner(self._engine, explorer)
        self._reallocator = Reallocator(self._team, self._replanner, explorer)

    def run(self, earlier: Policy | None) -> Result:
        settings, coverage = self._settings, self._reallocator.coverage
        if earlier:
            plans = list(earlier.plans)
            chance, bound = earlier.team_probability or 0.0, earlier.team_bound or 0.0
            first = Solution(None, chance, bound, earlier.team_cost)
            coverage.lost.update(dict.fromkeys(sorted(earlier.lost, key=repr)))
        elif verdict := self._rules.verdict(self._origin):
            plans, chance = [], float(verdict == "succeeded")
            first = Solution(None, chance, chance)
        else:
            first = self._replanner.solve(Request(self._origin), 1.0)
            plans = [first.plan] if first.plan else []
        team_seconds, size = time.perf_counter() - self._began, self._engine.size()

        for plan in plans:
            self._reallocator.add(plan)
        limits = settings.reallocation_limits()
        stop = self._reallocator.run(limits, settings.progress) if plans else Stop(None)
        policy = assemble(self._rules, self._origin, coverage, first, settings.objective)
        method_notes = tuple(self._method_notes())
        return Result(
            policy=policy,
            engine=first.engine or self._engine.running,
            engine_reason=self._engine.reason,
            seconds={"team": team_seconds, "total": time.perf_counter() - self._began},
            size=size,
            size_unit=self._engine.size_unit,
            stopped_by=None if policy.complete else stop.cause,
            notes=(*self._notes(policy, stop), *method_notes),
            method_notes=method_notes,
        )

    def _notes(self, policy: Policy, stop: Stop) -> list[str]:
        """What could change what a user does or believes."""
        notes = []
        if not policy.team_probability:
            reasons = self._team.obstacles.explain(self._origin)
            notes += [f"The probability is 0: {reason}" for reason in reasons]
        if policy.guarantee < (policy.team_probability or 0.0) * (1 - 1e-9):
            notes.append(
                "The guarantee is below the team probability, because an X formula does not let "
                "a robot wait where it must. List that robot first, or start it where it may rest."
            )
        notes += free_wait_notes(self._rules, policy.plans)
        if stop.error:
            notes.append(f"Reallocation stopped early: {stop.error}")
        return notes

    def _method_notes(self) -> list[str]:
        """What only says how the figures were computed."""
        addressed, notes = self._reallocator.coverage.plans.values(), []
        if not all(entry.plan.has_unique_switches for entry in addressed):
            notes.append(
                "A switch is not unique: which tasks a robot leaves depends on chance. "
                "A robot whose part depends on that waits until it is known."
            )
        notes += self._engine.notes()
        if any(entry.outcome.is_listed for entry in addressed):
            notes.append(
                "A plan has cycles that are slow to follow by image computation, so its Markov "
                "chain was listed and solved exactly."
            )
        return notes
