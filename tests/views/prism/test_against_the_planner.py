"""Storm, on our exports, against what the planner states."""

from dataclasses import replace

import pytest
from support.random_missions import random_mission
from support.shared import SPECS, close_to
from support.storm import needs_storm, storm_value

from stapu_symbolic.errors import LimitError
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.planner import plan
from stapu_symbolic.views.prism import policy_chain
from stapu_symbolic.views.prism.policy_chain import export_policy_chain
from stapu_symbolic.views.prism.team_mdp import export_team_mdp


@needs_storm
@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_storm_confirms_the_team_probability_and_the_guarantee(seed, general):
    mission = random_mission(seed, general=general)
    result = plan(mission)
    assert storm_value(export_team_mdp(mission)) == close_to(result.team_probability)
    assert storm_value(export_policy_chain(result.policy)) == close_to(result.guarantee)


@needs_storm
@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("seed", range(40, 55))
def test_storm_confirms_what_a_first_plan_leaves_uncovered(seed, general):
    result = plan(random_mission(seed, general=general), reallocations=0)
    chain = export_policy_chain(result.policy)
    assert storm_value(chain) == close_to(result.guarantee)
    assert storm_value(chain._replace(property='P=? [ F "uncovered" ]')) == close_to(
        result.uncovered
    )


def test_the_chain_ignores_the_stored_figures():
    policy = plan(load_mission(SPECS / "first.toml")).policy
    boastful = replace(policy, guarantee=1.0, uncovered=0.5, team_probability=1.0, growth=())
    assert export_policy_chain(boastful) == export_policy_chain(policy)


def test_a_chain_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(policy_chain, "MOST_STEPS", 2)
    with pytest.raises(LimitError, match="more than 2 transitions"):
        export_policy_chain(plan(load_mission(SPECS / "first.toml")).policy)
