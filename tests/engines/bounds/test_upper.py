"""The bounds always hold the optimum, and meet it where the relaxation loses nothing."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest
from support.missions import edge, generated, mission
from support.random_missions import random_mission
from support.shared import close_to

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget
from stapu_symbolic.engines.bounds.branching import rising_bounds
from stapu_symbolic.engines.bounds.programme import Programme
from stapu_symbolic.engines.bounds.risk_table import RiskTable
from stapu_symbolic.engines.bounds.upper import upper_bounds
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.settings import Settings
from stapu_symbolic.synthesis import Start, synthesise
from stapu_symbolic.team.team import Team


def bound(task, state=None):
    rules = Rules(task)
    state = state or rules.start
    found = upper_bounds(Team(rules, state, Budget()), state, 100)
    return min((solution.bound for solution in found), default=1.0)


@pytest.mark.parametrize("general", [False, True])
def test_no_plan_is_likelier_than_the_bound(general):
    seen = Counter()
    for seed in range(100):
        task = random_mission(seed, general=general, tasks=4, places=8)
        policy = stapu.plan(task, "explicit", 1).policy
        for state in [plan.start for plan in policy.plans] or [policy.origin]:
            if policy.rules.verdict(state):
                continue
            best = synthesise(task, Settings("explicit", 0), Start(state)).team_probability
            found = bound(task, state)
            assert best <= found * (1 + 1e-11), seed
            seen["tight" if found == close_to(best) else "loose"] += 0 < best < 1
            seen["under way"] += any(local and local.codes for local in state.robots)
    assert min(seen.values()) >= 5, seen


@pytest.mark.parametrize("kind", ["grid", "office", "ring", "warehouse"])
@pytest.mark.parametrize("varied", [False, True])
def test_the_bound_for_visits_is_the_optimum(kind, varied):
    for seed in range(3):
        task = generated(kind, robots=1 + seed, tasks=9, varied=varied, seed=seed)
        assert bound(task) == close_to(stapu.plan(task, "explicit", 0).team_probability)


def test_both_ends_of_a_delivery_count():
    edges = [edge("dock", "shelf", 0.9), edge("dock", "desk", 0.8)]
    assert bound(mission(["dock"], ["F (shelf & F desk)"], edges=edges)) == close_to(0.9**2 * 0.8)


def least_risk(risks, landmarks):
    """Each order of the landmarks, cut into one stretch for each of two robots."""

    def route(stops):
        return sum(risks[a, b] for a, b in itertools.pairwise([*stops, landmarks]))

    return min(
        route([landmarks, *order[:cut]]) + route([landmarks + 1, *order[cut:]])
        for order in itertools.permutations(range(landmarks))
        for cut in range(landmarks + 1)
    )


def test_branching_closes_the_gap_that_the_programme_leaves():
    branched = 0
    for seed in range(200):
        rng = random.Random(seed)
        risks = np.array([[rng.uniform(0.1, 1) for _ in range(7)] for _ in range(8)])
        risks[:6, :6] = np.minimum(risks[:6, :6], risks[:6, :6].T) ** 2
        risks[6:, :6] += 1
        table = RiskTable(risks, 0.0)
        root, last = (max(rising_bounds(Programme(table, Budget()), n)) for n in (1, 500))
        if root < last - 1e-9 or seed < 5:
            assert last == close_to(least_risk(risks, 6)), seed
            branched += root < last - 1e-9
    assert branched >= 4
