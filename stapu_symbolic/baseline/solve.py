"""From a mission to its joint optimum and an optimal policy."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from ..budget import Budget
from ..errors import InputError, PrecisionError, did_you_mean
from ..markov.precision import PRECISION, check_range, rounded
from ..model.mission import Mission
from ..policy.policy import Policy
from ..semantics.rules import Rules
from ..tuning import Tuning
from .engine_choice import ENGINES, choose_engine
from .exact import ExactJointValues
from .model import JointModel, Reductions
from .plans import make_plans
from .result import JointOptimum
from .runs import PolicyRuns
from .sizes import TooLarge
from .solver import JointBounds, JointValues
from .strategy import NoWayOn


def joint_optimum(
    mission: Mission, engine: str = "auto", memory_limit: float | None = None
) -> JointOptimum:
    """The greatest probability of success over all joint policies. `memory_limit` is in MB.

    Raises InputError for a bad argument, LimitError if the model is too large, and PrecisionError
    if the value cannot be found to a relative 1e-9.
    """
    return solve(mission, engine, Budget(memory_limit), Reductions(), Tuning())


def solve(
    mission: Mission, engine: str, budget: Budget, allowed: Reductions, tuning: Tuning
) -> JointOptimum:
    """`joint_optimum` with a choice of reductions and thresholds."""
    if engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}.{did_you_mean(str(engine), ENGINES)}")
    began, rules = time.perf_counter(), Rules(mission)
    if verdict := rules.verdict(rules.start):
        return _decided(rules, engine, float(verdict == "succeeded"), began)
    with _within(budget):
        model = JointModel(rules, budget, allowed, tuning)
        solver = choose_engine(model, engine)
        bounds = solver.solve()
        values = solver if bounds.meet else _exact(model, bounds)
    value = min(rounded(values.value(model.start)), 1.0)
    check_range(value)
    applied = (name for name, applies in model.reductions._asdict().items() if applies)
    return JointOptimum(
        joint_optimum=value,
        engine=solver.name,
        method="value iteration" if bounds.meet else "policy iteration",
        reductions=(*applied, "layers"),
        joint_states=mission.joint_states,
        size=solver.size(),
        size_unit=solver.size_unit,
        seconds=time.perf_counter() - began,
        _make_policy=partial(_optimal_policy, values, value),
    )


def _decided(rules: Rules, engine: str, value: float, began: float) -> JointOptimum:
    """The mission is won or lost before the first step."""
    return JointOptimum(
        joint_optimum=value,
        engine="explicit" if engine == "auto" else engine,
        method="none",
        reductions=(),
        joint_states=rules.mission.joint_states,
        size=0,
        size_unit="nodes" if engine == "symbolic" else "states",
        seconds=time.perf_counter() - began,
        _make_policy=partial(_policy, rules, None, value, 0.0),
    )


def _exact(model: JointModel, bounds: JointBounds) -> ExactJointValues:
    try:
        return ExactJointValues(model)
    except TooLarge as error:
        cause = f"value iteration converges too slowly, and {error}"
        raise PrecisionError(cause, *bounds) from None


def _optimal_policy(values: JointValues, value: float) -> Policy:
    """Choices that look optimal may lose a little in each round of a slow cycle, so the policy is
    evaluated. If it falls short, exact values tell the choices apart.
    """
    model, reached = values.model, 0.0
    with _within(model.budget):
        with suppress(NoWayOn):
            runs = PolicyRuns(values)
            reached, cost = runs.evaluate()
            if reached >= value * (1 - PRECISION):
                return _policy(model.rules, runs, value, cost)
        try:
            runs = PolicyRuns(ExactJointValues(model))
        except TooLarge as error:
            cause = f"rounding hides which choices make an optimal policy, and {error}"
            raise PrecisionError(cause, reached, value) from None
        return _policy(model.rules, runs, value, runs.evaluate()[1])


def _policy(rules: Rules, runs: PolicyRuns | None, value: float, cost: float) -> Policy:
    return Policy(
        mission=rules.mission,
        origin=rules.start,
        plans=make_plans(runs) if runs else (),
        lost=frozenset(runs.lost if runs else ()),
        guarantee=value,
        uncovered=0.0,
        complete=True,
        expected_cost=cost,
    )


@contextmanager
def _within(budget: Budget) -> Iterator[None]:
    """The kernel and NumPy raise a bare MemoryError."""
    try:
        yield
    except MemoryError:
        raise budget.exceeded() from None
