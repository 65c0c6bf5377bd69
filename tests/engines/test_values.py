"""Each engine against the reference cases, brute force and the others."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from support.brute_force import best_allocation
from support.missions import edge, engines_for, planned
from support.missions import mission as mission_of
from support.plain import plain_cost, plain_probability, replayed
from support.random_missions import BOUNDED, BOUNDED_RULES, random_mission
from support.shared import close_to, shared_cases

import stapu_symbolic as stapu
from stapu_symbolic.semantics.objective import Objective


@pytest.mark.parametrize(("path", "expected"), shared_cases("traps", "random", "paper", "ros"))
def test_reference_probability_and_cost(path, expected):
    mission = stapu.load_mission(path)
    for engine in engines_for(mission):
        result = stapu.plan(mission, engine, 0, minimize_cost=engine != "levels")
        assert result.engine == engine
        assert result.team_probability == close_to(expected["team_probability"])
        assert result.team_cost == (None if engine == "levels" else close_to(expected["team_cost"]))


@pytest.mark.parametrize(("path", "expected"), shared_cases("scale"))
def test_reference_probability_at_scale(path, expected):
    result = stapu.plan(stapu.load_mission(path), reallocations=0)
    assert result.team_probability == close_to(expected["team_probability"])
    assert result.guarantee == close_to(expected["team_probability"])


@pytest.mark.parametrize(("path", "expected"), shared_cases("prism"))
def test_the_authors_models_go_on_to_a_policy(path, expected):
    mission = stapu.load_mission(*sorted(path.glob("r*.prism")), props=path / "mission.prop")
    result = stapu.plan(mission, reallocations=10)
    assert result.team_probability == close_to(expected["team_probability"])
    assert result.complete or result.reallocations == 10
    assert result.guarantee >= result.team_probability


def test_the_team_value_is_that_of_the_best_allocation(backend):
    between = shared = 0
    for seed in range(80):
        mission = random_mission(seed, tasks=4, risky=seed % 6, places=8, least=2)
        expected = best_allocation(mission)
        assert plain_probability(mission) == close_to(expected, 1e-10), seed
        for engine in engines_for(mission):
            result = stapu.plan(mission, engine, 0)
            assert result.team_probability == close_to(expected, 1e-10), (seed, engine)
        between += 0 < expected < 1
        shared += sum(map(bool, result.allocation.values())) > 1
    assert between >= 55, between
    assert shared >= 15, shared


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("construct", ["finishes", "reserved"])
def test_finishes_and_reserved_tasks(construct, general):
    seen = Counter()
    for seed in range(40):
        options = {"finishes": seed % 4 == 0, "reserved": seed % 4 == 0, construct: True}
        mission = random_mission(seed, general=general, risky=seed % 3, least=2, **options)
        expected = plain_probability(mission)
        costs = [] if general else [plain_cost(mission)]
        if not general:
            assert best_allocation(mission) == close_to(expected, 1e-10), seed
        for engine, objective in product(engines_for(mission), Objective):
            if (engine, objective) == ("levels", Objective.COST):
                continue
            result = planned(mission, engine, 0, objective=objective)
            assert result.team_probability == close_to(expected, 1e-9), (seed, engine)
            if expected and objective is Objective.COST:
                costs.append(result.team_cost)
                assert costs[-1] == close_to(costs[0]), (seed, engine)
            if result.policy.plans and not general:
                assert replayed(mission, result.policy.plans[0])[0] == close_to(expected), seed
        seen["between"] += 0 < expected < 1
        seen["mattered"] += 0 < expected < plain_probability(lifted(mission, construct)) * 0.999
    assert seen["between"] >= 20, seen
    assert seen["mattered"] >= 8, seen


def lifted(mission, construct):
    if construct == "finishes":
        return replace(mission, robots=tuple(replace(r, finish=None) for r in mission.robots))
    return replace(mission, tasks=tuple(replace(task, robots=None) for task in mission.tasks))


def test_edges_that_are_kept_for_some_robots():
    mattered = 0
    for seed in range(30):
        rng = random.Random(seed)
        pairs = [(f"p{n}", f"p{(n + 1) % 6}") for n in range(6)] + [("p0", "p3"), ("p1", "p4")]
        edges = [edge(*pair, rng.choice([0.9, 0.8, 0.5]), cost=rng.randint(1, 5)) for pair in pairs]
        kept = [{**one, "robots": [rng.choice(["r1", "r2"])]} for one in edges]
        kept = [rng.choice(pair) for pair in zip(edges, kept, strict=True)]
        tasks = ["F p2", "F (p4 & F p1)", "F p5"]
        task = mission_of(["p0", "p3"], tasks, edges=kept)
        # For brute force, each robot has a map of just its edges.
        maps = [
            [e for e, k in zip(edges, kept, strict=True) if name in k.get("robots", [name])]
            for name in ("r1", "r2")
        ]
        places = [f"p{n}" for n in range(6)]
        apart = [mission_of(["p0", "p3"], tasks, edges=one, places=places) for one in maps]
        apart = replace(task, robots=tuple(one.robots[n] for n, one in enumerate(apart)))
        expected = best_allocation(apart)
        for engine in engines_for(task):
            result = stapu.plan(task, engine, 0, minimize_cost=engine != "levels")
            assert result.team_probability == close_to(expected), (seed, engine)
            if expected and engine != "levels":
                assert result.team_cost == close_to(plain_cost(apart)), (seed, engine)
        mattered += 0 < expected < best_allocation(mission_of(["p0", "p3"], tasks, edges=edges))
    assert mattered >= 10, mattered


def test_general_robots_get_the_plain_value_and_one_cost(backend):
    between = branching = 0
    for seed in range(60):
        mission = random_mission(seed, general=True, risky=seed % 4)
        expected = plain_probability(mission)
        one, other = (stapu.plan(mission, e, 0, minimize_cost=True) for e in ("mtbdd", "explicit"))
        assert one.team_probability == close_to(expected, 1e-9), seed
        assert other.team_probability == close_to(expected, 1e-9), seed
        assert one.team_cost == close_to(other.team_cost), seed
        between += 0 < expected < 1
        steps = (step for plan in one.policy.plans for part in plan.parts for step in part.steps)
        branching += any(len(step.successors) > 1 for step in steps)
    assert between >= 35, between
    assert branching >= 12, branching


def test_short_step_bounds():
    between = 0
    for seed in range(60):
        kind = {"general": seed % 3 == 0, "finishes": seed % 5 == 0, "risky": seed % 4}
        mission = random_mission(seed, shapes=BOUNDED, rules=BOUNDED_RULES, **kind)
        expected = plain_probability(mission)
        tuning = {"small_map": 0, "few_ties": 0} if seed % 2 else {}
        for engine in engines_for(mission):
            objective = Objective.COST if engine == "explicit" else Objective.PROBABILITY
            result = planned(mission, engine, 0, objective=objective, tuning=tuning)
            assert result.team_probability == close_to(expected, 1e-9), (seed, engine)
            if result.policy.plans and mission.is_move_or_fail:
                assert replayed(mission, result.policy.plans[0])[0] == close_to(expected), seed
                assert engine != "explicit" or result.team_cost == close_to(plain_cost(mission))
        between += 0 < expected < 1
    assert between >= 30, between


@pytest.mark.parametrize("engine", ["explicit", "mtbdd", "levels"])
@pytest.mark.parametrize(
    ("task", "rule", "expected"),
    [
        ("F<=1000 c", None, 0.81),
        ("F<=1 c", None, 0.5),
        ("!b U<=1000 c", None, 0.5),
        ("F (c & F<=1000 a)", None, 0.81 * 0.81),
        ("F c", "G<=200 !b", 0.81),
    ],
)
def test_long_step_bounds(engine, task, rule, expected):
    edges = [edge("a", "b", 0.9), edge("b", "c", 0.9), edge("a", "c", 0.5)]
    result = stapu.plan(mission_of(["a"], [task], rule, edges=edges), engine, 0)
    assert (result.team_probability, result.guarantee) == (close_to(expected),) * 2
