"""The engine against `explicit` and the reference cases, and its part of the engines' contract."""

import math
import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest
from support.delivery import delivered
from support.missions import action, edge, generated, mission, planned
from support.shared import close_to, shared_cases

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget, Deadline
from stapu_symbolic.engines.contract import Request, Solution
from stapu_symbolic.engines.frontier.suitability import is_narrow
from stapu_symbolic.engines.registry import engine_type
from stapu_symbolic.errors import EngineError, MemoryLimitError, PrecisionError
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.team.team import Team
from stapu_symbolic.tuning import Tuning


def random_visits(seed):
    """A mission on a map with loops, and the names of its features."""
    rng = random.Random(seed)
    names = [f"p{number}" for number in range(rng.randint(5, 13))]
    pairs = {(name, rng.choice(names[:at])) for at, name in enumerate(names) if at}
    pairs |= {tuple(sorted(rng.sample(names, 2), key=names.index)[::-1]) for _ in names[::2]}
    features = {name for name in ("one-way", "finish", "safety", "ties") if rng.random() < 0.35}
    edges = []
    for pair in sorted(pairs):
        both = [pair, pair[::-1]]
        for ends in [rng.choice(both)] if "one-way" in features and rng.random() < 0.4 else both:
            chance = rng.choice([1, 0.9, 0.9]) if "ties" in features else rng.uniform(0.6, 1)
            edges.append(edge(*ends, chance, cost=rng.randint(0, 3), one_way=True))
    hazard, *others = rng.sample(names, len(names))
    starts = rng.choices(others[: rng.choice([1, 3, 9])], k=rng.randint(1, 4))
    if len(set(starts)) < len(starts):
        features.add("shared start")
    tasks = [f"F {name}" for name in rng.sample(others, rng.randint(2, min(len(others), 7)))]
    closed = rng.choice(edges)
    rule = rng.choice([f"G !{hazard}", f"G ({closed['from']} -> X !{closed['to']})"])
    task = mission(starts, tasks, rule if "safety" in features else None, edges=edges)
    if "finish" in features:
        finish = frozenset(rng.sample(range(len(names)), rng.randint(1, 2)))
        task = replace(task, robots=tuple(replace(robot, finish=finish) for robot in task.robots))
    return task, features


def engine_for(task, name="frontier", budget=None, **tuning):
    rules = Rules(task)
    team = Team(rules, rules.start, budget or Budget(), tuning=Tuning(**tuning))
    return engine_type(name)(team, Objective.PROBABILITY)


def replayed(rules, plan):
    """The chance of the plan's moves, which must end the mission. It uses no part of the engine."""
    chance, done, owed = 1.0, plan.start.done, plan.start.done
    for robot, (part, local) in enumerate(zip(plan.parts, plan.start.robots, strict=True)):
        assert (part is None) == (local is None)
        for step in part.steps[:-1] if part else ():
            assert step.state == local.state
            actions = rules.kinds[robot].model.actions[step.state]
            ((target, success),) = (
                [(step.state, 1)] if step.action is None else actions[step.action].outcomes
            )
            local, done = rules.enter(robot, local, done, target)
            chance *= success
            assert not rules.violates(local)
        if part:
            assert rules.rests(robot, local) and part.steps[-1].state == local.state
            owed |= part.steps[-1].done
            assert owed == done
    assert done == rules.bits.all_done
    return chance


def later_state(rng, engine):
    """Some robots have failed, the others are anywhere, and some tasks are done."""
    rules, graph = engine.team.rules, engine.team.graphs[0]
    done, robots = rng.getrandbits(len(rules.mission.tasks)) & rng.getrandbits(8), []
    for local in rules.start.robots:
        node = rng.randrange(len(graph.nodes))
        state, safety = graph.nodes[node]
        robots.append(local._replace(state=state, safety=safety) if rng.random() < 0.7 else None)
        done |= graph.effects[node].finishes
    return rules.join(done | rules.start.done, robots)


def test_it_agrees_with_explicit_from_any_state():
    seen = Counter()
    for seed in range(200):
        task, features = random_visits(seed)
        engine, reference = engine_for(task), engine_for(task, "explicit")
        rules, rng = engine.team.rules, random.Random(seed)
        for state in (rules.start, later_state(rng, engine), later_state(rng, engine)):
            if rules.verdict(state):
                continue
            expected, found = reference.bound(state), engine.solve(Request(state))
            assert found.probability == close_to(expected, 1e-10), seed
            assert found.bound == close_to(expected, 1e-10), seed
            if expected:
                assert replayed(rules, found.plan) == close_to(expected, 1e-10), seed
            seen.update(features if 0 < expected < 1 else ["hopeless"] * (not expected))
            seen["failed"] += None in state.robots and 0 < expected < 1
    assert len(seen) == 7 and min(seen.values()) >= 30, seen


