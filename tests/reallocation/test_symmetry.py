"""A plan is reused only for a state with the same team MDP."""

import random
from collections import Counter
from dataclasses import replace
from itertools import permutations

import pytest
from support.random_missions import random_mission
from support.reallocation import assert_exact, begun, policy_of
from support.shared import close_to

from stapu_symbolic.budget import Budget
from stapu_symbolic.engines.contract import Request
from stapu_symbolic.guarantee.listing import solve_by_listing
from stapu_symbolic.reallocation.stopping import ReallocationLimits
from stapu_symbolic.reallocation.symmetry import Symmetry
from stapu_symbolic.semantics.rules import JointState
from stapu_symbolic.tuning import Tuning


def crowded(seed):
    """Four robots that start together on one map. Only finishes and tasks tell them apart."""
    rng = random.Random(seed)
    task = random_mission(seed, general=seed % 4 == 0, robots=1, tasks=4, rules=[None])
    robots = [replace(task.robots[0], name=name) for name in "abcd"]
    tasks = list(task.tasks)
    if seed % 3 == 1:
        homing = rng.randrange(4)
        robots[homing] = replace(robots[homing], finish=frozenset({robots[0].start}))
    if seed % 3 == 2:
        tasks[0] = replace(tasks[0], robots=frozenset(rng.sample("abcd", 3)))
    return replace(task, robots=tuple(robots), tasks=tuple(tasks))


def complete(task, reuse):
    tuning = Tuning(reuse_symmetric_plans=reuse, least_tie_chance=2)
    reallocator, first = begun(task, "explicit", tuning)
    reallocator.run(ReallocationLimits(), None)
    return reallocator.reused, policy_of(reallocator, first)


def test_reuse_changes_no_figure():
    fired = 0
    for seed in range(80):
        task = crowded(seed)
        reused, policy = complete(task, reuse=True)
        if reused:
            none, plain = complete(task, reuse=False)
            assert none == 0
            assert policy.guarantee == close_to(plain.guarantee, 1e-10)
            assert_exact(policy)
            fired += 1
    assert fired >= 6


def test_a_reused_plan_is_as_good_as_a_new_one():
    seen = Counter()
    for seed in range(36):
        task = crowded(seed)
        reallocator, _ = begun(task, "explicit")
        engine = reallocator.replanner.engine
        rules, (local, *_) = engine.team.rules, engine.team.origin.robots
        symmetry, has_plans = Symmetry(engine.team, engine.objective), False
        for robots in sorted(set(permutations([local, local, None, None])), key=repr):
            state = JointState(rules.start.done, robots)
            if rules.verdict(state) or not (new := engine.solve(Request(state)).plan):
                continue
            if reused := symmetry.find(state):
                found, expected = (solve_by_listing(rules, p, Budget()) for p in (reused, new))
                assert found.success == close_to(expected.success, 1e-10)
                assert found.exits == pytest.approx(expected.exits)
                seen[("alike", "finish", "reserved")[seed % 3]] += 1
                seen["general"] += not task.is_move_or_fail
            else:
                seen["refused"] += has_plans
                symmetry.add(new)
                has_plans = True
    assert len(seen) == 5
    assert min(seen.values()) >= 10, seen
