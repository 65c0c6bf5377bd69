"""The joint policy: plans, each for the joint state where it starts."""

import os
from dataclasses import dataclass
from functools import cached_property

from ..model.mission import Mission
from ..semantics.objective import Objective
from ..semantics.rules import JointState, Rules
from .plan import Plan
from .run import Run


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Policy:
    """Immutable, and complete in itself: it holds the mission and the robots' models."""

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
    growth: tuple[float, ...] = ()  # the guarantee after each plan; empty in an optimal policy

    def start(self) -> Run:
        """A new run, independent of all others."""
        return Run(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes JSON, whole or not at all. Raises InputError if the file cannot be written."""
        from .files import save_policy

        save_policy(self, path)

    def __repr__(self) -> str:
        return f"<Policy of {len(self.plans)} plans with guarantee {self.guarantee:.6g}>"

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.mission)

    @cached_property
    def plan_numbers(self) -> dict[JointState, int]:
        return {plan.start: number for number, plan in enumerate(self.plans)}
