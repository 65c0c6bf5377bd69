"""Each reduction and each engine against the plain computation, and that against Storm."""

from functools import cache

import pytest
from support.random_missions import MIXED, MONOTONE, RULES, random_mission
from support.shared import close_to
from support.storm import needs_storm, storm_value

from stapu_symbolic.baseline.exact import ExactValues
from stapu_symbolic.baseline.model import JointModel, Reductions
from stapu_symbolic.baseline.solve import solve
from stapu_symbolic.budget import Budget
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.views.prism.joint_mdp import export_joint_mdp

NONE = Reductions(symmetry=False, interleaving=False, regions=False)
SWITCHED_ON = {
    "layers": NONE,
    "symmetry": NONE._replace(symmetry=True),
    "interleaving": NONE._replace(interleaving=True),
    "regions": Reductions(symmetry=False),
    "all": Reductions(),
}
WITHOUT_NEXT = {
    "shapes": [*MONOTONE, "!{a} U {b}", "F ({a} & ({a} U {b}))"],
    "rules": [None, "G !{a}", "!{a} W {b}"],
}
MISSIONS = 30


@cache
def open_missions():
    """Seeded missions with their plain values, which are neither 0 nor 1."""
    found, seed = [], 0
    while len(found) < MISSIONS:
        seed += 1
        formulas = WITHOUT_NEXT if len(found) % 2 else {"shapes": MIXED, "rules": RULES}
        mission = random_mission(seed, general=len(found) % 3 > 0, places=5, **formulas)
        if len(mission.robots) > 1 and mission.joint_states < 1200:
            rules = Rules(mission)
            if rules.verdict(rules.start) is None:
                model = JointModel(rules, Budget(), NONE)
                if 0 < (value := ExactValues(model).value(model.start)) < 1 - 1e-9:
                    found.append((mission, value))
    return found


@pytest.mark.parametrize("reduction", SWITCHED_ON)
def test_a_reduction_keeps_the_value(reduction, engine):
    applied = 0
    for mission, plain in open_missions():
        result = solve(mission, engine, Budget(), SWITCHED_ON[reduction])
        assert result.joint_optimum == close_to(plain, rel=1e-9), mission
        assert result.method == "value iteration"
        applied += reduction == "all" or reduction in result.reductions
    assert applied >= 8


@needs_storm
@pytest.mark.parametrize("number", range(MISSIONS))
def test_the_plain_computation_agrees_with_storm(number):
    mission, plain = open_missions()[number]
    assert plain == close_to(storm_value(export_joint_mdp(mission)), rel=1e-9)
