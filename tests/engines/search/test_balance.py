"""Giving up probability for a shorter makespan."""

from dataclasses import replace

import pytest
from support.missions import edge, engine_for, mission
from support.random_missions import random_mission
from support.shared import SHARED, close_to, needs_shared

import stapu_symbolic as stapu
from stapu_symbolic.budget import Deadline
from stapu_symbolic.engines.contract import Request
from stapu_symbolic.policy.makespan import makespan, part_costs


def balance(subject, loss, first="search", effort=1.0, seconds=None):
    """The likeliest plan that the engine `first` finds, and the balanced one."""
    engine = engine_for(subject, first)
    start = engine.solve(Request(engine.team.origin, effort=0.1))
    request = Request(engine.team.origin, Deadline(seconds), effort=effort, best=start)
    return start, engine_for(subject, "search").balanced(request, start.probability * (1 - loss))


@pytest.mark.parametrize("general", [False, True])
def test_it_keeps_to_the_loss_and_is_never_longer(general):
    shortened = 0
    for seed in range(60):
        small = random_mission(seed, general=general, tasks=4, places=8, finishes=seed % 3 == 0)
        rules, loss = engine_for(small, "search").team.rules, (0, 0.2, 0.6, 1)[seed % 4]
        if rules.verdict(rules.start):
            continue
        start, found = balance(small, loss, "explicit", 0.1, 0 if seed % 7 == 0 else None)
        assert (1 - loss - 1e-9) * start.probability <= found.probability, seed
        assert found.probability <= found.bound == close_to(start.bound), seed
        if start.plan:
            saved = makespan(small, start.plan) - makespan(small, found.plan)
            assert saved > 0 or (saved == 0 and found.probability >= start.probability), seed
            shortened += saved > 0
    assert shortened >= 5


@pytest.mark.parametrize(("loss", "cost", "chance"), [(0.05, 20, 0.99), (0.1, 1, 0.9)])
def test_a_quicker_way_is_taken_if_the_loss_allows(loss, cost, chance):
    edges = [edge("a", "c", 0.9), edge("a", "b", 0.99, cost=10), edge("b", "c", cost=10)]
    detour = mission(["a"], ["F c"], edges=edges)
    _, found = balance(detour, loss)
    assert (makespan(detour, found.plan), found.probability) == (cost, close_to(chance))


def test_with_no_loss_it_finds_the_shortest_of_the_likeliest_plans():
    edges = [edge("hub", "a"), edge("hub", "b"), edge("hub", "c", 0.9), edge("c", "d")]
    star = mission(["hub"] * 3, ["F a", "F b", "F c", "F d"], edges=edges)
    alone = mission(["hub"], ["F a", "F b", "F c", "F d"], edges=edges)
    engine, one = engine_for(star, "search"), engine_for(alone, "search")
    start = engine.solve(Request(engine.team.origin))
    (route,) = one.solve(Request(one.team.origin)).plan.parts
    idle = replace(route, steps=(route.steps[0]._replace(action=None, successors=()),))
    lopsided = replace(start, plan=replace(start.plan, parts=(route, idle, idle)))
    found = engine.balanced(Request(engine.team.origin, best=lopsided), 0.9)
    assert part_costs(star, lopsided.plan) == [6, 0, 0]
    assert sorted(part_costs(star, found.plan)) == [1, 1, 2]
    assert found.probability == close_to(0.9)


@needs_shared
@pytest.mark.parametrize(
    ("case", "loss", "longest"),
    [("sites/warehouse-60.toml", 0.02, 47), ("faults/one-robot-does-all/del8.toml", 0.4, 15)],
)
def test_the_work_of_a_site_is_shared_out(case, loss, longest):
    site = stapu.load_mission(SHARED / "cases" / case)
    start, found = balance(site, loss, effort=0.3)
    assert makespan(site, found.plan) <= longest < makespan(site, start.plan)
    assert all(part_costs(site, found.plan))
