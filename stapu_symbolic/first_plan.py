"""Makes the first plan within its limit. However the work ends, the best plan so far is kept."""

from dataclasses import dataclass, replace
from functools import partial

from .budget import Deadline
from .diagrams.bdd import limit_behind
from .engines.background import background
from .engines.bounds.upper import upper_bounds
from .engines.contract import Engine, Request, Solution
from .engines.registry import engine_type
from .engines.search.engine import SearchEngine
from .errors import LimitError
from .reallocation.replanner import Replanner
from .settings import Settings

_SHARE_BEFORE_BALANCING = 0.6  # of the limit
_GRACE = 1.0  # seconds past the limit to find any plan at all


@dataclass(frozen=True)
class FirstPlan:
    solution: Solution
    interrupted: bool = False
    notes: tuple[str, ...] = ()
    reason: str = ""  # why its engine made it, if that is not the one asked for


def make_first_plan(replanner: Replanner, request: Request, settings: Settings) -> FirstPlan:
    """The solution has a plan, unless it proves that there is none.

    Raises LimitError or KeyboardInterrupt only if there is neither.
    """
    engine, deadline = replanner.engine, request.deadline
    if settings.balance is not None:
        request.deadline = Deadline(deadline.remaining * _SHARE_BEFORE_BALANCING)
    first = _best_so_far(replanner, request)
    if _is_open(first.solution):
        first = _with_any_plan(engine, request, first, settings.first_plan_limit is None)
    if first.solution.plan and settings.balance is not None and not first.interrupted:
        last = replace(request, deadline=deadline, best=first.solution)
        first = _balanced(engine, last, first, settings.balance)
    return first


def _is_open(solution: Solution) -> bool:
    return solution.bound > 0 and not solution.plan


def _best_so_far(replanner: Replanner, request: Request) -> FirstPlan:
    engine = replanner.engine
    try:
        if isinstance(engine, SearchEngine):
            return FirstPlan(_searched(engine, request))
        return FirstPlan(replanner.solve(request, 1.0), notes=tuple(engine.warnings))
    except KeyboardInterrupt:
        if not (request.best.plan or engine.default_limit):
            raise
        return FirstPlan(request.best, interrupted=True)
    except Exception as error:
        if not (request.best.plan and (limit := limit_behind(error, engine.team.budget))):
            raise
        return FirstPlan(request.best, notes=(f"The work on the first plan ended early: {limit}",))


def _searched(engine: SearchEngine, request: Request) -> Solution:
    """Search proves nothing, so bounds are found beside it.

    They go to a request of their own. A proof would end the search early, at no repeatable point.
    """
    team = engine.team
    bounds = Request(request.state, request.deadline, on_improvement=request.on_improvement)
    work = partial(upper_bounds, team, request.state, team.tuning.quick_branch_nodes)
    try:
        with background(bounds, team.budget) as threads:
            threads.start(work, team.tuning.head_start)
            if not engine.solve(request).optimal:
                threads.wait()
    finally:
        request.offer(bounds.best)
    threads.raise_faults()
    return request.best


def _with_any_plan(engine: Engine, late: Request, first: FirstPlan, is_patient: bool) -> FirstPlan:
    """Local search has a plan at once, even past a deadline, unless it cannot find one at all.

    Then only an exact engine can settle the matter. It may take its time if the user set no limit.
    """
    team, objective = engine.team, engine.objective
    solution = SearchEngine(team, objective).solve(replace(late, deadline=Deadline(0)))
    if _is_open(solution) and first.interrupted:
        raise KeyboardInterrupt
    if _is_open(solution):
        grace = Deadline(None if is_patient else _GRACE)
        solution = engine_type("auto")(team, objective).solve(replace(late, deadline=grace))
    if _is_open(solution):
        raise LimitError("no plan was found in time, nor ruled out. Raise --first-plan-limit.")
    if not solution.plan or engine.name in ("auto", solution.engine):
        return replace(first, solution=solution)
    reason = f"{engine.name!r} had no plan in time"
    note = f"The engine {reason}, so this one is from {solution.engine!r}."
    return FirstPlan(solution, first.interrupted, (*first.notes, note), reason)


def _balanced(engine: Engine, request: Request, first: FirstPlan, loss: float) -> FirstPlan:
    search = SearchEngine(engine.team, engine.objective)
    try:
        shorter = search.balanced(request, first.solution.probability * (1 - loss))
    except KeyboardInterrupt:
        return replace(first, interrupted=True)
    if shorter is first.solution:
        return first
    reason = "it found the plan that shares out the work"
    return replace(first, solution=replace(shorter, engine=search.name), reason=reason)
