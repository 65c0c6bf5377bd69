"""The search against the exact engines, on small missions of every kind and at any limit."""

import math
import subprocess
import sys
import threading

import pytest
from support.brute_force import best_allocation
from support.delivery import delivered
from support.missions import action, edge, engine_for, generated, mission, planned
from support.random_missions import MIXED, random_mission
from support.shared import SPECS, close_to, needs_shared, shared_cases

import stapu_symbolic as stapu
from stapu_symbolic.budget import Deadline
from stapu_symbolic.engines.contract import Request
from stapu_symbolic.policy.makespan import part_costs
from stapu_symbolic.semantics.objective import Objective

TIMED = ["F<=3 {a}", "F[2..4] {a}", "F ({a} & F<=2 {b})", "F !{a}", "F ({a} & G<=2 !{b})"]


def small(seed, general):
    shapes = [*MIXED, *TIMED] if seed % 2 else MIXED
    extras = {"finishes": seed % 3 == 0, "reserved": seed % 5 == 0}
    return random_mission(seed, general=general, shapes=shapes, tasks=4, places=7, **extras)


def open_engines(seeds, general, objective=Objective.PROBABILITY):
    for seed in seeds:
        engine = engine_for(small(seed, general), "search", objective)
        if not engine.team.rules.verdict(engine.team.origin):
            yield seed, engine


def solved(engine, seconds=None, **request):
    return engine.solve(Request(engine.team.origin, Deadline(seconds), **request))


def later_state(rules, plan, steps, failing):
    """After some steps of a plan of routes, in the last of which one robot fails."""
    state = plan.start
    for step in range(1, steps + 1):
        targets = [part.steps[min(step, len(part.steps) - 1)].state for part in plan.parts]
        targets[failing] = None if step == steps else targets[failing]
        state = rules.advance(state, targets)
    return state


@pytest.mark.parametrize("general", [False, True])
def test_the_optimum_lies_between_plan_and_bound_at_any_limit(general):
    possible = met = at_once = ruled_out = 0
    for seed, engine in open_engines(range(130), general):
        subject = engine.team.mission
        best = (
            solved(engine_for(subject, "explicit")).probability
            if general
            else best_allocation(subject)
        )
        first, last = solved(engine, 0), solved(engine)
        for found in first, last:
            assert found.probability <= best * (1 + 1e-9), seed
            assert found.bound >= best * (1 - 1e-9), seed
        assert bool(last.plan) == (best > 0), seed
        possible += best > 0
        met += best > 0 and last.probability == close_to(best)
        at_once += bool(first.plan)
        ruled_out += last.bound == 0
    assert possible > 80 and ruled_out > 5
    assert at_once >= 0.97 * possible
    assert met >= (0.88 if general else 0.99) * possible


@pytest.mark.parametrize("general", [False, True])
def test_a_saved_policy_delivers_its_guarantee(general, tmp_path):
    extended = 0
    for seed, engine in open_engines(range(200, 235), general):
        if not solved(engine).plan:
            continue
        result = planned(engine.team.mission, "search", 4)
        result.policy.save(tmp_path / "policy.json")
        policy = stapu.load_policy(tmp_path / "policy.json")
        assert delivered(policy).success == close_to(result.guarantee), seed
        assert result.guarantee >= result.team_probability * (1 - 1e-9), seed
        assert all(plan.has_unique_switches for plan in policy.plans), seed
        extended += len(policy.plans) > 1
    assert extended > 8


@pytest.mark.parametrize("general", [False, True])
def test_the_cost_is_true_and_not_called_least(general):
    compared = cheapest = 0
    for seed, engine in open_engines(range(300, 350), general, Objective.COST):
        found = solved(engine)
        exact = solved(engine_for(engine.team.mission, "explicit", Objective.COST))
        assert not found.cost_is_least
        if found.plan and found.probability == close_to(exact.probability):
            assert found.cost >= exact.cost * (1 - 1e-9), seed
            compared += 1
            cheapest += found.cost == close_to(exact.cost)
    assert cheapest >= 0.8 * compared > 20


