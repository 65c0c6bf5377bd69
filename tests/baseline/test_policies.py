"""Saved policies, run through the public API."""

import pytest
from support.random_missions import MONOTONE, random_mission

from stapu_symbolic import LimitError, joint_optimum
from stapu_symbolic.baseline import runs

FORMULAS = {
    "mixed": {},
    "without-next": {"shapes": [*MONOTONE, "!{a} U {b}"], "rules": [None, "G !{a}", "!{a} W {b}"]},
}


@pytest.mark.parametrize("formulas", FORMULAS)
@pytest.mark.parametrize("general", [False, True])
def test_a_policy_delivers_the_optimum(engine, general, formulas, check_policy):
    several_plans = 0
    for seed in range(500, 530):
        mission = random_mission(seed, general=general, **FORMULAS[formulas])
        if mission.joint_states < 3000:
            several_plans += len(check_policy(joint_optimum(mission, engine)).plans) > 1
    assert several_plans >= 3


def test_a_robot_of_no_use_stays_where_it_is(make_mission, engine):
    # Walking up and down until it fails would keep the value too.
    idle = [("x", {"y": 0.5, "fail": 0.5}), ("y", {"x": 0.5, "fail": 0.5})]
    moves = [*idle, ("a", {"b": 1.0}), ("b", {"a": 1.0}), ("b", {"goal": 0.5, "fail": 0.5})]
    policy = joint_optimum(make_mission(moves, ["x", "a"], ["F goal"]), engine).policy
    assert policy.expected_cost == 2
    assert len(policy.plans) == 1  # one robot's route is one plan


def test_states_without_a_chance_end_the_run_as_failed(make_mission, engine):
    mission = make_mission([("a", {"goal": 0.5, "trap": 0.5})], ["a"], ["F goal"])
    run = joint_optimum(mission, engine).policy.start()
    run.observe({"r0": "trap"})
    assert run.status == "failed"


def test_a_policy_is_built_once_and_only_when_asked_for(make_mission, monkeypatch):
    result = joint_optimum(make_mission([("a", {"b": 0.5, "fail": 0.5})], ["a", "a"], ["F b"]))
    with monkeypatch.context() as patch:
        patch.setattr(runs, "MOST_STATES", 1)
        with pytest.raises(LimitError, match="too many to save"):
            _ = result.policy
    assert result.policy is result.policy
