"""Makes the plan for one joint state."""

from dataclasses import replace

from ..engines.contract import Engine, Request, Solution
from ..guarantee.explorer import Explorer
from .ties import TieBreaker


class Replanner:
    """Asks the engine, and chooses among equally likely plans where that is worth the work."""

    def __init__(self, engine: Engine, explorer: Explorer) -> None:
        self.engine = engine
        self._ties = TieBreaker(engine, explorer)

    def solve(self, request: Request, chance: float) -> Solution:
        """`chance` is that of reaching the state."""
        solution = self.engine.solve(request)
        if solution.plan and solution.optimal and self._ties.is_worthwhile(request.state, chance):
            return replace(solution, plan=self._ties.best_plan(solution.plan))
        return solution
