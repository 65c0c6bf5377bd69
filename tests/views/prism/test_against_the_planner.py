"""Storm, on our exports, against what the planner states."""

from collections import Counter
from dataclasses import replace

import pytest
from support.brute_force import best_allocation
from support.joint_brute_force import best_joint_policy
from support.missions import edge
from support.random_missions import random_mission
from support.shared import SPECS, close_to
from support.storm import needs_storm, storm_value

import stapu_symbolic as stapu
from stapu_symbolic.views.prism import policy_chain
from stapu_symbolic.views.prism.joint_mdp import export_joint_mdp
from stapu_symbolic.views.prism.policy_chain import export_policy_chain
from stapu_symbolic.views.prism.team_mdp import export_team_mdp

BOUNDED = {
    "shapes": ["F<=2 {a}", "F[2..3] {a}", "!{a} U<=3 {b}", "F ({a} & F<=1 {b})", "F G<=1 {a}"],
    "rules": [None, None, "G<=2 !{a}", "G ({a} -> F<=2 !{a})"],
}
CONSTRUCTS = {
    "plain": {},
    "finish": {"finishes": True},
    "reserved": {"reserved": True},
    "bounds": BOUNDED,
}


@needs_storm
@pytest.mark.parametrize("construct", CONSTRUCTS)
def test_storm_confirms_the_team_probability_and_the_guarantee(construct):
    seen = Counter()
    for seed in range(20):
        mission = random_mission(seed, general=seed % 2, **CONSTRUCTS[construct])
        result = stapu.plan(mission, "monolithic" if seed % 4 < 2 else "explicit")
        value = storm_value(export_team_mdp(mission))
        assert result.team_probability == close_to(value), seed
        assert storm_value(export_policy_chain(result.policy)) == close_to(result.guarantee), seed
        if mission.is_move_or_fail:
            assert best_allocation(mission) == close_to(value), seed
        seen["open"] += 0 < value < 1
        seen["reallocated"] += result.reallocations > 0
    assert seen["open"] >= 6 and seen["reallocated"] >= 3, seen


@needs_storm
def test_storm_confirms_what_a_first_plan_leaves_uncovered():
    left_uncovered = 0
    for seed in range(40, 70):
        result = stapu.plan(random_mission(seed, general=seed % 2), "explicit", 0)
        chain = export_policy_chain(result.policy)
        assert storm_value(chain) == close_to(result.guarantee), seed
        uncovered = storm_value(chain._replace(property='P=? [ F "uncovered" ]'))
        assert uncovered == close_to(result.uncovered), seed
        left_uncovered += uncovered > 0
    assert left_uncovered >= 6


@needs_storm
@pytest.mark.parametrize(
    ("lift", "crate", "ada", "team"),
    [
        ({}, {}, {}, 0.9),
        ({"robots": ["bob"]}, {}, {}, 0.9 * 0.5),  # ada must take the stairs; bob starts far off
        ({}, {"robots": ["bob"]}, {}, 0.5 * 0.9),
        ({}, {}, {"finish": "hall"}, 0.9 * 0.9),
        ({}, {"formula": "F<=1 crate", "robots": ["bob"]}, {}, 0),
        ({}, {"formula": "F<=2 crate", "robots": ["bob"]}, {}, 0.5 * 0.9),
    ],
)
def test_each_construct_of_a_spec_in_all_three_exports(lift, crate, ada, team):
    edges = [edge("hall", "crate", 0.9, **lift), edge("yard", "hall", 0.5)]
    edges += [edge("hall", "stairs", 0.6), edge("stairs", "crate", 0.6)]
    mission = stapu.mission_from_data(
        {
            "map": {"edges": edges},
            "robots": [{"name": "ada", "start": "hall", **ada}, {"name": "bob", "start": "yard"}],
            "mission": {"tasks": {"fetch": {"formula": "F crate", **crate}}},
        }
    )
    planned, best = stapu.plan(mission), stapu.joint_optimum(mission)
    assert storm_value(export_team_mdp(mission)) == close_to(team) == planned.team_probability
    assert storm_value(export_policy_chain(planned.policy)) == close_to(planned.guarantee)
    optimum = close_to(best_joint_policy(mission))
    assert storm_value(export_joint_mdp(mission)) == optimum == best.joint_optimum
    assert storm_value(export_policy_chain(best.policy)) == optimum


def test_the_chain_ignores_the_stored_figures():
    policy = stapu.plan(stapu.load_mission(SPECS / "first.toml")).policy
    boastful = replace(policy, guarantee=1.0, uncovered=0.5, team_probability=1.0, growth=())
    assert export_policy_chain(boastful) == export_policy_chain(policy)


def test_a_chain_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(policy_chain, "MOST_STEPS", 2)
    with pytest.raises(stapu.LimitError, match="more than 2 transitions"):
        export_policy_chain(stapu.plan(stapu.load_mission(SPECS / "first.toml")).policy)
