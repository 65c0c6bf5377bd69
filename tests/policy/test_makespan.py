import pytest
from support.missions import action, edge, mission, planned

from stapu_symbolic.policy.makespan import part_costs
from stapu_symbolic.policy.plan import Part, Plan, Step
from stapu_symbolic.semantics.rules import Rules


def test_a_route_counts_whole_however_risky():
    edges = [edge("a", "b", 0.5, cost=2), edge("b", "c", 0.5, cost=3), edge("x", "y", cost=4)]
    result = planned(mission(["a", "x", "x"], ["F c", "F y"], edges=edges))
    assert sorted(part_costs(result.policy.mission, result.policy.plans[0])) == [0, 4, 5]
    assert result.makespan == 5


def test_a_retry_counts_as_often_as_expected_of_a_robot_that_does_not_fail():
    retry = action("a", {"a": 0.6, "b": 0.2}, fail=0.2, cost=3)
    result = planned(mission(["a"], ["F c"], actions=[retry], edges=[edge("b", "c", cost=2)]))
    assert result.makespan == pytest.approx(4 * 3 + 2)


def test_a_part_that_depends_on_another_robot_is_weighted_by_its_chance():
    toss = action("a", {"goal": 0.75, "pit": 0.25})
    made = mission(["a", "x"], ["F goal"], actions=[toss], edges=[edge("x", "goal", 0.9, cost=8)])
    at = made.robots[0].model.index
    first = Part((Step(at["a"], 0, (1, 2)), Step(at["goal"], done=1), Step(at["pit"])))
    second = Part((Step(at["x"], 0, (1,)), Step(at["goal"], done=1), Step(at["x"])), {0: 0, 1: 2})
    assert part_costs(made, Plan(Rules(made).start, (first, second))) == [1, 0.25 * 8]


def test_no_plan_takes_no_time():
    assert planned(mission(["a"], ["F a"], edges=[edge("a", "b")])).makespan == 0
