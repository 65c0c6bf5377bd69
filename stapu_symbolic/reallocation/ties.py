"""Chooses among plans of equal probability: by what their failures lead to, then by makespan.

Each candidate is scored by the guarantee that it would have after two more rounds of reallocation.
The work depends on the state and its chance alone, so the result is repeatable.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ..engines.contract import Engine, Request, Solution
from ..engines.search.engine import SearchEngine
from ..errors import PrecisionError
from ..guarantee.explorer import Explorer
from ..policy.makespan import makespan
from ..policy.plan import Plan
from ..semantics.objective import Objective
from ..semantics.rules import JointState

# Two rounds of reallocation are all that three robots can need. With more, a higher score may hide
# a lower guarantee, and so is no reason to give up the engine's plan for one that is only sooner.
_FORESEEN_ROBOTS = 3


class TieScore(NamedTuple):
    """Greater is better, so the last three are negated."""

    guarantee: float
    makespan: float
    steps: float
    cost: float


class TieBreaker:
    """For move-or-fail robots, where probability is the only objective.

    Scoring solves hundreds of team MDPs, so it is for small missions, and for small teams or plans
    with few exits. A plan that cannot fail has nothing to score, on a mission of any size.
    """

    def __init__(self, engine: Engine, explorer: Explorer) -> None:
        self._engine, self._explorer = engine, explorer
        self._team, self._tuning = engine.team, engine.team.tuning
        self._prospects: dict[JointState, float] = {}

    def best_plan(self, optimal: Solution, chance: float) -> Plan | None:
        """A plan as likely as the optimal one. `chance` is that of reaching its start."""
        plan, team, tuning = optimal.plan, self._team, self._tuning
        applies = self._engine.objective is Objective.PROBABILITY and team.mission.is_move_or_fail
        if not plan or not applies or chance < tuning.least_tie_chance:
            return plan
        survivors = sum(part is not None for part in plan.parts)
        if survivors == 1 or not (optimal.probability == 1 or self._is_small_mission):
            return plan
        if survivors <= tuning.tie_robots and self._is_small_mission:
            plan = self._best(self._engine.equally_likely(plan.start)) or plan
        if plan.start != team.origin or not tuning.prefer_sooner:
            return plan
        is_foreseen = survivors <= _FORESEEN_ROBOTS and self._is_small_mission
        if is_foreseen or self._has_few_exits(plan):
            sooner = self._soonest(replace(optimal, plan=plan))
            if sooner and sooner is not plan and (is_foreseen or self._has_few_exits(sooner)):
                old, new = self._score(plan).guarantee, self._score(sooner).guarantee
                if new == old or (new > old and is_foreseen):
                    return sooner
        return plan

    @cached_property
    def _is_small_mission(self) -> bool:
        team, most_states = self._team, self._tuning.tie_states
        task_states = 1 << team.bits.size - team.origin.done.bit_count()
        return (
            task_states <= most_states
            and all(len(graph.nodes) <= self._tuning.tie_nodes for graph in team.graphs)
            and task_states * max(len(regions.regions) for regions in team.maps) <= most_states
        )

    def _has_few_exits(self, plan: Plan) -> bool:
        outcome = self._explorer.explore(plan)
        outcome.list_at_once(self._tuning.listed_exits)
        return not outcome.unlisted and len(outcome.exits) <= self._tuning.tie_exits

    def _soonest(self, optimal: Solution) -> Plan | None:
        """Local search for the least makespan at the same probability."""
        search = SearchEngine(self._team, self._engine.objective)
        return search.balanced(Request(self._team.origin, best=optimal), optimal.probability).plan

    def _best(self, plans: Iterable[Plan]) -> Plan | None:
        """Of equal scores, the first."""
        distinct: dict[object, Plan] = {}
        for plan in plans:
            moves = tuple(part and tuple(s.action for s in part.steps) for part in plan.parts)
            distinct.setdefault(moves, plan)
        if len(distinct) > 1:
            return max(distinct.values(), key=self._score)
        return next(iter(distinct.values()), None)

    def _score(self, plan: Plan) -> TieScore:
        """Rounded, so that all engines choose alike."""
        guarantee, cost = self._expected(plan, self._prospect)
        steps = max(len(part.steps) for part in plan.parts if part)
        figures = guarantee, -makespan(self._team.mission, plan), -steps, -cost
        return TieScore(*(float(f"{figure:.9g}") for figure in figures))

    def _expected(self, plan: Plan, worth: Callable[[JointState], float]) -> tuple[float, float]:
        """The chance of success if each exit has its `worth`, and the plan's expected cost."""
        outcome = self._explorer.explore(plan)
        outcome.list_at_once(self._tuning.listed_exits)
        onward = sum(chance * worth(state) for state, chance in outcome.all_exits().items())
        return outcome.success + onward, outcome.cost

    def _prospect(self, state: JointState) -> float:
        """The state's guarantee after its own plan and one round of reallocation."""
        if state not in self._prospects:
            prospect = 0.0
            with suppress(PrecisionError):  # too small for a float, and so for a score
                if plan := self._engine.solve(Request(state)).plan:
                    prospect, _ = self._expected(plan, self._probability)
            self._team.budget.check()  # `solve` keeps quiet about a deadline
            self._prospects[state] = prospect
        return self._prospects[state]

    def _probability(self, state: JointState) -> float:
        with suppress(PrecisionError):
            return self._engine.bound(state)  # exact, in the engines that compute values
        return 0.0