def test_one_engine_replans_from_later_states():
    replans = met = 0
    for seed, engine in open_engines(range(400, 520), general=False):
        plan, rules = solved(engine).plan, engine.team.rules
        exact = engine_for(engine.team.mission, "explicit")
        for failing in range(len(plan.parts) if plan else 0):
            state = later_state(rules, plan, 1 + seed % 3, failing)
            if rules.verdict(state):
                continue
            found = engine.solve(Request(state, previous=plan, effort=1e-6))
            best = exact.solve(Request(state)).probability
            assert found.probability <= best * (1 + 1e-9) and found.bound >= best * (1 - 1e-9), seed
            replans += best > 0
            met += best > 0 and found.probability == close_to(best)
    assert met >= 0.97 * replans > 60


@pytest.mark.parametrize("task_kind", ["visit", "mixed"])
def test_a_replan_starts_from_the_plan_before(task_kind):
    site = generated("warehouse", robots=3, tasks=40, risks="varied", task_kind=task_kind, seed=1)
    engine = engine_for(site, "search")
    good = solved(engine, effort=0.05)
    assert solved(engine, 0).probability < good.probability * 0.999
    assert solved(engine, 0, previous=good.plan).probability == close_to(good.probability)


def test_the_same_input_gives_the_same_plan_in_any_thread():
    site = generated("grid", robots=3, tasks=30, risks="even", task_kind="mixed", seed=2)
    plans = []

    def work(**tuning):
        plans.append(solved(engine_for(site, "search", **tuning), 600, effort=0.02).plan)

    threads = [threading.Thread(target=work) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    work(search_seed=1)
    assert plans[0] == plans[1] != plans[2]


def test_a_cancelled_request_gets_no_more_work():
    engine = engine_for(generated("grid", tasks=30, risks="varied"), "search")
    request, offers = Request(engine.team.origin), []
    request.on_improvement = lambda found: (offers.append(found), request.deadline.cancel())
    assert engine.solve(request).plan
    assert len(offers) == 1


def test_of_equally_likely_plans_it_takes_a_short_one():
    ring = [edge(f"p{n}", f"p{(n + 1) % 12}") for n in range(12)]
    sure = mission(["p0", "p6"], [f"F p{n}" for n in (1, 2, 3, 7, 8, 9)], edges=ring)
    assert part_costs(sure, solved(engine_for(sure, "search")).plan) == [3, 3]


def test_a_general_robot_lets_outcomes_decide_its_order():
    edges = [edge("a", "b", 0.5), edge("s", "c", 0.1)]
    toss = mission(["s"], ["F a", "F b"], edges=edges, actions=[action("s", {"a": 0.5, "b": 0.5})])
    assert solved(engine_for(toss, "search")).probability == close_to(0.5)


PLAN_ALONE = """
import sys
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.semantics.rules import Rules

rules = Rules(load_mission(sys.argv[1]))
sys.modules.update(scipy=None, networkx=None)  # from here on, importing them fails

from stapu_symbolic.budget import Budget
from stapu_symbolic.engines.contract import Request
from stapu_symbolic.engines.search.engine import SearchEngine
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.team.team import Team

engine = SearchEngine(Team(rules, rules.start, Budget()), Objective.PROBABILITY)
print(bool(engine.solve(Request(rules.start)).plan))
"""


def test_the_engine_imports_neither_scipy_nor_networkx():
    command = [sys.executable, "-c", PLAN_ALONE, SPECS / "first.toml"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "True\n"


@needs_shared
@pytest.mark.parametrize(
    ("path", "expected"), shared_cases("sites", where=lambda name, _: name != "warehouse-1000")
)
def test_a_little_work_comes_near_the_least_risk(path, expected):
    found = solved(engine_for(stapu.load_mission(path), "search", most_search_work=6e7))
    (known,) = expected.values()
    assert math.log(found.probability) >= 1.05 * math.log(known)
    assert "best_known" in expected or found.probability <= known * (1 + 1e-8)
