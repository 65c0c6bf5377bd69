"""What `stapu plan` prints."""

import dataclasses
import random
from decimal import Decimal

import pytest
from support.missions import edge, mission, planned
from support.random_missions import random_mission
from support.shared import SPECS

import stapu_symbolic as stapu
from stapu_symbolic.model.mission import Mission
from stapu_symbolic.views.plan_text import first_plan_text, plan_text, policy_text
from stapu_symbolic.views.words import figure, listed, lower_bound, upper_bound

CORRIDOR = [edge(f"p{n}", f"p{n + 1}", 0.99) for n in range(60)]


def words(result, **options):
    return " ".join(plan_text(result, **options).split())


def changed(result, **figures):
    return dataclasses.replace(result, policy=dataclasses.replace(result.policy, **figures))


@pytest.fixture(scope="module")
def first():
    return stapu.plan(stapu.load_mission(SPECS / "first.toml"), minimize_cost=True)


def test_a_long_route_is_given_by_its_stops():
    result = planned(mission(["p0"], ["F (p20 & F p50)", "F p30"], edges=CORRIDOR), "auto", 0)
    assert "50 moves: p0 ... p20 (begins t1) ... p30 (t2) ... p50 (t1)" in words(result)
    assert "p48 -> p49 -> p50" in words(result, verbose=True)


def test_a_step_that_only_counts_down_is_no_stop():
    result = planned(mission(["p0"], ["X X X F p40"], edges=CORRIDOR), "auto", 0)
    assert "40 moves: p0 ... p40 (t1)" in words(result)


def test_many_tasks_and_robots_fit_on_a_screen():
    edges = [edge(f"r{robot}_{n}", f"r{robot}_{n + 1}") for robot in range(25) for n in range(12)]
    tasks = [f"F r{robot}_{n + 1}" for robot in range(25) for n in range(12)]
    starts = [f"r{robot}_0" for robot in range(25)] + ["r0_0"] * 30
    text = plan_text(planned(mission(starts, tasks, edges=edges), "auto", 0))
    assert len(text.splitlines()) < 60 and max(map(len, text.splitlines())) <= 100
    assert "and 5 more robots" in text and "more: no tasks, and no moves" in text


def test_the_first_plan_reads_the_same_before_and_after_reallocation(first):
    early = stapu.plan(first.policy.mission, reallocations=0, minimize_cost=True)
    assert first_plan_text(early) == first_plan_text(first)
    assert policy_text(early) != policy_text(first)


def test_notes_on_method_wait_for_verbose():
    result = stapu.plan(stapu.load_mission(SPECS / "slippery.toml"), reallocations=0)
    result = dataclasses.replace(result, notes=("Mind the gap.", *result.notes))
    assert "switch is not unique" in words(result, verbose=True)
    assert "switch" not in words(result)
    assert "Mind the gap." in words(result) and f"Engine: {result.engine}" in words(result)


def test_what_is_not_proven_is_said(first):
    assert "(best possible)" in words(first) and "the least at that chance" in words(first)
    assert "--first-plan-limit" not in words(first)
    open_gap = words(changed(first, team_bound=0.7300001))
    assert "at most 1.4% below the best, which is no more than 0.730001" in open_gap
    assert "best possible" not in open_gap and "--first-plan-limit" in open_gap
    assert "(not proven to be the best)" in words(changed(first, team_bound=1.0))
    assert "not proven to be the least" in words(changed(first, cost_optimal=False))


def test_each_way_of_running_has_its_figure(first):
    assert "In lock step: 0.9144 guaranteed" in words(first)
    assert f"At own pace: at least {lower_bound(first.takeover_guarantee)} with" in words(first)
    assert f"Ceiling: {upper_bound(first.ceiling)}: no policy can beat this" in words(first)


def test_the_dispatcher_is_suggested_where_it_covers_more(first):
    assert "every failure" in words(stapu.plan(first.policy.mission, reallocations=0))
    assert "every failure" not in words(first)


