"""Identical robots are interchangeable: a plan also serves states that differ only in names."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

from ..guarantee.outcome import Outcome
from ..policy.plan import Plan
from ..semantics.rules import JointState

T = TypeVar("T")


class Symmetry:
    def __init__(
        self, turn_order: Callable[[JointState], list[int]], map_numbers: Sequence[int]
    ) -> None:
        self._turn_order, self._map_numbers = turn_order, map_numbers
        self._known: dict[Hashable, tuple[Plan, Outcome]] = {}

    def add(self, plan: Plan, outcome: Outcome) -> None:
        if outcome.unlisted is None:
            self._known.setdefault(self._key(plan.start), (plan, outcome))

    def find(self, state: JointState) -> tuple[Plan, Outcome] | None:
        known = self._known.get(self._key(state))
        if known is None:
            return None
        plan, outcome = known
        stands_for = dict(zip(self._turn_order(state), self._turn_order(plan.start), strict=True))
        sources = [stands_for.get(robot) for robot in range(len(state.robots))]

        def renamed(by_robot: Sequence[T | None]) -> tuple[T | None, ...]:
            return tuple(None if source is None else by_robot[source] for source in sources)

        exits = {JointState(s.done, renamed(s.robots)): p for s, p in outcome.exits.items()}
        return Plan(state, renamed(plan.parts)), replace(outcome, exits=exits)

    def _key(self, state: JointState) -> Hashable:
        turns = self._turn_order(state)
        return state.done, *((self._map_numbers[robot], state.robots[robot]) for robot in turns)
