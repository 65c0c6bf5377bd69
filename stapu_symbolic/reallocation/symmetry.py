"""Robots of one kind are interchangeable: a plan also serves states that differ only in names."""

from collections.abc import Hashable

from ..policy.plan import Part, Plan
from ..semantics.objective import Objective
from ..semantics.rules import JointState
from ..team.team import Team


class Symmetry:
    """Reuses a plan for a state that has the same team MDP.

    Precondition: the same tasks are done, and turn by turn the survivors have the same kind and
    the same place and progress. A kind is a model, a finish and the tasks that it may do. Where
    the order of turns matters (costs, general robots), `Team.turn_order` keeps that of the spec.
    """

    def __init__(self, team: Team, objective: Objective) -> None:
        self._team, self._objective = team, objective
        self._known: dict[Hashable, Plan] = {}
        self.reused = 0

    def add(self, plan: Plan) -> None:
        if self._team.tuning.reuse_symmetric_plans:
            self._known.setdefault(self._key(plan.start), plan)

    def find(self, state: JointState) -> Plan | None:
        """A known plan, with each part given to the robot that has the same turn in the state."""
        plan = self._known.get(self._key(state))
        if plan is None:
            return None
        parts: list[Part | None] = [None] * len(state.robots)
        for robot, stand_in in zip(self._turns(state), self._turns(plan.start), strict=True):
            parts[robot] = plan.parts[stand_in]
        self.reused += 1
        return Plan(state, tuple(parts))

    def _turns(self, state: JointState) -> list[int]:
        return self._team.turn_order(state, self._objective)

    def _key(self, state: JointState) -> Hashable:
        kinds, turns = self._team.map_numbers, self._turns(state)
        return state.done, *(kinds[r] for r in turns), *(state.robots[r] for r in turns)