def test_tasks_left_out_are_named(first):
    assert "Left out: attic, roof" in words(changed(first, dropped=("attic", "roof")))


def test_balance_is_suggested_only_where_it_can_help():
    made = mission(["p0", "p0"], ["F p3", "F p5", "F p7"], edges=CORRIDOR[:8])
    result = planned(made, "auto", 0)
    assert "does 3 of the 3 tasks" in words(result) and "--balance" in words(result)
    assert "--balance" not in words(dataclasses.replace(result, balance=0.0))
    kept = tuple(dataclasses.replace(task, robots=frozenset({"r1"})) for task in made.tasks)
    assert "--balance" not in words(planned(Mission(made.robots, kept), "auto", 0))
    shared = mission(["p0", "p8"], ["F p1", "F p2", "F p7"], edges=CORRIDOR[:8])
    assert "--balance" not in words(planned(shared, "auto", 0))


def test_a_resumed_policy_gets_no_advice_on_its_first_plan():
    made = mission(["p0", "p0"], ["F p3", "F p5", "F p7"], edges=CORRIDOR[:8])
    unproven = changed(planned(made, "auto", 0), team_bound=0.99)
    assert "--balance" in words(unproven) and "--first-plan-limit" in words(unproven)
    resumed = stapu.resume(unproven.policy, reallocations=0)
    assert "--balance" not in words(resumed) and "--first-plan-limit" not in words(resumed)
    assert "the first plan is the saved one" in words(resumed)
    assert "the first plan is the saved one" in resumed.engine_reason


@pytest.mark.parametrize("limit", [0, 600])
def test_more_time_is_suggested_only_if_the_search_ran_out_of_it(first, limit):
    result = stapu.plan(first.policy.mission, "search", 0, first_plan_limit=limit)
    text = words(changed(result, team_bound=0.9))
    assert ("--first-plan-limit" in text, "--engine auto" in text) == (not limit, bool(limit))


def test_a_result_shows_its_figures_at_the_prompt(first):
    assert "team_probability 0.72, guarantee 0.9144, reallocations 2" in repr(first)


def test_no_task_is_blamed_for_a_robot_that_cannot_get_to_its_finish():
    data = {
        "map": {"edges": [["a", "b"], ["b", "c"]]},
        "robots": [{"name": "ada", "start": "a", "finish": "c"}, {"name": "bob", "start": "a"}],
        "mission": {
            "safety": "G !c",
            "tasks": {"kept": {"formula": "F b", "robots": ["ada"]}, "free": "F b"},
        },
    }
    for best_effort in (False, True):
        text = words(stapu.plan(stapu.mission_from_data(data), best_effort=best_effort))
        assert "cannot get to its finish" in text
        assert "--best-effort" not in text and "Left out" not in text


def test_every_kind_of_plan_has_a_text():
    results = [planned(random_mission(seed, general=seed % 2), "auto", 1) for seed in range(60)]
    for result in results:
        text = words(result)
        assert f"Chance: {figure(result.team_probability)}" in text
        for robot, tasks in result.allocation.items():
            assert not tasks or f"{robot}: {', '.join(tasks)}" in text
    assert sum(bool(result.team_probability) for result in results) > 20


def test_bounds_are_rounded_outwards_and_nothing_up_to_one():
    rng = random.Random(0)
    for _ in range(300):
        value = float(f"{rng.choice([rng.random(), 1 - 10 ** -rng.uniform(1, 11)]):.12g}")
        low, high = Decimal(lower_bound(value)), Decimal(upper_bound(value))
        assert low <= Decimal(repr(value)) <= high < 1 and high - low < 2e-6
    assert figure(1 - 2**-53) != "1" == figure(1.0)
    assert (lower_bound(0.7199999999999999), figure(1.5e-150)) == ("0.72", "1.5e-150")


def test_a_list_is_cut_only_if_that_saves_room():
    assert listed(["aa", "bb", "cc"], 6) == "aa, bb, cc"
    assert listed(["aa", "bb", "cc", "dd"], 6) == "aa, bb and 2 more"
