"""A portfolio: local search for a plan, a linear programme for a bound, and exact engines."""

import gc
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...budget import Deadline, OutOfTime
from ...diagrams.bdd import free_retired_managers, is_out_of_memory, limit_behind
from ...errors import LimitError
from ...policy.plan import Plan
from ...semantics.objective import Objective
from ...semantics.rules import JointState
from ...team.team import Team
from ..background import background
from ..bounds.upper import upper_bounds
from ..contract import Engine, Request, Solution
from ..registry import engine_type
from ..search.engine import SearchEngine
from .schedule import Attempt, Schedule

_BY_SEARCH = "no exact engine had a plan as good in that time"


class AutoEngine(Engine):
    """An exact engine runs in the caller's thread. Search and bounds run beside it."""

    name = "auto"
    default_limit = 30

    def __init__(self, team: Team, objective: Objective) -> None:
        super().__init__(team, objective)
        self._schedule = Schedule(team, objective)
        self._search = SearchEngine(team, objective)
        self._engines: dict[str, Engine] = {"search": self._search}
        self._size = 0
        self.reason = _BY_SEARCH
        self._given_up: dict[str, LimitError] = {}  # by engine, in the latest request

    def improve(self, request: Request) -> Iterator[Solution]:
        self._given_up.clear()
        if request.state == self.team.origin and request.effort == 1:
            self._race(request)
        else:
            self._replan(request)
        if self._given_up and request.best.bound and not request.best.plan:
            raise next(iter(self._given_up.values()))
        yield request.best

    def bound(self, state: JointState) -> float:
        exact = self._schedule.sole_engine
        return self._engine(exact).bound(state) if exact else super().bound(state)

    def equally_likely(self, state: JointState) -> Iterator[Plan]:
        exact = self._schedule.sole_engine
        return self._engine(exact).equally_likely(state) if exact else iter(())

    def size(self) -> int:
        return self._size

    def notes(self) -> list[str]:
        return [note for engine in self._engines.values() for note in engine.notes()]

    def _race(self, request: Request) -> None:
        team, schedule, seconds = self.team, self._schedule, request.deadline.remaining
        reasons: dict[str, str] = {}
        bounds = partial(upper_bounds, team, request.state, team.tuning.most_branch_nodes)
        try:
            with (
                background(request, team.budget) as threads,
                suppress(OutOfTime),
                team.budget.until(threads.needed),
            ):
                threads.start(partial(self._searched, request), schedule.search_delay(seconds))
                threads.start(bounds, schedule.bounds_delay(seconds))
                for attempt in schedule.attempts(request.deadline):
                    if attempt.engine not in self._given_up:
                        reasons[attempt.engine] = attempt.reason
                        with team.budget.growing_by(schedule.most_bytes(attempt, seconds)):
                            self._try(attempt, request)
                    if request.best.solved or not team.budget.seconds_left:
                        break
                if not request.best.solved:
                    threads.wait()
        finally:
            self.running = request.best.engine or next(iter(reasons), "search")
            self.reason = reasons.get(self.running, _BY_SEARCH)
            if maker := self._engines.get(self.running):
                self._size, self.size_unit = maker.size(), maker.size_unit
        threads.raise_faults()
        if threads.errors and not request.best.solved:  # perhaps for want of what is free again
            self._try(Attempt("search"), request)
        if not request.best.solved:
            self.warnings = [_gave_up(name, error) for name, error in self._given_up.items()]
            self._free("mtbdd", "levels")

    def _searched(self, request: Request) -> Iterator[Solution]:
        return (replace(found, engine="search") for found in self._search.improve(request))

    def _replan(self, request: Request) -> None:
        """In one thread, and by no clock but the deadline, so that the policy is repeatable."""
        for attempt in self._schedule.replan_attempts(request):
            self._try(attempt, request)
            if request.best.plan or not request.best.bound:
                return

    def _try(self, attempt: Attempt, request: Request) -> None:
        """An engine that reaches a limit is let go, with its memory."""
        budget = self.team.budget
        try:
            with suppress(OutOfTime), budget.until(Deadline(attempt.seconds)):
                for found in self._engine(attempt.engine).improve(request):
                    request.offer(replace(found, engine=attempt.engine))
                    if found.plan and request.best.solved:
                        break
            return
        except Exception as error:
            if not (failure := limit_behind(error, budget)):
                raise
        self._given_up[attempt.engine] = failure
        if is_out_of_memory(failure) and attempt.engine != "search":
            self._free(attempt.engine)

    def _free(self, *names: str) -> None:
        if [self._engines.pop(name) for name in names if name in self._engines]:
            gc.collect()
            free_retired_managers()
            self.team.budget.reread()

    def _engine(self, name: str) -> Engine:
        if name not in self._engines:
            self._engines[name] = engine_type(name)(self.team, self.objective)
        return self._engines[name]


def _gave_up(engine: str, error: LimitError) -> str:
    if not is_out_of_memory(error):
        return f"The engine {engine!r} gave up: {error}"
    return (
        f"The engine {engine!r} gave up its proof for want of memory. With --first-plan-limit inf "
        "it may use all that --memory-limit allows."
    )
