"""What is inspected: a mission, with the options that shape its diagrams."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ...budget import Budget
from ...diagrams.bdd import is_out_of_memory
from ...engines.auto.choice import choose_engine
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
    engine: ValueEngine
    values: TeamValues
    seconds: float
    is_listed: bool  # the values came from exact policy iteration, and are in no diagram


@dataclass(frozen=True)
class Subject:
    mission: Mission
    engine: str = "auto"
    order: Order = "auto"
    backend: str | None = None
    memory_limit: float | None = None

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

    def solve(self) -> InspectedValues:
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
        assert isinstance(engine, ValueEngine)
        solver = engine.solver
        values = solver.solve(rules.start, range(len(self.mission.robots)))
        return InspectedValues(engine, values, time.perf_counter() - began, solver.is_exact)
