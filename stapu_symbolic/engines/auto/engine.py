"""Hands each request to the engine that suits the mission."""

from collections.abc import Iterator
from dataclasses import replace

from ...policy.plan import Plan
from ...semantics.objective import Objective
from ...semantics.rules import JointState
from ...team.team import Team
from ..contract import Engine, Request, Solution
from ..registry import engine_type
from ..values.engine import round_trips
from .choice import choose_engine


class AutoEngine(Engine):
    name = "auto"

    def __init__(self, team: Team, objective: Objective) -> None:
        super().__init__(team, objective)
        spared = round_trips(team, objective).reduced(team.origin).done
        self.running, self.reason = choose_engine(team, objective, spared)
        self.exact = engine_type(self.running)(team, objective)
        self.size_unit = self.exact.size_unit

    def improve(self, request: Request) -> Iterator[Solution]:
        return (replace(found, engine=self.exact.name) for found in self.exact.improve(request))

    def bound(self, state: JointState) -> float:
        return self.exact.bound(state)

    def equally_likely(self, state: JointState) -> Iterator[Plan]:
        return self.exact.equally_likely(state)

    def size(self) -> int:
        return self.exact.size()

    def notes(self) -> list[str]:
        return self.exact.notes()
