"""A value engine that a deadline has cut off gives the right answer to the next request."""

import math
import subprocess
import sys

import pytest
from support.branched_missions import branched_mission
from support.missions import action, engine_for, mission
from support.random_missions import random_mission
from support.shared import close_to

from stapu_symbolic.budget import Budget, OutOfTime
from stapu_symbolic.engines.contract import Request
from stapu_symbolic.semantics.objective import Objective


class Countdown(Budget):
    """Its time is up after `left` more checks."""

    left, checks = math.inf, 0

    def check(self):
        self.checks += 1
        self.left -= 1
        if self.left < 0:
            raise OutOfTime
        return super().check()


SLOW_CYCLE = mission(
    ["a"],
    ["F goal"],
    actions=[action("a", {"b": 1 - 2e-7, "goal": 1e-7}, 1e-7), action("b", {"a": 1.0})],
)
MIXED, VISITS = branched_mission(3, 5), branched_mission(1, 5, visits_only=True)
GENERAL = random_mission(9, general=True, risky=True)


@pytest.mark.parametrize(
    ("task", "name", "objective"),
    [
        *((MIXED, name, Objective.PROBABILITY) for name in ("levels", "mtbdd", "explicit")),
        *((VISITS, name, Objective.PROBABILITY) for name in ("levels", "mtbdd", "explicit")),
        (VISITS, "mtbdd", Objective.COST),
        (GENERAL, "mtbdd", Objective.PROBABILITY),
        (GENERAL, "explicit", Objective.COST),
        (SLOW_CYCLE, "explicit", Objective.PROBABILITY),
    ],
)
def test_a_cut_anywhere_leaves_nothing_half_built(task, name, objective):
    def fresh():
        engine = engine_for(task, name, objective, Countdown(), few_tasks=-1, unpruned_work=-1)
        engine.team.budget.checks = 0
        return engine, engine.team.budget, engine.team.origin

    engine, budget, start = fresh()
    whole, checks = engine.solve(Request(start)), budget.checks
    assert 0 < whole.probability < 1
    assert checks >= 30
    for twelfths in range(12):
        engine, budget, start = fresh()
        budget.left = checks * twelfths // 12
        cut = engine.solve(Request(start))
        assert not cut.solved
        assert cut.probability <= whole.probability * (1 + 1e-12) <= cut.bound * (1 + 1e-9)
        budget.left = math.inf
        again = engine.solve(Request(start))
        assert again.solved
        assert (again.probability, again.plan) == (close_to(whole.probability, 1e-12), whole.plan)


def test_building_a_team_imports_no_heavy_library():
    code = "import sys, stapu_symbolic.team.team; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "stapu_symbolic.team.regions" in modules.split()
    assert {"scipy", "networkx"}.isdisjoint(modules.split())
