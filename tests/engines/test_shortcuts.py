"""Every shortcut of the value engines against a run without it, and against the plain value."""

import random
from collections import Counter
from dataclasses import replace

import pytest
from support.branched_missions import branched_mission
from support.delivery import delivered
from support.missions import engine_for, engines_for, generated, planned
from support.plain import plain_cost, plain_probability
from support.random_missions import MONOTONE, VISITS, random_mission
from support.shared import close_to
from support.shortcut_check import after_a_failure, check

import stapu_symbolic as stapu
from stapu_symbolic.engines.contract import Request, Solution
from stapu_symbolic.engines.values.exact import ExactValues
from stapu_symbolic.semantics.objective import Objective

AT_ONCE = {"few_tasks": -1, "unpruned_work": -1}  # what large missions get, for small ones too


def test_missions_of_more_than_twelve_tasks():
    """`support/shortcut_check.py` runs as many of these as are asked for."""
    seen = Counter()
    for seed in range(23, 31):
        seen.update(check(branched_mission(seed, visits_only=seed >= 29), seed, unpruned_work=-1))
    assert min(seen["a value between 0 and 1"], seen["a replan"]) >= 6, seen
    assert min(seen["round_trips"], seen["collapse_regions"]) >= 2, seen


def mixed(seed):
    return random_mission(seed, general=seed % 3 == 0, tasks=4, finishes=seed % 4 == 0)


def monotone(seed):
    return random_mission(
        seed, shapes=MONOTONE, robots=4, tasks=5, places=9, reserved=seed % 4 == 0
    )


def branched(seed):
    return branched_mission(seed, 7, visits_only=seed % 4 == 0)


def visits(seed):
    return branched_mission(seed, 6, visits_only=True)


def blocked(seed):
    return random_mission(seed, shapes=VISITS, rules=["G !{a}"], tasks=6, robots=2, finishes=True)


@pytest.mark.parametrize(
    ("shortcut", "family", "engine", "tuning"),
    [
        ("collapse_regions", mixed, None, {}),
        ("compare_codes", monotone, None, {}),
        ("round_trips", branched, None, AT_ONCE),
        ("prune", visits, "mtbdd", AT_ONCE),
        ("reuse_values", monotone, None, {}),
        ("reuse_values", monotone, None, {"few_tasks": -1}),
        ("sort_robots", monotone, None, {}),
        ("share_digits", monotone, "explicit", {}),
        ("solve_in_layers", monotone, "explicit", {}),
        ("remove_detours", monotone, None, {}),
        ("spot_obstacles", blocked, None, {}),
    ],
)
def test_a_shortcut_changes_no_value(shortcut, family, engine, tuning):
    """At the start and after a failure, on missions until it has fired often enough."""
    fired = 0
    for seed in range(400):
        mission = family(seed)
        names = engines_for(mission)
        name = engine or names[seed % len(names)]
        fast = engine_for(mission, name, **tuning)
        rules = fast.team.rules
        if rules.verdict(rules.start):
            continue
        questions = [(None, rules.start, first := fast.solve(Request(rules.start)))]
        if first.plan:
            traces, state = after_a_failure(rules, first.plan, random.Random(seed))
            if not rules.verdict(state):
                questions.append((traces, state, fast.solve(Request(state))))
        if shortcut not in fast.team.shortcuts_taken:
            continue
        slow = engine_for(mission, name, **tuning, **{shortcut: False})
        for traces, state, found in questions:
            expected = close_to(plain_probability(mission, traces), 1e-9)
            assert found.probability == expected, (seed, name)
            assert slow.solve(Request(state)).probability == expected, (seed, name)
        assert shortcut not in slow.team.shortcuts_taken
        fired += 0 < first.probability < 1 or shortcut == "spot_obstacles"
        if fired == 12:
            return
    pytest.fail(f"it fired only {fired} times")


def test_iteration_against_exact_policy_iteration():
    cyclic = 0
    for seed in range(30):
        engine = engine_for(random_mission(seed, general=True, robots=1, risky=True), "mtbdd")
        team = engine.team
        (local,), (regions,) = team.origin.robots, team.maps
        exact = ExactValues(team, regions, None)
        expected = exact.value(regions.graph.node(local), local.codes | team.origin.done)
        assert engine.bound(team.origin) == close_to(expected, 1e-10), seed
        cyclic += 0 < expected < 1 and bool(regions.repeatable)
    assert cyclic >= 15, cyclic


def test_every_plan_of_a_policy_is_as_likely_as_one_made_afresh():
    replans = 0
    for seed in range(12):
        task = random_mission(seed, robots=4, tasks=4, places=8, rules=[None], risky=True)
        task = replace(
            task, robots=tuple(replace(task.robots[0], name=r.name) for r in task.robots)
        )
        policy = stapu.plan(task, "explicit").policy
        assert policy.complete
        afresh = engine_for(task, "mtbdd", reuse_values=False, sort_robots=False)
        for plan in policy.plans[1:25]:
            alone = replace(policy, origin=plan.start, plans=(plan,))
            assert delivered(alone).success >= afresh.bound(plan.start) * (1 - 1e-9), seed
            replans += 1
    assert replans >= 40, replans


