"""CP-SAT's model has the mission's own optimum."""

from collections import Counter

import pytest
from support.brute_force import best_allocation
from support.missions import edge, generated, mission, planned
from support.random_missions import random_mission
from support.shared import close_to

from stapu_symbolic.errors import EngineError

cp_sat = pytest.importorskip("stapu_symbolic.compare.peers.cp_sat", exc_type=ModuleNotFoundError)

SHAPES = ["F {a}", "F ({a} & F {b})", "F ({a} | {b})"]
RULES = [None, "G !{a}", "G ({a} -> X !{a})"]


def test_it_proves_the_optimum_of_small_missions():
    seen = Counter()
    for seed in range(90):
        small = random_mission(
            seed, shapes=SHAPES, rules=RULES, finishes=seed % 2, reserved=seed % 3 == 0
        )
        try:
            answer = cp_sat.solve(small, 60)
        except EngineError:
            continue
        best = best_allocation(small)
        assert answer.optimal and answer.probability == close_to(best), seed
        assert best * (1 - 1e-12) <= answer.bound <= best * (1 + 1e-5), seed
        seen["open" if 0 < best < 1 else best] += 1
    assert seen["open"] >= 35 and seen[0] >= 2, seen


def test_it_agrees_with_frontier_and_claims_nothing_without_time():
    site = generated("warehouse", places=60, tasks=15, robots=3, risks="varied", seed=4)
    best = planned(site, "frontier", 0).team_probability
    proven, hurried = cp_sat.solve(site, 60), cp_sat.solve(site, 0)
    assert proven.optimal and proven.probability == close_to(best, 1e-6)
    assert not hurried.optimal and hurried.probability <= best <= hurried.bound


def test_it_refuses_what_is_no_routing_problem():
    until = mission(["a"], ["!b U c"], edges=[edge("a", "b", 0.9), edge("b", "c", 0.9)])
    with pytest.raises(EngineError, match="CP-SAT cannot take the task 't1'"):
        cp_sat.solve(until, 60)
