"""`first_plan_limit`: whenever the work ends, there is a plan and every figure is true."""

import math
from collections import Counter

import pytest
from support.delivery import delivered
from support.missions import edge, generated, mission
from support.random_missions import random_mission
from support.shared import close_to

import stapu_symbolic as stapu


@pytest.mark.parametrize("engine", ["auto", "search", "mtbdd"])
def test_the_optimum_lies_between_the_plan_and_the_bound_at_any_limit(engine):
    seen = Counter()
    for seed in range(45):
        task = random_mission(
            seed, general=seed % 3 == 0, finishes=seed % 2 == 0, reserved=seed % 4 == 1, tasks=4
        )
        best = stapu.plan(task, "explicit", 0).team_probability
        for limit in (0, 0.001, math.inf):
            result = stapu.plan(task, engine, 1, first_plan_limit=limit)
            assert result.team_probability <= best * (1 + 1e-9), (seed, limit)
            assert best <= result.team_bound * (1 + 1e-9), (seed, limit)
            assert bool(result.team_probability) == bool(best), (seed, limit)
            assert delivered(result.policy).success == close_to(result.guarantee), (seed, limit)
            if result.optimal:
                assert result.team_probability == close_to(best), (seed, limit)
            seen[limit, result.optimal] += 0 < best < 1
    assert min(seen[0, False], seen[math.inf, True]) >= 8


def test_an_exact_engine_with_no_plan_in_time_says_whose_plan_it_gives():
    result = stapu.plan(generated("ring", tasks=30), "mtbdd", 0, first_plan_limit=0)
    assert (result.engine, result.optimal) == ("search", False)
    assert any("'mtbdd' had no plan in time" in note for note in result.notes)


def test_a_cost_that_is_not_proven_stays_so_in_a_saved_policy(tmp_path):
    task = generated("ring", tasks=6)
    assert stapu.plan(task, reallocations=0, minimize_cost=True).cost_optimal
    hasty = stapu.plan(task, reallocations=0, minimize_cost=True, first_plan_limit=0)
    hasty.policy.save(tmp_path / "policy.json")
    resumed = stapu.resume(stapu.load_policy(tmp_path / "policy.json"), reallocations=1)
    for result in (hasty, resumed):
        assert (result.cost_optimal, result.optimal) == (False, False)
        assert result.team_cost == hasty.team_cost > 0


def test_replan_takes_the_limit_and_goes_on_from_the_plan_before():
    first = stapu.plan(generated("ring", tasks=30, risks="varied"), reallocations=0)
    run = first.policy.start()
    rest = stapu.replan(run, engine="search", first_plan_limit=0)
    assert not rest.optimal
    assert rest.team_probability == close_to(first.team_probability)
    assert stapu.replan(run, first_plan_limit=math.inf).optimal


@pytest.mark.parametrize("limit", [-1, math.nan, "5"])
def test_a_bad_limit_is_refused(limit):
    with pytest.raises(stapu.InputError, match="limit for the first plan"):
        stapu.plan(generated("ring"), first_plan_limit=limit)


def test_a_mission_that_search_cannot_settle_goes_to_an_exact_engine():
    """Each task has a chance, but one robot cannot take both one-way moves."""
    edges = [edge("a", "b", one_way=True), edge("a", "c", one_way=True)]
    result = stapu.plan(mission(["a"], ["F b", "F c"], edges=edges), "search", first_plan_limit=5)
    assert (result.team_probability, result.team_bound, result.complete) == (0, 0, True)
