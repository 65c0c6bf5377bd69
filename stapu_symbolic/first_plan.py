"""Makes the first plan within its limit. However the work ends, the best plan so far is kept."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from .budget import Deadline
from .engines.background import background
from .engines.bounds.upper import upper_bounds
from .engines.contract import Engine, Request, Solution
from .engines.registry import engine_type
from .engines.search.engine import SearchEngine
from .errors import LimitError
from .reallocation.replanner import Replanner

_SHARE_BEFORE_BALANCING = 0.6  # of the limit
_GRACE = 1.0  # seconds past the limit to find any plan at all


@dataclass(frozen=True)
class FirstPlan:
    solution: Solution
    interrupted: bool = False
    notes: tuple[str, ...] = ()
    reason: str = ""  # why its engine made it, if that is not the one asked for


def make_first_plan(replanner: Replanner, request: Request, balance: float | None) -> FirstPlan:
    """The solution has a plan, unless it proves that there is none.

    Raises LimitError if there is neither in time, and KeyboardInterrupt if an engine that makes
    no plan on the way is interrupted.
    """
    engine, deadline = replanner.engine, request.deadline
    if balance is not None:
        request.deadline = Deadline(deadline.remaining * _SHARE_BEFORE_BALANCING)
    interrupted = False
    try:
        solution = (_searched if engine.name == "search" else _solved)(replanner, request)
    except KeyboardInterrupt:
        solution, interrupted = request.best, True
        if not (solution.plan or engine.default_limit):
            raise
    except LimitError as error:
        solution = request.best
        if not solution.plan:
            raise
        engine.warnings.append(f"The work on the first plan stopped early: {error}")

    notes, reason = list(engine.warnings), ""
    if solution.bound and not solution.plan:
        solution = _any_plan(engine, request)
        if solution.plan and engine.name not in ("auto", solution.engine):
            reason = f"{engine.name!r} had no plan in time"
            notes.append(
                f"The engine {engine.name!r} had no plan in time, so this one is from "
                f"{solution.engine!r}."
            )
    if solution.plan and balance is not None and not interrupted:
        request.deadline, request.best = deadline, solution
        try:
            solution = _balanced(engine, request, balance)
        except KeyboardInterrupt:
            interrupted = True
        if solution.plan != request.best.plan:
            reason = "it found the plan that shares out the work"
    return FirstPlan(solution, interrupted, tuple(notes), reason)


def _solved(replanner: Replanner, request: Request) -> Solution:
    return replanner.solve(request, 1.0)


def _searched(replanner: Replanner, request: Request) -> Solution:
    """Search proves nothing, so bounds are found beside it.

    They go to a request of their own. A proof would end the search early, at no repeatable point.
    """
    team = replanner.engine.team
    bounds = Request(request.state, request.deadline, on_improvement=request.on_improvement)
    work = partial(upper_bounds, team, request.state, team.tuning.quick_branch_nodes)
    try:
        with background(bounds, team.budget) as threads:
            threads.start(work, team.tuning.head_start)
            if not replanner.engine.solve(request).optimal:
                threads.wait()
    finally:
        request.offer(bounds.best)
    threads.raise_faults()
    return request.best


def _any_plan(engine: Engine, late: Request) -> Solution:
    """Local search has one at once, even past a deadline, unless it cannot find one at all."""
    search = SearchEngine(engine.team, engine.objective)
    solution = search.solve(replace(late, deadline=Deadline(0)))
    if solution.bound and not solution.plan:
        exact = engine_type("auto")(engine.team, engine.objective)
        with suppress(LimitError):
            solution = exact.solve(replace(late, deadline=Deadline(_GRACE)))
    if solution.bound and not solution.plan:
        raise LimitError(
            "no plan was found, and none was ruled out. Raise --first-plan-limit, or try "
            "--engine mtbdd, which has no limit."
        )
    return solution


def _balanced(engine: Engine, request: Request, loss: float) -> Solution:
    likeliest = request.best
    search = SearchEngine(engine.team, engine.objective)
    shorter = search.balanced(request, likeliest.probability * (1 - loss))
    return likeliest if shorter is likeliest else replace(shorter, engine=search.name)
