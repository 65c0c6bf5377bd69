"""`balance` and `best_effort`."""

import math
from collections import Counter
from dataclasses import replace

import pytest
from support.brute_force import best_allocation
from support.delivery import delivered
from support.missions import edge, mission
from support.random_missions import random_mission
from support.shared import close_to

import stapu_symbolic as stapu
from stapu_symbolic.views.plan_text import plan_text


def fork():
    """One robot does both tasks at 0.9 in 4 moves. Two do them at 0.81 in 2."""
    edges = [edge("dock", "hall", 0.9), ["hall", "left"], ["hall", "right"]]
    return mission(["dock", "dock"], ["F left", "F right"], edges=edges)


def cut_off():
    edges = [edge("a", "b", 0.9), ["c", "d"]]
    return mission(["a", "a"], ["F c", "F b", "F (b & F d)"], edges=edges)


@pytest.mark.parametrize(
    ("loss", "chance", "makespan"), [(0, 0.9, 4), (0.09, 0.9, 4), (0.1, 0.81, 2), (1, 0.81, 2)]
)
def test_balance_gives_up_no_more_than_the_loss(loss, chance, makespan):
    result = stapu.plan(fork(), balance=loss)
    assert (result.team_probability, result.makespan) == (close_to(chance), makespan)
    assert (result.team_bound, result.optimal) == (close_to(0.9), chance == 0.9)
    assert delivered(result.policy).success == close_to(result.guarantee)


def test_balance_is_never_slower_and_keeps_its_share():
    shorter = 0
    for seed in range(60):
        task = random_mission(seed, general=seed % 4 == 0, finishes=seed % 3 == 0, tasks=5)
        plain = stapu.plan(task, reallocations=0)
        result = stapu.plan(task, reallocations=0, balance=0.3)
        assert result.team_probability >= plain.team_probability * 0.7 * (1 - 1e-9), seed
        assert result.team_bound == close_to(plain.team_probability), seed
        assert result.makespan <= plain.makespan, seed
        assert delivered(result.policy).success == close_to(result.guarantee), seed
        shorter += result.makespan < plain.makespan
    assert shorter >= 5


@pytest.mark.parametrize("loss", [-0.1, 2, math.nan, "2%"])
def test_a_loss_outside_0_to_1_is_refused(loss):
    with pytest.raises(stapu.InputError, match=r"from 0 to 1.*0\.02"):
        stapu.plan(fork(), balance=loss)


def test_balance_and_least_cost_are_not_taken_together():
    with pytest.raises(stapu.InputError, match="one of the two"):
        stapu.plan(fork(), balance=0.1, minimize_cost=True)


def test_a_probability_of_0_points_to_best_effort():
    result = stapu.plan(cut_off())
    assert (result.team_probability, result.dropped) == (0, [])
    assert "--best-effort leaves out t1, t3" in plan_text(result)


def test_what_was_left_out_stays_named(tmp_path):
    result = stapu.plan(cut_off(), reallocations=0, best_effort=True, order="t3, t2, t1")
    assert (result.team_probability, result.dropped) == (0.9, ["t1", "t3"])
    result.policy.save(tmp_path / "policy.json")
    policy = stapu.load_policy(tmp_path / "policy.json")
    whole = stapu.resume(policy)
    assert (whole.guarantee, whole.dropped) == (close_to(0.99), ["t1", "t3"])
    assert stapu.replan(policy.start()).dropped == ["t1", "t3"]


def test_best_effort_drops_just_the_tasks_with_no_chance():
    seen = Counter()
    for seed in range(150):
        task = random_mission(seed, finishes=seed % 2 == 0, reserved=True, tasks=4)
        alone = {one.name: best_allocation(replace(task, tasks=(one,))) for one in task.tasks}
        hopeless = [name for name, chance in alone.items() if not chance]
        result = stapu.plan(task, reallocations=0, best_effort=True)
        if len(hopeless) == len(task.tasks):
            assert result.team_probability == 0, seed
            continue
        rest = replace(task, tasks=tuple(one for one in task.tasks if alone[one.name]))
        assert result.dropped == hopeless, seed
        assert result.team_probability == close_to(best_allocation(rest)), seed
        seen[bool(hopeless)] += 1
    assert min(seen.values()) >= 10
