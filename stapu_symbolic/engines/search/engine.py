"""A good plan for any mission, soon, with no proof that it is the best."""

import math
from collections.abc import Iterator
from contextlib import suppress

from ...budget import Deadline, OutOfTime
from ...semantics.objective import Objective
from ...team.team import Team
from ..contract import Engine, Request, Solution
from .balance import shorter_plans
from .networks import Networks
from .routing import Routing
from .schedule import rounds


class SearchEngine(Engine):
    """Ruin and recreate under simulated annealing (Christiaens and Vanden Berghe, 2020).

    Each task goes to one robot, which makes its stops in a fixed order. The automata then judge
    the moves, so the probability is exact. It uses no decision diagrams, and may run in a thread.
    """

    name = "search"
    size_unit = "states"
    default_limit = 30

    def __init__(self, team: Team, objective: Objective) -> None:
        super().__init__(team, objective)
        self._networks = Networks(team)

    def improve(self, request: Request) -> Iterator[Solution]:
        routing = self._first_routes(request)
        if routing is None:
            yield Solution(bound=0.0)
            return
        kernel, told = routing.kernel, -1
        for cooling in rounds(kernel.stops, request.effort, self.team.tuning):
            try:
                routing.anneal(cooling)
            except OutOfTime:
                if kernel.improvements > told and not request.best.solved:
                    yield routing.solution()
                raise
            if kernel.improvements > told:
                told = kernel.improvements
                yield routing.solution()

    def balanced(self, request: Request, least_probability: float) -> Solution:
        """The plan of least makespan that it finds by the deadline, of at least that probability.

        It starts from `request.best`, which it returns if it finds nothing shorter. The bound is
        kept, and the request is left as it is.
        """
        best = request.best
        with suppress(OutOfTime), self.team.budget.until(request.deadline):
            for shorter in shorter_plans(
                self._networks, self.objective, request, least_probability
            ):
                best = shorter
        return best

    def prepare(self) -> None:
        """Does now what the first request would do once for all."""
        for robot, local in enumerate(self.team.origin.robots):
            if local:
                self._networks.of(robot)

    def size(self) -> int:
        return self._networks.size

    def _first_routes(self, request: Request) -> Routing | None:
        """None if the state has no chance. This outlasts the deadline while there is no plan."""
        try:
            return self._construct(request)
        except OutOfTime:
            has_run_out = request.deadline.at > -math.inf and not request.deadline.remaining
            if not has_run_out or request.best.plan or request.best.solved:
                raise
        with self.team.budget.until(Deadline(), alone=True):
            return self._construct(request)

    def _construct(self, request: Request) -> Routing | None:
        state, obstacles = request.state, self.team.obstacles
        routing = Routing(self._networks, state, self.objective, request.previous)
        routing.construct()
        if not routing.kernel.has_plan:
            if obstacles.stranded_robots(state) or obstacles.hopeless_tasks(state):
                return None
            routing.anneal(next(rounds(routing.kernel.stops, request.effort, self.team.tuning)))
        return routing
