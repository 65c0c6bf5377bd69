"""Each reduction and each engine against brute force, and that against Storm."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import count

import pytest
from support.joint_brute_force import best_joint_policy
from support.random_missions import MIXED, MONOTONE, RULES, random_mission
from support.shared import close_to
from support.storm import needs_storm, storm_value

from stapu_symbolic.baseline.exact import ExactJointValues
from stapu_symbolic.baseline.model import JointModel, Reductions
from stapu_symbolic.baseline.solve import solve
from stapu_symbolic.budget import Budget
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.tuning import Tuning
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
BOUNDED = {"shapes": ["F<=2 {a}", "F[1..2] {a}", "!{a} U<=2 {b}"], "rules": [None, "G<=1 !{a}"]}
EACH = 12  # missions of each kind
KINDS = {
    "plain": {},
    "finish": {"finishes": True},
    "reserved": {"reserved": True},
}


def is_of_kind(mission, kind):
    if kind == "finish":
        return any(robot.finish for robot in mission.robots)
    if kind == "reserved":
        return any(len(task.robots) < len(mission.robots) for task in mission.tasks)
    return True


@cache
def open_missions(kind):
    """Seeded missions with their values by brute force, which are neither 0 nor 1."""
    found = []
    for seed in count():
        formulas = WITHOUT_NEXT if len(found) % 2 else {"shapes": MIXED, "rules": RULES}
        options = BOUNDED if kind == "bounds" else formulas | KINDS[kind]
        general = len(found) % 3 > 0
        mission = random_mission(seed, general=general, places=4, **options)
        if len(found) % 4 < 2:  # so that robots are alike often enough
            finish = mission.robots[0].finish
            robots = tuple(replace(robot, finish=finish) for robot in mission.robots)
            mission = replace(mission, robots=robots)
        wants_three = kind == "reserved" and len(found) % 4 < 2
        fits = len(mission.robots) == 2 + wants_three and mission.joint_states < 800
        if fits and is_of_kind(mission, kind):
            value = best_joint_policy(mission)
            if 0 < value < 1 - 1e-9:
                found.append((mission, value))
        if len(found) == EACH:
            return found


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("reduction", SWITCHED_ON)
def test_a_reduction_keeps_the_value(reduction, engine, kind):
    applied = 0
    for mission, expected in open_missions(kind):
        result = solve(mission, engine, Budget(), SWITCHED_ON[reduction], Tuning())
        assert result.joint_optimum == close_to(expected, rel=1e-9), mission
        assert result.method == "value iteration"
        applied += (
            len(result.reductions) > 2 if reduction == "all" else reduction in result.reductions
        )
    assert applied >= 3


@pytest.mark.parametrize("kind", KINDS)
def test_policy_iteration_without_any_reduction(kind):
    for mission, expected in open_missions(kind)[::2]:
        model = JointModel(Rules(mission), Budget(), NONE, Tuning())
        assert ExactJointValues(model).value(model.start) == close_to(expected, rel=1e-9), mission


def test_small_blocks_and_batches_and_sparse_lu_change_nothing():
    small = Tuning(
        joint_block_choices=4, joint_batch_layers=1, joint_batch_states=1, joint_eliminated_states=0
    )
    for mission, expected in open_missions("plain"):
        result = solve(mission, "explicit", Budget(), Reductions(), small)
        assert result.policy.guarantee == close_to(expected, rel=1e-9), mission


@pytest.mark.parametrize("kind", ["finish", "reserved"])
def test_the_policy_delivers_the_optimum(engine, kind, check_policy):
    seen = Counter()
    for mission, expected in open_missions(kind):
        result = solve(mission, engine, Budget(), Reductions(), Tuning())
        assert check_policy(result).guarantee == close_to(expected, rel=1e-9), mission
        seen.update(result.reductions)
    assert 3 <= seen["regions"] <= seen["interleaving"] < EACH


def test_step_bounds_forbid_interleaving(engine, check_policy):
    for mission, expected in open_missions("bounds"):
        result = solve(mission, engine, Budget(), Reductions(), Tuning())
        assert check_policy(result).guarantee == close_to(expected, rel=1e-9), mission
        assert "interleaving" not in result.reductions


@needs_storm
@pytest.mark.parametrize("kind", [*KINDS, "bounds"])
def test_storm_confirms_the_export(kind):
    for mission, expected in open_missions(kind):
        assert storm_value(export_joint_mdp(mission)) == close_to(expected, rel=1e-9), mission