@pytest.mark.parametrize("width", [1, 5])
def test_every_round_holds_the_optimum_between_its_plan_and_its_bound(width):
    seen = Counter()
    for seed in range(60):
        task, _ = random_visits(seed)
        engine = engine_for(task, first_layer_nodes=width, layer_growth=2, proof_layer_nodes=1)
        request = Request(engine.team.origin)
        if engine.team.rules.verdict(request.state):
            continue
        expected = engine_for(task, "explicit").bound(request.state)
        for found in engine.improve(request):
            assert found.probability * (1 - 1e-10) <= expected <= found.bound * (1 + 1e-10), seed
            if found.plan:
                assert replayed(engine.team.rules, found.plan) == close_to(found.probability)
            seen["worse plan"] += 0 < found.probability < expected * (1 - 1e-6)
            seen["loose bound"] += expected * (1 + 1e-6) < found.bound < 1
            request.offer(found)
        assert request.best.optimal, seed
    assert min(seen.values()) >= 3, seen


@pytest.mark.parametrize("shortcut", ["drop_dominated", "drop_too_risky"])
def test_a_shortcut_changes_nothing(shortcut):
    fired = 0
    for seed in range(40):
        task, _ = random_visits(seed)
        tuning = {"first_layer_nodes": 4 if shortcut == "drop_too_risky" else 1 << 30}
        plain, quick = engine_for(task, **tuning, **{shortcut: False}), engine_for(task, **tuning)
        if not plain.team.rules.verdict(state := plain.team.origin):
            expected, found = plain.solve(Request(state)), quick.solve(Request(state))
            assert found.optimal and found.probability == close_to(expected.probability, 1e-10)
            assert shortcut not in plain.team.shortcuts_taken
            fired += shortcut in quick.team.shortcuts_taken
    assert fired >= 20


def has_reference(name, expected):
    return "team_probability" in expected and name.startswith(("warehouse", "ring", "broughton"))


@pytest.mark.parametrize(("path", "expected"), shared_cases("sites", where=has_reference))
def test_reference_probability(path, expected):
    engine = engine_for(stapu.load_mission(path))
    found = engine.solve(Request(engine.team.origin))
    assert found.optimal and is_narrow(engine.team)
    assert found.probability == close_to(expected["team_probability"])
    assert replayed(engine.team.rules, found.plan) == close_to(found.probability)


def test_it_reallocates_until_the_policy_is_complete():
    task = generated("warehouse", places=30, tasks=6, robots=3, seed=1)
    result = planned(task, "frontier")
    assert result.engine == "frontier" and result.complete
    assert delivered(result.policy).success == close_to(result.guarantee)
    assert result.guarantee > result.team_probability


def test_one_robot_may_take_a_one_way_link_many_times():
    """Each task is on a loop of its own, and all loops share one link."""
    loops = [f"loop{number}" for number in range(9)]
    edges = [edge("in", "out", 0.9, one_way=True)]
    edges += [edge(*ends, one_way=True) for n in loops for ends in (("out", n), (n, "in"))]
    result = planned(mission(["in"], [f"F {n}" for n in loops], edges=edges), "frontier", 0)
    assert result.team_probability == close_to(0.9**9)


def test_of_equally_likely_plans_it_takes_the_cheapest():
    edges = [edge("a", "b", 0.9, cost=9), edge("a", "c", cost=2), edge("c", "b", 0.9, cost=3)]
    assert planned(mission(["a"], ["F b"], edges=edges), "frontier", 0).makespan == 5


def test_robots_share_the_round_trips_that_either_could_make():
    task = mission(["hub", "hub"], [f"F {n}" for n in "abcd"], edges=[["hub", n] for n in "abcd"])
    assert planned(task, "frontier", 0).makespan == 3


def test_a_task_may_have_several_places_if_another_task_needs_one_of_them():
    task = mission(["a"], ["F (b | c)", "F c"], edges=[edge("a", "b"), edge("a", "c", 0.5)])
    assert planned(task, "frontier", 0).guarantee == close_to(0.5)


def test_a_robot_waits_for_an_open_task_at_its_own_place():
    engine = engine_for(mission(["a"], ["F b"], edges=[edge("a", "b", 0.5)]))
    rules = engine.team.rules
    state = rules.advance(rules.start, [rules.mission.robots[0].model.index["b"]])._replace(done=0)
    assert replayed(rules, engine.solve(Request(state)).plan) == 1


