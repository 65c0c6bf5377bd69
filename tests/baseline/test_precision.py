"""Slow cycles and tiny values give the right number or an error, never a wrong number."""

import pytest
from support.shared import close_to

from stapu_symbolic import PrecisionError, joint_optimum
from stapu_symbolic.baseline import exact
from stapu_symbolic.baseline.totals import totals_from_start
from stapu_symbolic.budget import Budget
from stapu_symbolic.tuning import Tuning


def leaky_cycle(leak):
    """Worth 1/4 to one robot, in the end."""
    return [("a", {"b": 1 - 4 * leak, "goal": leak, "fail": 3 * leak}), ("b", {"a": 1.0})]


@pytest.mark.parametrize("leak", [0.1, 1e-7, 1e-12, 1e-17])
@pytest.mark.parametrize("task", ["F goal", "F (goal & X goal)"])
def test_a_slow_leak_between_two_states(make_mission, engine, leak, task):
    result = joint_optimum(make_mission(leaky_cycle(leak), ["a", "b"], [task]), engine)
    assert result.joint_optimum == close_to(1 - 0.75**2, rel=1e-9)
    assert result.method == ("value iteration" if leak == 0.1 else "policy iteration")
    assert result.policy.expected_cost > 0.1 / leak


@pytest.mark.parametrize("leak", [1e-7, 1e-12, 1e-15])
@pytest.mark.parametrize(("chance", "action"), [(0.2, "move0"), (0.3, "move2")])
def test_a_slow_leak_against_a_quick_way(make_mission, engine, leak, chance, action):
    moves = [*leaky_cycle(leak), ("a", {"goal": chance, "fail": 1 - chance})]
    result = joint_optimum(make_mission(moves, ["a"], ["F goal"]), engine)
    assert result.joint_optimum == close_to(max(chance, 0.25), rel=1e-9)
    assert result.policy.start().actions() == {"r0": action}


def test_a_cheap_way_that_only_seems_optimal_is_not_taken(make_mission, engine):
    # One round by way of b loses a share too small to see, but there are 1e6 rounds.
    slow = [("a", {"b": 1 - 1e-6 - 5e-13, "c": 1e-6, "fail": 5e-13}), ("b", {"a": 1.0})]
    safe = [("a", {"d": 1.0}), ("d", {"e": 1.0}), ("e", {"c": 1.0})]
    moves = [*slow, *safe, ("c", {"goal": 0.5, "fail": 0.5})]
    result = joint_optimum(make_mission(moves, ["a"], ["F goal"]), engine)
    assert result.joint_optimum == close_to(0.5, rel=1e-12)
    assert result.policy.start().actions() == {"r0": "move2"}


def test_a_better_place_far_inside_an_end_component(make_mission, engine):
    # Each miss leads back to the start. `X` keeps the component from being collapsed.
    ladder = [(f"p{n}", {f"p{n + 1}": 0.001, "p0": 0.999}) for n in range(6)]
    exits = [("p0", {"goal": 0.5, "fail": 0.5}), ("p6", {"goal": 0.9, "fail": 0.1})]
    moves = [*ladder, *exits, ("p6", {"p0": 1.0})]
    result = joint_optimum(make_mission(moves, ["p0"], ["F (goal & X goal)"]), engine)
    assert result.joint_optimum == close_to(0.9, rel=1e-9)


def test_an_ordinary_end_component_needs_no_exact_solution(make_mission, engine):
    moves = [("a", {"a": 0.5, "b": 0.5}), ("b", {"a": 1.0}), ("b", {"goal": 0.5, "fail": 0.5})]
    result = joint_optimum(make_mission(moves, ["a", "a"], ["F (goal & X goal)"]), engine)
    assert (result.joint_optimum, result.method) == (close_to(0.75, rel=1e-9), "value iteration")


def test_a_slow_leak_in_a_model_too_large_to_list_gives_bounds(make_mission, engine, monkeypatch):
    monkeypatch.setattr(exact, "MOST_TRANSITIONS", 2)
    with pytest.raises(PrecisionError, match="converges too slowly") as caught:
        joint_optimum(make_mission(leaky_cycle(1e-7), ["a"], ["F goal"]), engine)
    assert 0 < caught.value.lower < 0.25 < caught.value.upper


def corridor(length):
    return [(f"p{n}", {f"p{n + 1}": 1e-50, "fail": 1.0}) for n in range(length)]


def test_a_tiny_value_is_not_zero(make_mission, engine):
    result = joint_optimum(make_mission(corridor(5), ["p0", "p0"], ["F p5"]), engine)
    assert result.joint_optimum == close_to(2e-250, rel=1e-9)
    assert result.policy.start().status == "running"


def test_a_value_too_small_for_a_float_is_an_error(make_mission, engine):
    with pytest.raises(PrecisionError, match="too small for a float"):
        joint_optimum(make_mission(corridor(8), ["p0"], ["F p8"]), engine)


@pytest.mark.parametrize("leak", [0.25, 1e-3, 1e-12, 1e-18])
def test_a_large_chain_is_evaluated_precisely(leak):
    size = Tuning().joint_eliminated_states + 1
    ring = [{(state + step) % size: (1 - leak) / 2 for step in (-1, 1)} for state in range(size)]
    rewards = [[1e-200 * leak] * size, [1.0] * size]
    totals = totals_from_start(ring, [leak] * size, rewards, Budget(), Tuning())
    assert totals == close_to([1e-200, 1 / leak], rel=1e-11)
