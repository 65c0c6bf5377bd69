"""Which engines `auto` tries, in what order, and for how long."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ...budget import Deadline
from ...semantics.objective import Objective
from ...team.team import Team
from ..contract import Request
from ..frontier.suitability import is_narrow, refusal
from ..mtbdd.engine import can_prune
from ..values.engine import round_trips
from ..values.solver import has_few_tasks
from .choice import choose_engine
from .workload import ArrayWork


class Attempt(NamedTuple):
    engine: str
    reason: str = ""
    seconds: float | None = None  # after which the next engine has its turn


class Schedule:
    """Nothing here is found before it is needed: the map's regions take time on a large site."""

    def __init__(self, team: Team, objective: Objective) -> None:
        self._team, self._objective, self._tuning = team, objective, team.tuning

    def attempts(self, deadline: Deadline) -> Iterator[Attempt]:
        """At a proof for the first plan.

        The time of `explicit` can be foretold, and that of diagrams cannot. So diagrams get half of
        it first, which costs at most half as much again if they make no headway.
        """
        if self._is_narrow:
            yield Attempt("frontier", "like robots make visits on a narrow map")
        first, work = self._values, self._first_work
        if first.engine == "explicit":
            yield from (first, Attempt("mtbdd", "the task states do not fit in arrays"))
            return
        if work <= min(deadline.remaining / 2, self._tuning.longest_arrays):
            yield first._replace(seconds=max(work / 2, self._tuning.quick_seconds))
            yield Attempt("explicit", f"{first.engine!r} made no headway, and arrays fit")
        yield first

    def most_bytes(self, attempt: Attempt, seconds: float) -> float:
        """Value diagrams that have grown this large make no headway within a limit of seconds."""
        is_capped = attempt.engine in ("mtbdd", "levels") and seconds < math.inf
        return self._tuning.most_diagram_bytes if is_capped else math.inf

    def search_delay(self, seconds: float) -> float:
        """A head start for the exact engine, whose work on a small mission is over by then."""
        tuning = self._tuning
        if self._is_narrow:
            head_start = tuning.frontier_head_start
        elif self._first_work <= tuning.quick_seconds:
            head_start = tuning.trivial_head_start
        elif self._values.engine == "explicit" and self._first_work <= tuning.arrays_head_start:
            head_start = tuning.arrays_head_start
        else:
            head_start = tuning.head_start
        return min(head_start, seconds / 4)

    def bounds_delay(self, seconds: float) -> float:
        """The programme slows the exact engine, so it waits unless it may well be the first."""
        tuning = self._tuning
        if self._is_narrow:  # that engine has bounds of its own for a short limit
            return min(tuning.bounds_delay, max(seconds / 3, tuning.frontier_bounds_delay))
        may_prove = can_prune(self._team) and self._first_work > tuning.longest_arrays
        return min(tuning.head_start if may_prove else tuning.bounds_delay, seconds / 3)

    def replan_attempts(self, request: Request) -> Iterator[Attempt]:
        """The first to give a plan is the last. An exact engine leads if the state is worth it."""
        tuning = self._tuning
        worth = request.effort * tuning.replan_seconds + tuning.least_replan_seconds
        if self.sole_engine:
            yield self._values
        elif self._is_narrow:
            if request.effort >= tuning.frontier_effort:
                yield Attempt("frontier")
        elif self._work.seconds(request.state.done) <= worth:
            yield Attempt("explicit")
        yield Attempt("search")
        yield Attempt("frontier") if self._is_narrow else self._values

    @cached_property
    def sole_engine(self) -> str | None:
        """The value engine that takes every state, if the mission is small enough for that.

        With few tasks, its first values serve all later states. A tiny mission gains nothing from
        `frontier`, and values let ties go to the nearest robot, which helps the guarantee.
        """
        is_cheap = has_few_tasks(self._team) and self._first_work <= self._tuning.longest_arrays
        return self._values.engine if is_cheap or self._is_tiny else None

    @cached_property
    def _is_tiny(self) -> bool:
        team, tuning = self._team, self._tuning
        open_tasks = (team.bits.all_done & ~team.origin.done).bit_count()
        return open_tasks <= tuning.tiny_tasks and self._first_work <= tuning.tiny_seconds

    @cached_property
    def _values(self) -> Attempt:
        engine, reason = choose_engine(self._team, self._objective, self._spared)
        if engine != "explicit" and self._is_tiny:
            return Attempt("explicit", "the task states are few")
        return Attempt(engine, reason)

    @cached_property
    def _spared(self) -> int:
        return round_trips(self._team, self._objective).reduced(self._team.origin).done

    @cached_property
    def _work(self) -> ArrayWork:
        return ArrayWork(self._team)

    @cached_property
    def _first_work(self) -> float:
        return self._work.seconds(self._spared)

    @cached_property
    def _is_narrow(self) -> bool:
        team = self._team
        return not self.sole_engine and not refusal(team, self._objective) and is_narrow(team)
