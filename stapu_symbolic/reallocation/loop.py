"""The anytime loop: address the reallocation states, likeliest first, until a limit is reached."""

import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..budget import Deadline, OutOfTime
from ..engines.contract import Engine
from ..errors import LimitError, PrecisionError
from ..guarantee.explorer import Explorer
from ..guarantee.lower_bound import bounded_outcome
from ..policy.plan import Plan
from ..semantics.rules import JointState
from .coverage import Coverage
from .open_states import OpenState
from .patience import Patience
from .replanner import Replanner
from .step_pool import StepPool
from .stopping import ReallocationLimits, ReallocationStop, stop_of
from .symmetry import Symmetry

_IMPRECISE = "have no value to the stated precision."
_UNSOLVED = "got no plan, and no proof that they have none. Try another --engine."


class ReallocationStatus(NamedTuple):
    """What `progress` is told after each reallocation."""

    reallocations: int
    guarantee: float
    share: float  # roughly how far the work has come towards completion or a limit, from 0 to 1


class Reallocator:
    """Grows a policy from its first plan (Faruq et al. 2018, section 5).

    Call `add_first` or `restore`, and then `run`. However they stop, `coverage` is valid.
    """

    def __init__(self, engine: Engine) -> None:
        self._team = team = engine.team
        self._engine, self._budget = engine, team.budget
        self._explorer = Explorer(team.rules, team.budget, team.tuning)
        self.replanner = Replanner(engine, self._explorer)
        self.coverage = Coverage(team.origin, team.budget, team.tuning)
        self._symmetry = Symmetry(team, engine.objective)
        self._steps = StepPool()
        self._unfinished: tuple[Plan, ReallocationStop] | None = None  # see `add_first`
        self._given_up: str | None = None  # why some state will never get a plan

    def add_first(self, plan: Plan, probability: float, deadline: Deadline | None = None) -> None:
        """Keeps the plan, come what may. `probability` is its exact one in the team MDP.

        If the deadline, Ctrl-C or a limit comes before its outcome is known, a lower bound stands
        in. After a deadline, `run` tries again within its own limits. A plan made of routes takes
        so little time that the deadline is not looked at.
        """
        bounded = Coverage(plan.start, self._budget, self._team.tuning)
        bounded.add(plan, bounded_outcome(self._team.rules, plan, probability))
        self.coverage = bounded
        stop = stop_of(partial(self._evaluate_first, plan), self._budget, deadline or Deadline())
        self._unfinished = (plan, stop) if stop.cause else None

    def restore(self, plans: tuple[Plan, ...], lost: frozenset[JointState]) -> None:
        """Takes over a saved policy. Raises LimitError or KeyboardInterrupt."""
        for state in sorted(lost, key=repr):
            self.coverage.lose(state)
        for plan in plans:
            self._add(plan)

    def run(
        self, limits: ReallocationLimits, report: Callable[[ReallocationStatus], None] | None
    ) -> ReallocationStop:
        """Adds plans until the policy is complete or a limit is reached."""
        if not self.coverage.plans:
            return ReallocationStop(None)
        if self._unfinished and self._unfinished[1].cause != "time":
            return self._unfinished[1]
        if limits.plans == 0:
            return ReallocationStop(limits.reached(0, self.coverage.guarantee))
        return stop_of(partial(self._grow, limits, report), self._budget, Deadline(limits.seconds))

    @property
    def reused(self) -> int:
        """How many states got the plan of a symmetric one."""
        return self._symmetry.reused

    def _evaluate_first(self, plan: Plan) -> ReallocationStop:
        outcome = self._explorer.explore(plan)
        exact = Coverage(plan.start, self._budget, self._team.tuning)
        exact.add(plan, outcome)
        self.coverage = exact
        return ReallocationStop(None)

    def _grow(
        self, limits: ReallocationLimits, report: Callable[[ReallocationStatus], None] | None
    ) -> ReallocationStop:
        began, made = time.monotonic(), 0
        if self._unfinished:
            if reached := limits.reached(0, self.coverage.guarantee):
                return ReallocationStop(reached)
            self._evaluate_first(self._unfinished[0])
        coverage, patience = self.coverage, Patience(limits.seconds, self._team.tuning)
        while not (reached := limits.reached(made, coverage.guarantee)):
            entry = coverage.likeliest()
            if entry is None:
                break
            self._budget.check()
            if self._address(entry, patience):
                made += 1
                if report:
                    share = limits.share(made, time.monotonic() - began, coverage.guarantee)
                    share = min(max(coverage.settled, share), 1.0)
                    report(ReallocationStatus(len(coverage.plans) - 1, coverage.guarantee, share))
        if reached and not self._close_hopeless_states():
            return ReallocationStop(reached)
        if coverage.open.all:
            error = LimitError(f"the states still uncovered {self._given_up}")
            return ReallocationStop("limit", error)
        return ReallocationStop(None)

    def _address(self, entry: OpenState, patience: Patience) -> bool:
        """Whether the state got a plan. If not, it is lost, put off or given up."""
        request = patience.request(entry)
        try:
            plan = self._symmetry.find(entry.state)
            if plan is None:
                plan = self.replanner.solve(request, entry.chance).plan
            if plan:
                with self._budget.until(patience.deadline()):
                    self._add(plan)
                return True
            if not request.best.bound:
                self.coverage.lose(entry.state)
                return False
            was_late = not request.deadline.remaining
        except OutOfTime:
            was_late = True
        except PrecisionError:
            self._give_up(entry, _IMPRECISE)
            return False
        self._budget.check()  # it may be the time for all reallocations that is over
        if (weight := patience.miss(entry, was_late)) is None:
            self._give_up(entry, _UNSOLVED)
        else:
            self.coverage.open.reweigh(entry, weight)
        return False

    def _add(self, plan: Plan) -> None:
        plan = self._steps.shared(plan)
        self.coverage.add(plan, self._explorer.explore(plan))
        self._symmetry.add(plan)

    def _give_up(self, entry: OpenState, reason: str) -> None:
        self._given_up = reason
        self.coverage.open.reweigh(entry, None)

    def _close_hopeless_states(self) -> bool:
        """Whether no open state is left that a plan could help, so that no limit was in the way.

        There may be exponentially many, so only the first few are looked at.
        """
        for _ in range(self._team.tuning.last_looks):
            entry = self.coverage.any_open()
            if entry is None:
                return True
            try:
                if self._engine.bound(entry.state):
                    return False
                self.coverage.lose(entry.state)
            except PrecisionError:
                self._give_up(entry, _IMPRECISE)
        return self.coverage.any_open() is None
