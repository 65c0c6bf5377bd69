"""Makes the plan for one joint state."""

from contextlib import suppress
from dataclasses import replace

from ..budget import OutOfTime
from ..engines.contract import Engine, Request, Solution
from ..guarantee.explorer import Explorer
from .ties import TieBreaker


class Replanner:
    """Asks the engine, and chooses among equally likely plans where that is worth the work."""

    def __init__(self, engine: Engine, explorer: Explorer) -> None:
        self.engine = engine
        self._ties = TieBreaker(engine, explorer)

    def solve(self, request: Request, chance: float) -> Solution:
        """`chance` is that of reaching the state. The request's deadline bounds the choice too."""
        solution = self.engine.solve(request)
        if solution.plan and solution.optimal:
            with suppress(OutOfTime), self.engine.team.budget.until(request.deadline):
                return replace(solution, plan=self._ties.best_plan(solution, chance))
        return solution
