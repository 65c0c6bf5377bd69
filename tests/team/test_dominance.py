"""Dominance against language inclusion, found from the definition."""

import itertools
import random
from collections import Counter

from support.missions import edge, engine_for, mission

from stapu_symbolic.budget import Budget
from stapu_symbolic.logic.dfa import task_dfa
from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.semantics.progress import DONE, TaskBits
from stapu_symbolic.team.dominance import Dominance

FORMULAS = [
    "F (a & F<=5 b)",
    "F[3..6] a | F (b & X c)",
    "!a U<=4 (b & F c)",
    "F (a & X F (b & F (c & X a)))",
    "F (a & X X b) & F (b & F c)",
]


def includes(tables, upper, lower):
    pairs = [(upper, lower)]
    for pair in pairs:
        for table in tables:
            after = tuple(DONE if code == DONE else table[code] for code in pair)
            pairs += [after] * (after not in pairs)
    return all(high == DONE for high, low in pairs if low == DONE)


def test_the_answers_are_right_in_whatever_order_they_are_asked_for():
    seen = Counter()
    for seed in range(40):
        rng = random.Random(seed)
        bits = TaskBits([task_dfa(parse_formula(FORMULAS[seed % len(FORMULAS)]))])
        letters = ["", *rng.sample(["a", "b", "c", "ab", "bc"], 4)]
        effects = [bits.effect(frozenset(letter)) for letter in letters]
        tables = [table for effect in effects for _, table in effect.tables]
        dominance, (shift, _) = Dominance(bits, effects), bits.fields[0]
        pairs = list(itertools.permutations(range(bits.codes[0]), 2))
        for upper, lower in rng.sample(pairs, len(pairs)):
            expected = includes(tables, upper, lower)
            assert dominance.is_as_good(upper << shift, lower << shift) == expected, seed
            seen[expected] += 1
    assert min(seen[True], seen[False]) >= 500, seen


def test_the_work_for_a_step_bound_is_linear():
    class Counting(Budget):
        checks = 0

        def check(self):
            self.checks += 1
            return super().check()

    task = mission(["a"], ["F (b & F<=1000 c)"], edges=[["a", "b"], edge("b", "c", 0.9)])
    team = engine_for(task, "explicit", budget=Counting()).team
    assert any(region.is_end_component and region.effect.tables for region in team.maps[0].regions)
    assert 1_000 < team.budget.checks < 10_000
