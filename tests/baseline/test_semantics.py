"""Small missions whose joint optimum follows from the rules by arithmetic."""

import pytest
from support.shared import close_to

from stapu_symbolic import joint_optimum

NO_RESTING = "G (ramp -> X !ramp)"


@pytest.fixture
def optimum(engine, make_mission, check_policy):
    def solve(*parts):
        result = joint_optimum(make_mission(*parts), engine)
        assert result.engine == engine
        check_policy(result)
        return result

    return solve


def test_after_a_failure_the_next_robot_tries(optimum):
    result = optimum([("a", {"b": 0.5, "fail": 0.5})], ["a", "a"], ["F b"])
    assert result.joint_optimum == close_to(0.75)
    assert result.reductions == ("symmetry", "interleaving", "layers")


def test_a_violation_by_one_robot_loses_the_mission(optimum):
    result = optimum([("a", {"b": 0.5, "pit": 0.5})], ["a", "a"], ["F b"], "G !pit")
    assert result.joint_optimum == close_to(0.5)


def test_an_action_that_fails_for_certain_is_a_way_to_rest(optimum):
    moves = [("a", {"ramp": 0.9, "fail": 0.1}), ("ramp", {"fail": 1.0})]
    assert optimum(moves, ["a"], ["F ramp"], NO_RESTING).joint_optimum == close_to(0.9)


def test_a_robot_that_can_neither_rest_nor_fail_loses(optimum):
    result = optimum([("a", {"ramp": 1.0})], ["a"], ["F ramp"], NO_RESTING)
    assert result.joint_optimum == 0
    assert result.policy.start().status == "failed"


def test_a_robot_that_cannot_wait_chooses_before_it_knows(optimum):
    # The second robot must leave the ramp in the very step in which the first one jumps.
    moves = [("a", {"left": 0.5, "right": 0.5}), ("ramp", {"left": 1.0}), ("ramp", {"right": 1.0})]
    mission = moves, ["a", "ramp"], ["F left", "F right"]
    hurried = optimum(*mission, NO_RESTING)
    assert hurried.joint_optimum == close_to(0.5)
    assert "interleaving" not in hurried.reductions
    assert optimum(*mission).joint_optimum == 1


def test_a_step_in_which_all_wait(optimum):
    result = optimum([("a", {"b": 0.8, "fail": 0.2})], ["a", "a"], ["F (b & X b & X X b)"])
    assert result.joint_optimum == close_to(0.96)


def test_stutter_invariance_is_read_from_the_automata_and_not_from_the_text(optimum):
    result = optimum([("a", {"b": 0.5, "fail": 0.5})], ["a", "a"], ["F b | X F b"])
    assert "interleaving" in result.reductions
    assert result.joint_optimum == close_to(0.75)


def test_a_region_is_walked_in_the_order_that_a_task_needs(optimum):
    ring = [("a", {"b": 1.0}), ("b", {"c": 0.5, "a": 0.5}), ("c", {"a": 1.0})]
    moves = [*ring, ("b", {"out": 0.5, "fail": 0.5})]
    result = optimum(moves, ["a"], ["F (c & F (b & F (a & F (c & F out))))"])
    assert result.joint_optimum == close_to(0.5)
    assert "regions" in result.reductions


def test_one_robot_cannot_deliver_what_another_picked_up(optimum):
    moves = [("a", {"pickup": 1.0}), ("b", {"drop": 1.0})]
    assert optimum(moves, ["a", "b"], ["F (pickup & F drop)"]).joint_optimum == 0


@pytest.mark.parametrize(("safety", "value"), [(None, 1), ("G !b", 0)])
def test_a_mission_that_is_decided_at_the_start(optimum, safety, value):
    result = optimum([], ["a", "b"], ["F a"], safety)
    assert (result.joint_optimum, result.method, result.policy.plans) == (value, "none", ())


def test_more_tasks_than_bits_in_a_word(optimum):
    hall = [(f"p{n}", {f"p{(n + 1) % 70}": 1.0}) for n in range(70)]
    tasks = [f"F p{n}" for n in range(70)] + ["F (p3 & F (p1 & F a))"]
    moves = [*hall, ("a", {"p0": 0.5, "fail": 0.5}), ("p9", {"a": 1.0})]
    assert optimum(moves, ["a", "a"], tasks).joint_optimum == close_to(0.75)


def test_a_robot_cut_off_from_its_finish_fails_on_purpose(optimum):
    moves = [("home", {"a": 0.9, "pit": 0.1}), ("a", {"fail": 1.0})]
    result = optimum(moves, ["home", "home"], ["F a"], None, "home")
    assert result.joint_optimum == close_to(0.9)
    assert "interleaving" in result.reductions


@pytest.mark.parametrize("risk", [0.5, 1e-14])
def test_a_robot_cut_off_from_its_finish_circles_until_it_fails(make_mission, engine, risk):
    # The risk of 1e-14 raises the value by less than what counts as a rise.
    there = [("home", {"a": 1.0}), ("a", {"home": 0.5, "pit": 0.5}), ("a", {"b": 1.0})]
    mission = make_mission(
        [*there, ("b", {"a": 1 - risk, "fail": risk})], ["home"], ["F a"], "G !pit", "home"
    )
    assert joint_optimum(mission, engine).joint_optimum == close_to(1, rel=1e-9)


def test_a_robot_walks_to_its_finish_inside_a_region(optimum):
    ring = [("a", {"b": 1.0}), ("b", {"c": 1.0}), ("c", {"a": 1.0})]
    result = optimum([("in", {"a": 0.5, "fail": 0.5}), *ring], ["in"], ["F a"], None, "c")
    assert (result.joint_optimum, result.policy.expected_cost) == (close_to(0.5), 2)
    assert "regions" in result.reductions
