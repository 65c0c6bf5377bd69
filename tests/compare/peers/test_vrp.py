"""PyVRP's model has the mission's own optimum, and refuses what it cannot express."""

import pytest
from support.brute_force import best_allocation
from support.missions import action, edge, mission
from support.random_missions import random_mission
from support.shared import close_to

from stapu_symbolic.errors import EngineError

vrp = pytest.importorskip("stapu_symbolic.compare.peers.vrp", exc_type=ModuleNotFoundError)

SHAPES = ["F {a}", "F ({a} & F {b})", "F ({a} | {b})"]
RULES = [None, "G !{a}", "G ({a} -> X !{a})"]


def test_it_finds_the_optimum_of_small_missions():
    taken = met = 0
    for seed in range(80):
        small = random_mission(
            seed, shapes=SHAPES, rules=RULES, finishes=seed % 2, reserved=seed % 3 == 0
        )
        try:
            answer = vrp.solve(small, 0.005)
        except EngineError:
            continue
        best = best_allocation(small)
        assert answer.probability <= best * (1 + 1e-9), seed
        taken += best > 0
        met += best > 0 and answer.probability == close_to(best)
    assert met >= 0.9 * taken > 40


@pytest.mark.parametrize(
    ("task", "safety", "keys", "cause"),
    [
        ("!b U c", None, {}, "the task 't1'"),
        ("F c", "!c W b", {}, "remembers"),
        ("F c", "G !a", {}, "at its start"),
        ("F c", None, {"actions": [action("a", {"b": 0.5, "c": 0.5})]}, "several outcomes"),
    ],
)
def test_it_refuses_what_is_no_routing_problem(task, safety, keys, cause):
    edges = [edge("a", "b", 0.9), edge("b", "c", 0.9)]
    with pytest.raises(EngineError, match=f"PyVRP cannot take .*{cause}"):
        vrp.solve(mission(["a"], [task], safety, edges=edges, **keys), 0.01)
