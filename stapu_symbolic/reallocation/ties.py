"""Chooses among plans of equal probability by what their failures lead to.

Each candidate is scored by the guarantee that it would have after two more rounds of reallocation.
The effort depends on the state and its chance alone, never on time, so the result is repeatable.
"""

from collections.abc import Callable
from contextlib import suppress

from ..engines.contract import Engine, Request
from ..errors import PrecisionError
from ..guarantee.explorer import Explorer
from ..guarantee.outcome import PlanOutcome
from ..policy.plan import Plan
from ..semantics.objective import Objective
from ..semantics.rules import JointState

# Scoring solves hundreds of team MDPs, so it is for small teams and missions, in likely states.
_MOST_ROBOTS = 4
_MOST_STATES = 1 << 15
_MOST_NODES = 256
_LEAST_CHANCE = 0.0123  # no round number: a chance must not fall on it, or rounding would decide


class TieBreaker:
    def __init__(self, engine: Engine, explorer: Explorer) -> None:
        self._engine, self._explorer = engine, explorer
        self._prospects: dict[JointState, float] = {}
        team = engine.team
        open_bits = team.bits.size - team.origin.done.bit_count()
        self._is_small = (
            engine.objective is Objective.PROBABILITY
            and team.mission.is_move_or_fail
            and all(len(graph.nodes) <= _MOST_NODES for graph in team.graphs)
            and 1 << open_bits <= _MOST_STATES
            and max(len(regions.regions) for regions in team.maps) << open_bits <= _MOST_STATES
        )

    def is_worthwhile(self, state: JointState, chance: float) -> bool:
        alive = len(state.robots) - state.robots.count(None)
        return self._is_small and 1 < alive <= _MOST_ROBOTS and chance >= _LEAST_CHANCE

    def best_plan(self, optimal: Plan) -> Plan:
        """Of the engine's plans that are as likely as this one."""
        candidates: dict[object, Plan] = {}
        for plan in self._engine.equally_likely(optimal.start):
            moves = tuple(part and tuple(s.action for s in part.steps) for part in plan.parts)
            candidates.setdefault(moves, plan)
        plans = list(candidates.values()) or [optimal]
        return plans[0] if len(plans) == 1 else max(plans, key=self._score)

    def _score(self, plan: Plan) -> tuple[float, ...]:
        """Then the sooner done, then the cheaper. Rounded, so that all engines choose alike."""
        outcome = self._explorer.explore(plan)
        steps = max(len(part.steps) for part in plan.parts if part)
        figures = _expected(outcome, self._prospect), -steps, -outcome.cost
        return tuple(float(f"{figure:.9g}") for figure in figures)

    def _prospect(self, state: JointState) -> float:
        """The state's guarantee after its own plan and one round of reallocation."""
        if state not in self._prospects:
            self._prospects[state] = 0.0
            with suppress(PrecisionError):  # too small for a float, and so for a score
                if plan := self._engine.solve(Request(state)).plan:
                    outcome = self._explorer.explore(plan)
                    self._prospects[state] = _expected(outcome, self._probability)
        return self._prospects[state]

    def _probability(self, state: JointState) -> float:
        with suppress(PrecisionError):
            return self._engine.bound(state)  # exact, in an engine that lists equally likely plans
        return 0.0


def _expected(outcome: PlanOutcome, worth: Callable[[JointState], float]) -> float:
    return outcome.success + sum(
        chance * worth(state) for state, chance in outcome.all_exits().items()
    )
