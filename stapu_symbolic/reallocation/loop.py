"""The anytime loop: address the reallocation states, likeliest first, until a limit is reached."""

import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..budget import Deadline, OutOfTime
from ..diagrams.bdd import is_out_of_memory
from ..engines.contract import Request
from ..errors import LimitError, PrecisionError
from ..guarantee.image import Explorer
from ..policy.plan import Plan
from ..semantics.rules import JointState
from ..team.team import Team
from .coverage import Coverage
from .replanner import Replanner
from .stopping import ReallocationLimits, Stop, StoppedBy
from .symmetry import Symmetry

# After the last plan allowed, states with no chance are still closed, so that a policy that needs
# no more plans is complete. There may be exponentially many, hence a bound.
_LAST_LOOKS = 100


class ReallocationStatus(NamedTuple):
    reallocations: int
    guarantee: float
    share: float  # roughly how far the work has come towards completion or a limit, from 0 to 1


class Reallocator:
    def __init__(self, team: Team, replanner: Replanner, explorer: Explorer) -> None:
        self.coverage = Coverage(team.origin, team.budget)
        self._budget, self._replanner, self._explorer = team.budget, replanner, explorer
        self._symmetry = Symmetry(
            partial(team.turn_order, objective=replanner.engine.objective), team.map_numbers
        )

    def add(self, plan: Plan) -> None:
        mirrored = self._symmetry.find(plan.start)
        outcome = mirrored[1] if mirrored and mirrored[0] == plan else self._explorer.explore(plan)
        self.coverage.add(plan, outcome)
        self._symmetry.add(plan, outcome)

    def run(
        self,
        limits: ReallocationLimits,
        report: Callable[[ReallocationStatus], None] | None,
    ) -> Stop:
        """Adds plans until a limit is reached. However it stops, the coverage is valid."""
        began = time.monotonic()

        def on_plan(made: int) -> None:
            if report:
                share = limits.share(made, time.monotonic() - began, self.coverage.guarantee)
                share = min(max(self.coverage.settled, share), 1.0)
                report(
                    ReallocationStatus(len(self.coverage.plans) - 1, self.coverage.guarantee, share)
                )

        try:
            with self._budget.until(Deadline(limits.seconds)):
                if limits.plans == 0:
                    return Stop(limits.reached(0, self.coverage.guarantee))
                if reached := self._complete(limits, on_plan):
                    return Stop(reached)
            if self.coverage.skipped:
                cause = "the states still uncovered have no value to the stated precision."
                return Stop("limit", LimitError(cause))
            return Stop(None)
        except OutOfTime:
            return Stop("time")
        except KeyboardInterrupt:
            return Stop("interrupt")
        except LimitError as error:
            return Stop("limit", error.with_traceback(None))
        except Exception as error:
            if not is_out_of_memory(error):
                raise
            return Stop("limit", self._budget.exceeded())

    def _complete(
        self, limits: ReallocationLimits, on_plan: Callable[[int], None]
    ) -> StoppedBy | None:
        """The limit that keeps the policy from being complete, if any."""
        made, looks = 0, 0
        while likeliest := self.coverage.likeliest():
            self._budget.check()
            state, chance = likeliest
            try:
                if reached := limits.reached(made, self.coverage.guarantee):
                    if looks == _LAST_LOOKS or self._replanner.engine.bound(state):
                        return reached
                    looks += 1
                    self.coverage.lose(state)
                elif self._address(state, chance):
                    made += 1
                    on_plan(made)
            except PrecisionError:
                self.coverage.skipped.add(state)
        return None

    def _address(self, state: JointState, chance: float) -> bool:
        """Whether the state got a plan."""
        if mirrored := self._symmetry.find(state):
            self.coverage.add(*mirrored)
            return True
        solution = self._replanner.solve(Request(state), chance)
        if solution.plan:
            self.add(solution.plan)
            return True
        if solution.bound:
            self._budget.check()
            self.coverage.skipped.add(state)
        else:
            self.coverage.lose(state)
        return False
