"""Every shortcut against the plain computation."""

import random
from dataclasses import replace

import pytest
from support.delivery import delivered
from support.missions import edge, engines_for, generated, mission, planned
from support.random_missions import MONOTONE, VISITS, random_mission
from support.shared import close_to

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget
from stapu_symbolic.engines.registry import engine_type
from stapu_symbolic.engines.values.exact import ExactValues
from stapu_symbolic.engines.values.solver import TeamSolver
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.team.team import Team
from stapu_symbolic.tuning import Tuning


def make_team(mission, state=None, **options):
    rules = Rules(mission)
    return Team(rules, state or rules.start, Budget(), **options)


def plain_value(mission, state=None, engine="explicit"):
    """No regions, round trips, pruning or reuse."""
    team = make_team(mission, state, tuning=Tuning(collapse_regions=False))
    robots = [robot for robot, local in enumerate(team.origin.robots) if local]
    return TeamSolver(engine_type(engine).method_type(team)).solve(team.origin, robots).probability


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_collapsing_regions(seed, general):
    task = random_mission(seed, general=general, tasks=4, **[{}, {"shapes": MONOTONE}][seed % 2])
    found = stapu.plan(task, "explicit", 0).team_probability
    assert found == close_to(plain_value(task, engine="mtbdd"), 1e-9)


@pytest.mark.parametrize("seed", range(25))
def test_iteration_against_exact_policy_iteration(seed):
    task = random_mission(seed, general=True, robots=1)
    team = make_team(task)
    (local,), (regions,) = team.origin.robots, team.maps
    exact = ExactValues(team, regions, None)
    expected = exact.value(regions.graph.node(local), local.codes | team.origin.done)
    assert stapu.plan(task, "mtbdd", 0).team_probability == close_to(expected, 1e-10)


@pytest.mark.parametrize("seed", range(25))
def test_reusing_values_and_plans_between_replans(seed):
    task = random_mission(seed, robots=4, tasks=4, places=8, rules=[None])
    task = replace(task, robots=tuple(replace(r, model=task.robots[0].model) for r in task.robots))
    policy = stapu.plan(task).policy
    assert policy.complete
    for plan in policy.plans:
        alone = replace(policy, origin=plan.start, plans=(plan,))
        assert delivered(alone).success >= plain_value(task, plan.start) * (1 - 1e-9)


def comb(seed):
    """Two hubs with dead ends of mixed depth and risk; some are occupied, or share a task."""
    rng = random.Random(seed)
    chances = rng.choice([[0.9], [0.9, 0.8, 1.0], [0.95, 0.9, 0.7, 0.6]])
    edges, places, targets = [edge("a", "a2"), edge("a2", "b", rng.choice(chances))], ["a", "b"], []
    for number in range(8):
        previous = rng.choice(["a", "a", "a2", "b"])
        for depth in range(rng.randint(1, 3)):
            place = f"d{number}_{depth}"
            edges.append(edge(previous, place, rng.choice(chances), one_way=True))
            edges.append(edge(place, previous, rng.choice(chances), one_way=True))
            targets += [place] * (rng.random() < 0.4 and len(targets) < 3)
            places.append(previous := place)
        targets += [previous] * (rng.random() < 0.9)
    tasks = [f"F {place}" for place in targets]
    tasks += rng.choice([[], [], ["F (d0_0 | d1_0)"], ["F (d0_0 & F b)"], ["!b U d1_0"]])
    starts = [rng.choice(rng.choice([places[:2], places])) for _ in range(rng.randint(1, 3))]
    return mission(starts, tasks, edges=edges)


def test_round_trips_into_surplus_dead_ends():
    applied = 0
    for seed in range(60):
        task = comb(seed)
        result = planned(task, engines_for(task)[seed % 3], 2, tuning={"few_tasks": -1})
        assert result.team_probability == close_to(plain_value(task), 1e-10), seed
        assert result.first_guarantee == close_to(result.team_probability, 1e-10), seed
        assert delivered(result.policy).success == close_to(result.guarantee), seed
        applied += any("round trips" in note for note in result.notes)
    assert applied >= 30


def test_pruning_by_lower_bounds():
    at_once = {"few_tasks": -1, "unpruned_work": -1}
    tasks = [
        random_mission(seed, shapes=[*VISITS, "F ({a} | {b})"], tasks=6, places=9)
        for seed in range(50)
    ]
    tasks += [
        generated(kind, robots=1 + seed % 3, tasks=7, varied=seed % 2 == 0, seed=seed)
        for kind in ("grid", "office", "ring", "warehouse")
        for seed in range(6)
    ]
    applied = 0
    for number, task in enumerate(tasks):
        pruned = planned(task, "mtbdd", 0, objective=Objective.COST, tuning=at_once)
        plain = stapu.plan(task, "explicit", 0, minimize_cost=True)
        assert pruned.team_probability == close_to(plain.team_probability, 1e-10), number
        assert pruned.team_cost == close_to(plain.team_cost), number
        applied += any("pruned" in note for note in pruned.notes)
    assert applied >= 35


@pytest.mark.parametrize("order", ["depth-first", "breadth-first", "file", "reversed"])
def test_the_variable_order_changes_no_value(order):
    task = generated("office", tasks=9, varied=True)
    names = [own.name for own in task.tasks]
    found = stapu.plan(task, "mtbdd", 0, order=names[::-1] if order == "reversed" else order)
    assert found.team_probability == close_to(plain_value(task), 1e-10)


def test_the_variable_order_comes_from_the_map():
    task = generated("office", tasks=20)
    shuffled = replace(task, tasks=tuple(random.Random(0).sample(task.tasks, 20)))
    first, second = ([m.tasks[t] for t in make_team(m).task_order] for m in (task, shuffled))
    assert first == second


@pytest.mark.parametrize("seed", range(40))
def test_branching_plans_made_leg_by_leg(seed):
    task = random_mission(seed, general=True, tasks=4, shapes=MONOTONE, rules=[None, "G !{a}"])
    first = planned(task, "explicit", 0, tuning={"few_ties": 0}).policy
    assert delivered(first).success >= plain_value(task) * (1 - 1e-9)
