"""End components, slow leaks and tiny probabilities."""

import pytest
from support.missions import action, edge, mission, planned
from support.shared import close_to

import stapu_symbolic as stapu

pytestmark = pytest.mark.parametrize("engine", ["mtbdd", "explicit"])


def leaky_cycle(leak, shortcut=None):
    actions = [action("a", {"b": 1 - 2 * leak, "goal": leak}, leak), action("b", {"a": 1.0})]
    if shortcut:
        actions.append(action("a", {"goal": shortcut}, 1 - shortcut, name="dash"))
    return mission(["a"], ["F goal"], actions=actions)


@pytest.mark.parametrize("leak", [1e-2, 1e-7, 1e-12, 1e-18])
@pytest.mark.parametrize("shortcut", [None, 0.4, 0.4999999, 0.6])
def test_a_slow_cycle_beside_a_quick_way(engine, leak, shortcut):
    for minimize_cost in (False, True):
        result = stapu.plan(leaky_cycle(leak, shortcut), engine, minimize_cost=minimize_cost)
        assert result.team_probability == close_to(max(0.5, shortcut or 0), 1e-10)
        assert result.guarantee == close_to(result.team_probability, 1e-10)
    assert result.team_cost == close_to(1 if shortcut == 0.6 else 1 / leak - 1)


def test_the_exact_method_is_announced(engine):
    assert any("exact policy iteration" in n for n in stapu.plan(leaky_cycle(1e-7), engine).notes)
    assert not any("policy iteration" in n for n in stapu.plan(leaky_cycle(0.1), engine).notes)


@pytest.mark.parametrize("formula", ["F goal", "F (goal & X goal)"])
def test_a_better_place_far_inside_an_end_component(engine, formula):
    ladder = [action(f"p{n}", {f"p{n + 1}": 0.001, "p0": 0.999}) for n in range(6)]
    edges = [
        edge("p0", "goal", 0.5, one_way=True),
        edge("p6", "goal", 0.9, one_way=True),
        edge("p6", "p0", one_way=True),
    ]
    result = stapu.plan(mission(["p0"], [formula], edges=edges, actions=ladder), engine)
    assert (result.team_probability, result.guarantee) == (close_to(0.9, 1e-10),) * 2


def test_a_slow_cycle_too_large_to_list_gives_bounds(engine):
    with pytest.raises(stapu.PrecisionError, match="too slowly") as caught:
        planned(leaky_cycle(1e-7), engine, tuning={"most_exact_states": 1})
    assert 0 < caught.value.lower < 0.5 < caught.value.upper


def corridor(length):
    edges = [edge(f"p{n}", f"p{n + 1}", 1e-50) for n in range(length)]
    return mission(["p0", "p0"], [f"F p{length}"], edges=edges)


def test_a_tiny_probability_is_not_zero(engine):
    for name in (engine, "levels"):
        result = stapu.plan(corridor(5), name)
        assert result.team_probability == close_to(1e-250, 1e-10)
        assert result.guarantee == close_to(2e-250, 1e-10)


@pytest.mark.parametrize("length", [7, 30])
def test_a_probability_below_any_float_is_not_called_zero(engine, length):
    for name in (engine, "levels"):
        with pytest.raises(stapu.PrecisionError, match="too small"):
            stapu.plan(corridor(length), name)


def test_a_reallocation_too_unlikely_for_a_float_stays_uncovered(engine):
    edges = [edge(f"p{n}", f"p{n + 1}", 1e-50) for n in range(7)] + [edge("a", "p7", 0.5)]
    result = stapu.plan(mission(["a", "a", "p0"], ["F p7"], edges=edges), engine)
    assert (result.guarantee, result.uncovered, result.stopped_by) == (0.75, 0.25, "limit")