def test_tiny_probabilities_are_not_zero():
    def corridor(length):
        edges = [edge(f"p{n}", f"p{n + 1}", 1e-50) for n in range(length)]
        return mission(["p0"], [f"F p{length}"], edges=edges)

    assert planned(corridor(3), "frontier", 0).team_probability == close_to(1e-150)
    with pytest.raises(PrecisionError):
        planned(corridor(8), "frontier", 0)


@pytest.fixture(scope="module")
def wide():
    return generated("grid", places=64, tasks=30, robots=4, failure_points=40, seed=1)


def test_it_has_a_plan_even_after_the_deadline(wide):
    engine = engine_for(wide)
    found = engine.solve(Request(engine.team.origin, Deadline(0)))
    assert replayed(engine.team.rules, found.plan) == close_to(found.probability)
    assert not found.optimal and not is_narrow(engine.team)


def test_little_effort_ends_without_a_proof_or_a_deadline(wide):
    engine = engine_for(wide)
    found = engine.solve(Request(engine.team.origin, effort=1e-3))
    assert found.plan and not found.optimal


def test_it_keeps_to_the_memory_limit(wide):
    engine = engine_for(wide, budget=Budget(1e6), first_layer_nodes=1 << 30, drop_dominated=False)
    budget = engine.team.budget
    budget.limit -= budget.check() - 2**25
    with pytest.raises(MemoryLimitError):
        engine.solve(Request(engine.team.origin))


def test_it_proves_a_plan_from_elsewhere():
    task = generated("warehouse", places=60, tasks=12, robots=3, seed=2)
    best = planned(task, "explicit", 0)
    engine = engine_for(task)
    rival = Solution(best.policy.plans[0], best.team_probability, engine="explicit")
    found = engine.solve(Request(engine.team.origin, best=rival))
    assert found.optimal and found.probability == close_to(best.team_probability)
    assert "drop_too_risky" in engine.team.shortcuts_taken


def altered(task, **changes):
    return replace(task, robots=(replace(task.robots[0], **changes), *task.robots[1:]))


LINE = {"edges": [["a", "b"], ["b", "c"]]}
PLAIN = mission(["a", "c"], ["F b"], **LINE)
RISKY = mission(["a"], ["F b"], edges=[edge("a", "b", 0.5), ["b", "c"]]).robots[0].model
CLIQUE = [[f"p{a}", f"p{b}"] for a in range(17) for b in range(a)]


@pytest.mark.parametrize(
    ("task", "reason"),
    [
        (mission(["a"], ["F (c & F a)"], **LINE), "'t1' is no plain visit"),
        (mission(["a"], ["F (b | c)"], **LINE), "'t1' can be done at several places"),
        (mission(["a"], ["F b"], "G (c -> G !a)", **LINE), "does more than close"),
        (mission(["a"], ["F b"], actions=[action("a", {"a": 0.5, "b": 0.5})]), "several outcomes"),
        (altered(PLAIN, finish=frozenset({0})), "differ in their finish"),
        (altered(PLAIN, model=RISKY), "differ in their moves"),
        (replace(PLAIN, tasks=(replace(PLAIN.tasks[0], robots=frozenset({"r1"})),)), "kept for"),
        (mission(["a"] * 128, ["F b"], **LINE), "more than 127 robots"),
        (mission(["p0"], ["F p1"], edges=CLIQUE), "more than 15 places wide"),
    ],
)
def test_it_refuses_other_missions_and_names_an_engine(task, reason):
    with pytest.raises(EngineError, match=f"{reason}.*'search'"):
        stapu.plan(task, "frontier")


def test_it_declines_the_cost_objective():
    with pytest.raises(EngineError, match=r"expected cost.*'mtbdd'"):
        stapu.plan(PLAIN, "frontier", minimize_cost=True)


def test_the_size_is_linear_in_the_length_of_the_map():
    def size(aisles):
        recipe = {"places": 12 * aisles, "tasks": 4 * aisles, "failure_points": 6 * aisles}
        engine = engine_for(generated("warehouse", robots=4, shelves=10, seed=1, **recipe))
        found = engine.solve(Request(engine.team.origin))
        assert found.optimal and math.isfinite(math.log(found.probability))
        return engine.size()

    assert size(80) < 2.5 * size(40)


def test_it_imports_no_large_library():
    code = (
        "import sys, stapu_symbolic.engines.frontier.engine;"
        "sys.exit(bool({'scipy', 'networkx', 'highspy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
