import math
import os
import signal

import pytest
from support.missions import action, edge, engines_for, generated, mission
from support.random_missions import random_mission
from support.reallocation import assert_exact, begun, policy_of
from support.shared import close_to, shared_cases

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget
from stapu_symbolic.guarantee.explorer import Explorer
from stapu_symbolic.guarantee.images.exits import DiagramExits
from stapu_symbolic.guarantee.independent.chain_exits import ChainExits
from stapu_symbolic.guarantee.independent.route_exits import RouteExits
from stapu_symbolic.reallocation.coverage import Coverage
from stapu_symbolic.reallocation.stopping import ReallocationLimits
from stapu_symbolic.tuning import Tuning

OFFICE = generated("office", robots=4, tasks=6, seed=1)


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_a_saved_policy_delivers_exactly_its_guarantee(seed, general, tmp_path):
    options = {"finishes": seed % 3 == 0, "reserved": seed % 5 == 0}
    task = random_mission(seed, general=general, tasks=4, places=7, **options)
    engines = engines_for(task)
    engine = engines[seed % len(engines)]
    for reallocations in (0, 2, None):
        minimize_cost = seed % 4 == 0 and engine != "levels"
        result = stapu.plan(task, engine, reallocations, minimize_cost=minimize_cost)
        result.policy.save(tmp_path / "policy.json")
        assert_exact(stapu.load_policy(tmp_path / "policy.json"))
        if result.guarantee < result.team_probability:
            assert any("does not let a robot wait" in note for note in result.notes)
    assert result.complete
    assert list(result.policy.growth) == sorted(result.policy.growth)


@pytest.mark.parametrize(
    ("path", "expected"), shared_cases("paper", where=lambda _, e: "joint_optimum" in e)
)
def test_the_papers_cases_come_near_the_joint_optimum(path, expected):
    result = stapu.plan(stapu.load_mission(path), "levels")
    assert result.complete
    assert 0.95 <= result.guarantee / expected["joint_optimum"] <= 1 + 1e-8


@pytest.mark.parametrize(
    ("path", "expected"),
    shared_cases("paper", where=lambda name, _: name.startswith("robots2") and name.endswith("05")),
)
def test_table_1(path, expected):
    task = stapu.load_mission(path)
    sizes = {2: (480, 7200), 4: (1920, 28800), 6: (7680, 115200), 8: (30720, 460800)}
    assert (task.team_states, task.joint_states) == sizes[len(task.tasks)]
    assert stapu.plan(task).guarantee == close_to(expected["joint_optimum"])


def test_the_likeliest_state_comes_first():
    whole = stapu.plan(OFFICE).policy
    explorer, coverage = Explorer(whole.rules, Budget()), Coverage(whole.origin, Budget(), Tuning())
    for count, plan in enumerate(whole.plans[:25]):
        chances = {}
        for entry in coverage.plans.values():
            for state, chance in entry.outcome.exits.items():
                if state not in coverage.plans and state not in whole.lost:
                    chances[state] = chances.get(state, 0) + entry.visits * chance
        assert count == 0 or chances[plan.start] == close_to(max(chances.values()))
        outcome = explorer.explore(plan)
        outcome.all_exits()
        coverage.add(plan, outcome)


def test_each_limit_leaves_a_valid_policy():
    def interrupt(progress):
        if progress.reallocations == 4:
            os.kill(os.getpid(), signal.SIGINT)

    def run_out(progress):
        if progress.reallocations == 5:
            raise MemoryError

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for options, cause, count in [
            ({"reallocations": 3}, "reallocations", 3),
            ({"time_limit": 0}, "time", 0),
            ({"progress": interrupt}, "interrupt", 4),
            ({"progress": run_out}, "limit", 5),
        ]:
            result = stapu.plan(OFFICE, **options)
            assert (result.stopped_by, result.reallocations) == (cause, count)
            assert_exact(result.policy)
    finally:
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("calls", [3, 10, 25])
def test_an_interrupt_in_the_middle_of_the_accounts_keeps_them_exact(calls, monkeypatch):
    reach, left = Coverage._reach, [calls]

    def interrupted(coverage, *arguments):
        left[0] -= len(coverage.plans) > 1
        if left[0] == 0:
            raise KeyboardInterrupt
        reach(coverage, *arguments)

    monkeypatch.setattr(Coverage, "_reach", interrupted)
    result = stapu.plan(OFFICE)
    assert result.stopped_by == "interrupt"
    assert_exact(result.policy)


@pytest.mark.parametrize(
    ("general", "tuning", "exits_type"),
    [
        (False, {}, RouteExits),
        (True, {"route_cases": 0, "least_joint_tracks": 0}, ChainExits),
        (True, {"route_cases": 0, "listed_transitions": 0, "slice_nodes": 5}, DiagramExits),
    ],
)
def test_exits_that_are_listed_late_give_the_same_exact_figures(general, tuning, exits_type):
    tuning = Tuning(listed_exits=0, exits_drawn=1, kept_bytes=0, prefer_sooner=False, **tuning)
    unlisted = 0
    for seed in range(200, 230):
        options = {"finishes": seed % 3 == 0, "reserved": seed % 4 == 0, "rules": [None]}
        task = random_mission(seed, general=general, robots=4, tasks=5, places=8, **options)
        reallocator, first = begun(task, "explicit", tuning)
        for more in (1, 3, None):
            reallocator.run(ReallocationLimits(more), None)
            policy = policy_of(reallocator, first)
            assert_exact(policy)
            outcomes = [entry.outcome for entry in reallocator.coverage.plans.values()]
            unlisted += any(isinstance(outcome.unlisted, exits_type) for outcome in outcomes)
        assert policy.complete
    assert unlisted >= 5


def test_forty_robots_can_fail_at_once():
    edges = [edge(f"s{n}", f"g{n}", 0.9) for n in range(40)] + [edge("g0", "g1", 0.5)]
    task = mission([f"s{n}" for n in range(40)], [f"F g{n}" for n in range(40)], edges=edges)
    result = stapu.plan(task, reallocations=2)
    assert result.team_probability == close_to(0.9**40)
    assert result.guarantee == close_to(0.9**40 + 2 * 0.9**39 * 0.1 * 0.5)
    assert not result.complete


def test_many_slipping_robots_have_an_exact_guarantee():
    steps = [(f"r{r}_{n}", f"r{r}_{n + 1}") for r in range(8) for n in range(5)]
    actions = [action(here, {here: 0.2, there: 0.78}, 0.02) for here, there in steps]
    task = mission([f"r{r}_0" for r in range(8)], [f"F r{r}_5" for r in range(8)], actions=actions)
    result = stapu.plan(task, reallocations=0)
    assert result.guarantee == close_to(math.pow(0.78 / 0.8, 40), 1e-10)
    assert result.uncovered == close_to(1 - result.guarantee, 1e-9)


@pytest.mark.parametrize("slip", [0.0, 0.1])
def test_hundreds_of_robots_may_share_one_task(slip):
    actions = [action("dock", {"goal": 0.8, "dock": slip} if slip else {"goal": 0.8}, 0.2 - slip)]
    result = stapu.plan(mission(["dock"] * 400, ["F goal"], actions=actions), "explicit", 1)
    chance = 0.8 / (1 - slip)
    assert result.guarantee == close_to(chance + (1 - chance) * chance)
