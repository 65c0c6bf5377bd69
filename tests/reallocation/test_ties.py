"""Among plans of equal probability: the higher guarantee, and then the shorter makespan."""

import pytest
from support.missions import edge, mission, planned
from support.shared import close_to


def star(robots, success):
    """Each robot can take one ray. Only the ray to x is risky."""
    edges = [edge("hub", f"g{n}", cost=n) for n in range(1, robots)] + [edge("hub", "x", success)]
    tasks = [*(f"F g{n}" for n in range(1, robots)), "F x"]
    return mission(["hub"] * robots, tasks, edges=edges)


@pytest.mark.parametrize("engine", ["auto", "levels", "mtbdd", "explicit"])
@pytest.mark.parametrize(("robots", "success"), [(3, 0.9), (4, 0.9), (6, 0.9), (6, 1.0)])
def test_of_equal_plans_the_sooner_is_taken(engine, robots, success):
    result = planned(star(robots, success), engine)
    plain = planned(star(robots, success), engine, tuning={"prefer_sooner": False})
    assert result.makespan == robots - 1 < plain.makespan
    assert result.team_probability == success
    assert result.guarantee == close_to(plain.guarantee)


def test_the_guarantee_comes_before_the_makespan():
    # Both robots can do either task. But once r2 has gone to b, it cannot stand in for r1.
    edges = [
        edge("s1", "a", 0.5, one_way=True),
        edge("s2", "a", 0.5, one_way=True, cost=9),
        edge("a", "b", one_way=True, cost=9),
        edge("s2", "b", one_way=True),
    ]
    result = planned(mission(["s1", "s2"], ["F a", "F b"], edges=edges))
    assert (result.team_probability, result.guarantee) == (0.5, 0.75)
    assert result.makespan > 1
