"""The whole method: the first plan, the reallocations, and the policy that they make."""

import time

from .budget import Budget
from .diagrams.bdd import free_retired_managers, is_out_of_memory
from .engines.contract import Request, Solution
from .engines.registry import engine_type
from .model.mission import Mission
from .policy.free_waits import free_wait_notes
from .policy.policy import Policy
from .reallocation.assembly import assemble
from .reallocation.loop import Reallocator
from .reallocation.notes import guarantee_notes, method_notes
from .reallocation.stopping import ReallocationStop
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
        self._reallocator = Reallocator(self._engine)

    def run(self, earlier: Policy | None) -> Result:
        settings, reallocator = self._settings, self._reallocator
        if earlier:
            chance, bound = earlier.team_probability or 0.0, earlier.team_bound or 0.0
            first = Solution(None, chance, bound, earlier.team_cost)
        elif verdict := self._rules.verdict(self._origin):
            chance = float(verdict == "succeeded")
            first = Solution(None, chance, chance)
        else:
            first = reallocator.replanner.solve(Request(self._origin), 1.0)
        team_seconds, size = time.perf_counter() - self._began, self._engine.size()

        if earlier:
            reallocator.restore(earlier.plans, earlier.lost)
        elif first.plan:
            reallocator.add_first(first.plan, first.probability)
        stop = reallocator.run(settings.reallocation_limits(), settings.progress)
        coverage = reallocator.coverage
        policy = assemble(self._rules, self._origin, coverage, first, settings.objective)
        how = (*method_notes(reallocator), *self._engine.notes())
        return Result(
            policy=policy,
            engine=first.engine or self._engine.running,
            engine_reason=self._engine.reason,
            seconds={"team": team_seconds, "total": time.perf_counter() - self._began},
            size=size,
            size_unit=self._engine.size_unit,
            stopped_by=None if policy.complete else stop.cause,
            notes=(*self._notes(policy, stop), *how),
            method_notes=how,
        )

    def _notes(self, policy: Policy, stop: ReallocationStop) -> list[str]:
        """What could change what a user does or believes."""
        notes = guarantee_notes(self._reallocator)
        if not policy.team_probability:
            reasons = self._team.obstacles.explain(self._origin)
            notes += [f"The probability is 0: {reason}" for reason in reasons]
        if policy.guarantee < (policy.team_probability or 0.0) * (1 - 1e-9):
            notes.append(
                "The guarantee is below the team probability, because an X formula does not let "
                "a robot wait where it must. List that robot first, or start it where it may rest."
            )
        notes += free_wait_notes(self._rules, policy.plans)
        notes += self._rules.mission.notes
        if stop.error:
            notes.append(f"Reallocation stopped early: {stop.error}")
        return notes
