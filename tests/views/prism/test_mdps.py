"""Storm's exact solver on the two MDPs, against values found in other ways."""

from dataclasses import replace

import pytest
from support.random_missions import random_mission
from support.shared import close_to, shared_cases
from support.storm import needs_storm, storm_value

from stapu_symbolic.compare.agreement import STORM_TOLERANCE
from stapu_symbolic.compare.process import Limits
from stapu_symbolic.compare.runner import run_storm
from stapu_symbolic.compare.storm import StormSetting
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.model.mission import Mission, Task
from stapu_symbolic.model.robot import Action, Robot, RobotModel
from stapu_symbolic.views.prism.joint_mdp import export_joint_mdp
from stapu_symbolic.views.prism.team_mdp import export_team_mdp

pytestmark = needs_storm
both_mdps = pytest.mark.parametrize("export", [export_team_mdp, export_joint_mdp])


@pytest.mark.parametrize(("path", "expected"), shared_cases("traps", "random"))
def test_the_team_mdp_gives_the_team_probability(path, expected):
    value = storm_value(export_team_mdp(load_mission(path)))
    assert value == close_to(expected["team_probability"])


@pytest.mark.parametrize(
    ("path", "expected"),
    shared_cases("traps", "random", where=lambda _, known: "joint_optimum" in known),
)
def test_the_joint_mdp_gives_the_joint_optimum(path, expected):
    value = storm_value(export_joint_mdp(load_mission(path)))
    assert value == close_to(expected["joint_optimum"])


def test_the_two_mdps_agree_on_one_robot():
    # Under a rule with X they differ: failing is one way to come to rest in the joint MDP.
    open_values = 0
    for seed in range(16):
        mission = random_mission(seed, general=True, robots=1, rules=[None, "G !{a}"])
        value = storm_value(export_team_mdp(mission))
        assert storm_value(export_joint_mdp(mission)) == close_to(value), seed
        open_values += 0 < value < 1
    assert open_values >= 6


@both_mdps
def test_storms_symbolic_engine_loads_the_model_as_it_is(export):
    model = export(random_mission(1, general=True))
    outcome = run_storm(model, "storm-dd", Limits(megabytes=512), StormSetting())
    assert outcome.value == close_to(storm_value(model), rel=STORM_TOLERANCE), outcome.detail


def one_risky_step(task, safety=None):
    step = Action("go", 1, ((1, 0.75),), 0.25)
    model = RobotModel(("a", "b"), (frozenset("a"), frozenset("bc")), ((step,), ()))
    robots = (Robot("r1", model, 0), Robot("r2", model, 0))
    return Mission(robots, (Task("t", parse_formula(task)),), safety and parse_formula(safety))


@pytest.mark.parametrize(
    ("task", "safety", "team", "joint"),
    [
        ("true", None, 1, 1),
        ("false", None, 0, 0),
        ("F a", "false", 0, 0),
        ("F b", "true", 0.75, 0.9375),
        ("F nowhere", None, 0, 0),
        ("F (b & c)", None, 0.75, 0.9375),
        ("F (b & !c)", None, 0, 0),
        ("X a & X X b & X X X c", None, 0.75, 0.9375),  # needs waiting, twice
        ("a", "G (a -> X b)", 0.5625, 1),  # neither robot may rest where it starts
    ],
)
def test_corner_cases(task, safety, team, joint):
    mission = one_risky_step(task, safety)
    assert storm_value(export_team_mdp(mission)) == close_to(team)
    assert storm_value(export_joint_mdp(mission)) == close_to(joint)


@both_mdps
def test_probabilities_that_add_up_only_roughly_suit_an_exact_solver(export):
    third = 0.3333333333
    toss = Action("toss", 1, ((0, third), (1, third)), third)
    model = RobotModel(("a", "b"), (frozenset("a"), frozenset("b")), ((toss,), ()))
    mission = replace(one_risky_step("F b"), robots=(Robot("r", model, 0),))
    assert storm_value(export(mission)) == close_to(0.5)
