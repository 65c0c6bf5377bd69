"""Resuming a saved policy, and planning on in the middle of a run."""

import copy

import pytest
from support.delivery import branches, delivered
from support.missions import edge, generated, mission
from support.random_missions import random_mission
from support.shared import close_to

import stapu_symbolic as stapu

FORK = mission(
    ["a", "c"], ["F b"], edges=[edge("a", "b", 0.9), edge("c", "b", 0.5), edge("d", "b", 0.7)]
)


def test_resuming_to_completion_gives_the_policy_of_one_go(tmp_path):
    resumed_thrice = 0
    for seed in range(24):
        task = random_mission(seed, general=True, robots=4, tasks=4, rules=[None])
        if seed % 2:
            task = generated(["office", "grid", "ring"][seed % 3], robots=3, tasks=5, seed=seed)
        minimize_cost = seed % 5 == 0
        whole = stapu.plan(task, minimize_cost=minimize_cost)
        part = stapu.plan(task, reallocations=0, minimize_cost=minimize_cost)
        for more in (2, 3, None):
            part.policy.save(tmp_path / "policy.json")
            part = stapu.resume(stapu.load_policy(tmp_path / "policy.json"), reallocations=more)
        assert part.complete
        assert part.policy.plans == whole.policy.plans
        assert (part.guarantee, part.team_cost) == (whole.guarantee, whole.team_cost)
        resumed_thrice += whole.reallocations > 5
    assert resumed_thrice >= 8, resumed_thrice


def test_an_uncovered_run_goes_on_and_others_are_untouched():
    policy = stapu.plan(FORK, reallocations=0).policy
    run = policy.start()
    run.observe({"r1": None})
    assert (run.status, run.actions()) == ("uncovered", {})
    other = copy.deepcopy(run)
    assert stapu.replan(run).guarantee == 0.5
    assert (run.status, run.actions(), other.status) == ("running", {"r2": "b"}, "uncovered")
    run.observe({"r2": "b"})
    assert (run.status, run.done, len(policy.plans)) == ("succeeded", ["t1"], 1)
    with pytest.raises(stapu.ObservationError, match="has ended"):
        stapu.replan(run)


@pytest.mark.parametrize(
    ("observed", "status", "guarantee"),
    [
        ({"r1": "d"}, "running", 0.7),
        ({"r1": "a", "r2": None}, "running", 0.9),
        ({"r1": "a", "r2": "b"}, "succeeded", 1),
        ({"r1": None, "r2": None}, "failed", 0),
    ],
)
@pytest.mark.parametrize("engine", ["auto", "levels", "mtbdd"])
def test_replanning_after_a_surprise(observed, status, guarantee, engine, tmp_path):
    run = stapu.plan(FORK).policy.start()
    with pytest.raises(stapu.ObservationError, match="replan"):
        run.observe(observed)
    result = stapu.replan(run, observed, engine=engine)
    assert (run.status, result.guarantee) == (status, guarantee)
    result.policy.save(tmp_path / "policy.json")
    assert delivered(stapu.load_policy(tmp_path / "policy.json")).success == close_to(guarantee)


def test_replanning_on_line_keeps_the_robots_progress():
    under_way = []  # for each replan, whether a survivor is partway through a task

    def success(run):
        if run.status == "uncovered":
            under_way.append(any(local and local.codes for local in run.key[0].robots))
            return delivered(stapu.replan(run, reallocations=None).policy).success
        if run.status != "running":
            return float(run.status == "succeeded")
        total = 0.0
        for observation, chance in branches(run)[1]:
            after = copy.copy(run)
            after.observe(observation)
            total += chance * success(after)
        return total

    for seed in range(20):
        task = random_mission(seed, robots=2, tasks=4, places=8, risky=True, least=2)
        first = stapu.plan(task, reallocations=0).policy
        assert success(first.start()) == close_to(stapu.plan(task).guarantee), seed
    assert len(under_way) >= 30, under_way
    assert sum(under_way) >= 10, under_way


@pytest.mark.parametrize(
    ("observation", "message"),
    [
        ({}, "'r1' acted"),
        ({"r1": "b", "R2": "c"}, "Did you mean 'r2'"),
        ({"r1": "B"}, "Did you mean 'b'"),
        ({"r1": ["b"]}, "no state"),
        ({"r1": "c"}, "cannot lead to 'c'"),
        ({"r1": "b", "r2": None}, "cannot fail"),
        (["r1"], "maps robots"),
    ],
)
def test_an_impossible_observation_leaves_the_run_as_it_was(observation, message):
    run = stapu.plan(FORK).policy.start()
    before = run.key
    with pytest.raises(stapu.ObservationError, match=message):
        run.observe(observation)
    assert (run.key, run.status, run.actions()) == (before, "running", {"r1": "b"})