def test_pruning_keeps_the_cheapest_plan():
    tasks = [visits(seed) for seed in range(12)]
    tasks += [
        generated(kind, robots=1 + seed % 3, tasks=5, varied=seed % 2 == 0, seed=seed)
        for kind in ("grid", "office", "ring", "warehouse")
        for seed in range(3)
    ]
    fired = 0
    for number, task in enumerate(tasks):
        pruned = planned(task, "mtbdd", 0, objective=Objective.COST, tuning=AT_ONCE)
        plain = stapu.plan(task, "explicit", 0, minimize_cost=True)
        assert pruned.team_probability == close_to(plain.team_probability, 1e-10), number
        assert pruned.team_cost == close_to(plain.team_cost), number
        fired += any("pruned" in note for note in pruned.notes)
    assert fired >= 15, fired


@pytest.mark.parametrize("share", [1.0, 0.7])
def test_a_known_plan_gives_the_limit_for_pruning(share):
    """With no limits of its own to try, the engine prunes only if a plan is known."""
    seen = Counter()
    for seed in range(20):
        task = visits(seed)
        expected = plain_probability(task)
        for known in (0.0, expected * share):
            engine = engine_for(task, "mtbdd", pruning_slacks=(), **AT_ONCE)
            request = Request(engine.team.origin, best=Solution(probability=known))
            assert list(engine.improve(request))[-1].probability == close_to(expected), seed
            taken = engine.team.shortcuts_taken
            assert known or "prune" not in taken
        seen["prune" in taken, "round_trips" in taken] += 1
    assert min(seen[True, True], seen[True, False]) >= 3, seen


@pytest.mark.parametrize("general", [False, True])
def test_a_likeliest_plan_comes_before_the_cheapest(general):
    dearer = 0
    for seed in range(60):
        task = random_mission(seed, general=general, shapes=MONOTONE, tasks=5, places=8)
        engine = engine_for(task, "explicit", Objective.COST, few_ties=0)
        _, *found = engine.improve(Request(engine.team.origin))
        if not found or not found[1].cost:
            continue
        first, last = found
        assert (first.optimal, first.solved, last.solved) == (True, False, True)
        assert first.cost >= last.cost * (1 - 1e-9)
        assert general or last.cost == close_to(plain_cost(task))
        for solution in found:
            assert team_figures(task, solution.plan) == close_to((first.probability, solution.cost))
        dearer += first.cost > last.cost * 1.001
    assert dearer >= 5, dearer


def team_figures(task, plan):
    """The plan's chance and expected cost when the robots act one after another."""
    cost, entering = 0.0, {plan.start.done: 1.0}
    for robot, part in zip(task.robots, plan.parts, strict=True):
        mass, entering = {(d, part.entries.get(d, 0)): p for d, p in entering.items()}, Counter()
        while sum(mass.values()) > 1e-14:
            before, mass = mass, Counter()
            for (done, cursor), chance in before.items():
                step = part.steps[cursor]
                if step.is_end:
                    entering[done | step.done] += chance
                    continue
                outcomes = {step.state: 1.0}
                if step.action is not None:
                    action = robot.model.actions[step.state][step.action]
                    outcomes, cost = dict(action.outcomes), cost + chance * action.cost
                for after in step.successors:
                    mass[done, after] += chance * outcomes[part.steps[after].state]
    return entering[(1 << len(task.tasks)) - 1], cost


@pytest.mark.parametrize("order", ["depth-first", "breadth-first", "file", "reversed"])
def test_the_variable_order_changes_no_value(order):
    task = generated("office", tasks=9, varied=True)
    names = [job.name for job in task.tasks]
    found = stapu.plan(task, "mtbdd", 0, order=names[::-1] if order == "reversed" else order)
    assert found.team_probability == close_to(plain_probability(task), 1e-10)


def test_the_variable_order_comes_from_the_map():
    task = generated("office", tasks=20)
    shuffled = replace(task, tasks=tuple(random.Random(0).sample(task.tasks, 20)))
    first, second = (
        [one.tasks[number] for number in engine_for(one, "mtbdd").team.task_order]
        for one in (task, shuffled)
    )
    assert first == second


def test_branching_plans_made_leg_by_leg():
    branching = 0
    for seed in range(40):
        rules = [None, "G !{a}"]
        task = random_mission(seed, general=True, tasks=4, shapes=MONOTONE, rules=rules, risky=True)
        policy = planned(task, "explicit", 0, tuning={"few_ties": 0}).policy
        assert delivered(policy).success >= plain_probability(task) * (1 - 1e-9), seed
        steps = (step for plan in policy.plans for part in plan.parts for step in part.steps)
        branching += any(len(step.successors) > 1 for step in steps)
    assert branching >= 10, branching
