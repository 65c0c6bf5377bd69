"""Drives the anytime loop step by step."""

import pytest

from stapu_symbolic.budget import Budget
from stapu_symbolic.engines.contract import Request
from stapu_symbolic.engines.registry import engine_type
from stapu_symbolic.reallocation.assembly import assemble
from stapu_symbolic.reallocation.loop import Reallocator
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.team.team import Team

from .delivery import delivered
from .shared import close_to


def begun(mission, engine, tuning=None, deadline=None):
    """A reallocator with its first plan, and that solution. `engine` is a name or a class."""
    rules = Rules(mission)
    team = Team(rules, rules.start, Budget(), tuning=tuning)
    make = engine_type(engine) if isinstance(engine, str) else engine
    reallocator = Reallocator(make(team, Objective.PROBABILITY))
    first = reallocator.replanner.engine.solve(Request(rules.start))
    if first.plan and not rules.verdict(rules.start):
        reallocator.add_first(first.plan, first.probability, deadline)
    return reallocator, first


def policy_of(reallocator, first):
    engine = reallocator.replanner.engine
    team = engine.team
    return assemble(team.rules, team.origin, reallocator.coverage, first, engine.objective)


def assert_exact(policy):
    success, uncovered, cost = delivered(policy)
    assert success == close_to(policy.guarantee, 1e-9)
    assert uncovered == pytest.approx(policy.uncovered, rel=1e-9, abs=1e-14)
    assert cost == pytest.approx(policy.expected_cost, rel=1e-9, abs=1e-12)
    assert policy.complete == (policy.uncovered == 0)
