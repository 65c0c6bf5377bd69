"""Meets the engines' contract with a value function: first the values, then a plan from them."""

from collections.abc import Iterator
from typing import Any, ClassVar

from ...policy.plan import Plan
from ...semantics.objective import Objective
from ...semantics.rules import JointState
from ...team.team import Team
from ..contract import Engine, Request, Solution
from .base import Reached, ValueMethod, no_plan
from .extraction.extractor import Extractor
from .extraction.routes import Sharing
from .round_trips import RoundTrips
from .solver import TeamSolver, has_few_tasks
from .team_values import TeamValues


def round_trips(team: Team, objective: Objective) -> RoundTrips:
    """They keep one optimal plan, not the cheapest, and pay only where tasks are many."""
    return RoundTrips(team, wanted=objective is Objective.PROBABILITY and not has_few_tasks(team))


class ValueEngine(Engine):
    """Exact, and silent until it is done. A subclass names the method that finds the values."""

    method_type: ClassVar[type[ValueMethod[Any]]]

    def __init__(self, team: Team, objective: Objective) -> None:
        super().__init__(team, objective)
        self.method = self.method_type(team)
        self.size_unit = self.method.size_unit
        self.solver = TeamSolver(self.method)
        self._trips = round_trips(team, objective)
        self._extractor = Extractor(team.mission.is_move_or_fail)

    def improve(self, request: Request) -> Iterator[Solution]:
        values = self._values(request.state, lambda: request.best.probability)
        yield Solution(bound=values.probability if values else 0.0)
        if values is None:
            return
        chance = values.probability
        if self.objective is Objective.COST:
            for plan, cost, is_cheapest in self._extractor.plans_with_costs(values):
                yield Solution(plan, chance, chance, cost, cost_is_least=is_cheapest)
        else:
            yield Solution(self._extractor.plan(values), chance, chance)

    def bound(self, state: JointState) -> float:
        values = self._values(state)
        return values.probability if values else 0.0

    def equally_likely(self, state: JointState) -> Iterator[Plan]:
        """Each robot as the first, in both directions, with each way of sharing."""
        if not self.team.mission.is_move_or_fail:
            return
        robots = self.team.turn_order(state, self.objective)
        rotations = [tuple(robots[first:] + robots[:first]) for first in range(len(robots))]
        for order in dict.fromkeys(rotations + [order[::-1] for order in rotations]):
            values = self.solver.solve(state, order)
            for sharing in Sharing:
                yield self._extractor.plan(values, sharing)

    def size(self) -> int:
        return self.method.size()

    def notes(self) -> list[str]:
        notes = []
        if self._trips.most_saved:
            notes.append(
                f"{self._trips.most_saved} dead ends are plain round trips in an optimal plan, so "
                "they were multiplied in, exactly, and the engine solved the rest."
            )
        if "prune" in self.team.shortcuts_taken:
            notes.append("A lower bound on the risk pruned states that no optimal plan can reach.")
        if self.solver.is_exact:
            notes.append(
                "A cycle is too slow for value iteration, so the values come from exact policy "
                "iteration on the listed states."
            )
        return notes

    def _values(self, state: JointState, reached: Reached = no_plan) -> TeamValues | None:
        """None if the state has no chance."""
        if self.team.tuning.spot_obstacles and self.team.obstacles.visits_out_of_reach(state):
            self.team.shortcuts_taken.add("spot_obstacles")
            return None
        robots = self.team.turn_order(state, self.objective)
        values = self._trips.solve(self.solver, state, robots, reached)
        return values if values.probability else None
