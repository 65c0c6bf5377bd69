"""What a joint policy holds. Running it and writing it both build on this."""

from dataclasses import dataclass
from functools import cached_property

from ..model.mission import Mission
from ..semantics.objective import Objective
from ..semantics.rules import JointState, Rules
from .plan import Plan


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PolicyData:
    """The fields of a `Policy`: plans, each for the joint state where it starts, and figures."""

    mission: Mission
    origin: JointState  # where runs start
    plans: tuple[Plan, ...]  # in the order made; none if the origin is already decided or lost
    lost: frozenset[JointState]  # open states from which no plan has a chance
    guarantee: float
    uncovered: float
    complete: bool
    expected_cost: float | None = None
    team_probability: float | None = None  # None in an optimal policy of the multi-agent MDP
    team_bound: float | None = None  # proven; None where there is no team probability
    objective: Objective = Objective.PROBABILITY
    team_cost: float | None = None  # None unless cost was minimised
    cost_optimal: bool = True  # whether `team_cost`, if there is one, is proven least
    growth: tuple[float, ...] = ()  # the guarantee after each plan; empty in an optimal policy
    dropped: tuple[str, ...] = ()  # the names of tasks that were left out of `mission`

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.mission)

    @cached_property
    def plan_numbers(self) -> dict[JointState, int]:
        return {plan.start: number for number, plan in enumerate(self.plans)}
