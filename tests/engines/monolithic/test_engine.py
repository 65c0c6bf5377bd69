"""The textbook engine against the reference cases, brute force and an engine on arrays."""

import random
from collections import Counter

import pytest
from support.brute_force import best_allocation
from support.delivery import branches, delivered
from support.missions import action, edge, mission
from support.random_missions import random_mission
from support.shared import SPECS, close_to, shared_cases

import stapu_symbolic as stapu


@pytest.mark.parametrize(("path", "expected"), shared_cases("traps", "random", "paper"))
def test_reference_probability(path, expected):
    result = stapu.plan(stapu.load_mission(path), "monolithic", 0)
    assert result.engine == "monolithic"
    assert result.team_probability == close_to(expected["team_probability"])


def test_the_value_is_that_of_the_best_allocation(backend):
    open_values = 0
    for seed in range(40):
        task = random_mission(seed, finishes=seed & 1, reserved=seed & 2)
        expected, result = best_allocation(task), stapu.plan(task, "monolithic", 0)
        assert result.team_probability == close_to(expected, 1e-10), seed
        assert delivered(result.policy).success >= expected * (1 - 1e-10), seed
        open_values += 0 < expected < 1
    assert open_values >= 15


def test_it_plans_from_any_joint_state():
    """Runs are replanned after random steps, with failed robots and tasks under way."""
    seen = Counter()
    for seed in range(90):
        rng = random.Random(seed)
        task = random_mission(seed, general=seed & 1, finishes=seed & 2, reserved=seed & 4)
        run = stapu.plan(task, "explicit", 0).policy.start()
        while run.status == "running":
            run.observe(rng.choice(branches(run)[1])[0])
            if run.status not in ("running", "uncovered") or seen[seed] == 3:
                break
            expected = stapu.replan(run, engine="explicit").team_probability
            policy = stapu.replan(run, engine="monolithic").policy
            assert policy.team_probability == close_to(expected, 1e-9), seed
            assert delivered(policy).success == close_to(policy.guarantee), seed
            seen[seed] += 1
            if 0 < expected < 1:
                seen["failed"] += None in policy.origin.robots
                seen["progress"] += any(local and local.codes for local in policy.origin.robots)
                seen["done"] += policy.origin.done > 0
                seen["general"] += not task.is_move_or_fail
    assert min(seen[case] for case in ("failed", "progress", "done", "general")) >= 8, seen


def test_it_reallocates_until_the_policy_is_complete():
    result = stapu.plan(stapu.load_mission(SPECS / "first.toml"), "monolithic")
    assert result.complete
    assert delivered(result.policy).success == close_to(result.guarantee)
    assert result.guarantee > result.team_probability


@pytest.mark.parametrize("leak", [1e-2, 1e-7, 1e-18])
@pytest.mark.parametrize("dash", [0.4999999, 0.6])
def test_a_slow_cycle_beside_a_quick_way(leak, dash):
    actions = [
        action("a", {"b": 1 - 2 * leak, "goal": leak}, leak),
        action("b", {"a": 1.0}),
        action("a", {"goal": dash}, 1 - dash, name="dash"),
    ]
    result = stapu.plan(mission(["a"], ["F goal"], actions=actions), "monolithic")
    assert result.team_probability == close_to(max(0.5, dash), 1e-10)
    assert result.guarantee == close_to(result.team_probability, 1e-10)
    if dash < 0.5:
        assert any("exact policy iteration" in note for note in result.notes) == (leak < 1e-2)


def test_a_better_place_far_inside_an_end_component():
    ladder = [action(f"p{n}", {f"p{n + 1}": 0.001, "p0": 0.999}) for n in range(6)]
    edges = [edge("p0", "goal", 0.5, one_way=True), edge("p6", "goal", 0.9, one_way=True)]
    result = stapu.plan(mission(["p0"], ["F goal"], edges=edges, actions=ladder), "monolithic")
    assert result.team_probability == close_to(0.9, 1e-10)


def test_a_tiny_probability_is_not_called_zero():
    def corridor(length):
        edges = [edge(f"p{n}", f"p{n + 1}", 1e-50) for n in range(length)]
        return mission(["p0"], [f"F p{length}"], edges=edges)

    assert stapu.plan(corridor(5), "monolithic").team_probability == close_to(1e-250, 1e-10)
    with pytest.raises(stapu.PrecisionError, match="too small"):
        stapu.plan(corridor(30), "monolithic")


def test_costs_are_refused():
    with pytest.raises(stapu.EngineError, match="Use the engine 'mtbdd'"):
        stapu.plan(stapu.load_mission(SPECS / "first.toml"), "monolithic", minimize_cost=True)
