"""What is inspected: a mission, with the options that shape its diagrams."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ...budget import Budget, Deadline
from ...diagrams.bdd import is_out_of_memory
from ...engines.auto.choice import choose_engine
from ...engines.contract import Engine
from ...engines.registry import engine_type
from ...engines.values.engine import ValueEngine
from ...engines.values.team_values import TeamValues
from ...errors import EngineError, MemoryLimitError
from ...model.mission import Mission
from ...semantics.objective import Objective
from ...semantics.rules import Rules
from ...team.order import Order
from ...team.symbolic import SymbolicTeamMdp
from ...team.team import Team

T = TypeVar("T")


class InspectedValues(NamedTuple):
    """The team MDP from the mission's start as one engine solved it, and what that took."""

    engine: Engine
    values: TeamValues
    seconds: float
    nodes: int | None  # None if the values came from exact policy iteration, and are in no diagram
    updates: int
    is_pruned: bool = False


@dataclass(frozen=True)
class Subject:
    """A mission with the settings under which `stapu inspect` encodes and solves it."""

    mission: Mission
    engine: str = "auto"
    order: Order = "auto"
    backend: str | None = None
    memory_limit: float | None = None
    value_seconds: float = 10  # for the value function, where `frontier` has a diagram to show

    def examine(self, view: Callable[["Subject"], T]) -> T:
        """Raises MemoryLimitError, with advice, whichever part runs out of memory."""
        try:
            return view(self)
        except MemoryLimitError as error:
            message = str(error)
        except Exception as error:
            if not is_out_of_memory(error):
                raise
            message = str(Budget(self.memory_limit).exceeded())
        raise MemoryLimitError(message)  # out here, the diagrams are already freed

    def team_mdp(self) -> SymbolicTeamMdp:
        return SymbolicTeamMdp(
            self.mission, order=self.order, backend=self.backend, memory_limit=self.memory_limit
        )

    def solve(self, deadline: Deadline | None = None) -> InspectedValues:
        """The team MDP from the mission's start, on a symbolic engine."""
        if self.engine == "levels" and not self.mission.is_move_or_fail:
            raise EngineError(
                "the engine 'levels' takes move-or-fail robots only, and an action here has "
                "several successors. Use the engine 'mtbdd'."
            )
        began = time.perf_counter()
        rules = Rules(self.mission)
        team = Team(rules, rules.start, Budget(self.memory_limit), self.order, self.backend)
        name = (
            choose_engine(team, Objective.PROBABILITY)[0] if self.engine == "auto" else self.engine
        )
        engine = engine_type("mtbdd" if name == "explicit" else name)(team, Objective.PROBABILITY)
        with team.budget.until(deadline or Deadline()):
            if isinstance(engine, ValueEngine):
                return _by_regions(engine, began)
            return _as_one_diagram(engine, began)


def _by_regions(engine: ValueEngine, began: float) -> InspectedValues:
    team, method = engine.team, engine.method
    values = engine.solver.solve(team.origin, range(len(team.mission.robots)))
    seconds = time.perf_counter() - began
    nodes = None if engine.solver.is_exact else method.count([t.values for t in values.turns])
    is_pruned = "prune" in team.shortcuts_taken
    return InspectedValues(engine, values, seconds, nodes, method.updates, is_pruned)


def _as_one_diagram(engine: Engine, began: float) -> InspectedValues:
    from ...engines.monolithic.engine import MonolithicEngine, MonolithicValues  # need the kernel

    assert isinstance(engine, MonolithicEngine)
    values = engine.values(engine.team.origin)
    seconds, first, nodes = time.perf_counter() - began, values.turns[0].values, None
    if isinstance(first, MonolithicValues):
        nodes = engine.diagrams.manager.count_nodes([first.function])
    return InspectedValues(engine, values, seconds, nodes, engine.sweeps)
