import itertools

import numpy as np
import pytest
from support.shared import close_to

from stapu_symbolic.budget import Budget
from stapu_symbolic.markov.chain import Chain
from stapu_symbolic.markov.mdp import Choice, best_chances, cheapest_optimal


def random_rows(rng, size):
    weights = rng.random((size, size + 1)) * (rng.random((size, size + 1)) < 0.4)
    weights[:, -1] += 0.05
    weights /= weights.sum(1, keepdims=True)
    rows = [{t: float(p) for t, p in enumerate(row) if p} for row in weights[:, :-1]]
    return rows, weights[:, -1].tolist(), weights[:, :-1]


@pytest.mark.parametrize("seed", range(20))
def test_a_chain_solves_its_linear_system(seed):
    rng = np.random.default_rng(seed)
    rows, leaks, matrix = random_rows(rng, 9)
    chain, vector = Chain(rows, leaks, Budget()), rng.random(9)
    inverse = np.linalg.inv(np.eye(9) - matrix)
    np.testing.assert_allclose(chain.totals(vector.tolist()), inverse @ vector, rtol=1e-11)
    np.testing.assert_allclose(chain.visits(vector.tolist()), vector @ inverse, rtol=1e-11)


def test_a_leak_below_the_rounding_of_doubles_is_exact():
    chain = Chain([{1: 1.0}, {0: 1.0}], [0.0, 4e-30], Budget())
    assert chain.totals([0.0, 1e-30]) == [close_to(0.25, 1e-14)] * 2


@pytest.mark.parametrize("seed", range(20))
def test_policy_iteration_finds_the_best_of_all_policies(seed):
    rng = np.random.default_rng(seed)
    options = [random_rows(rng, 4) for _ in range(2)]
    mdp = [
        [Choice(rows[s], leaks[s], leaks[s] * rng.random(), 0.0) for rows, leaks, _ in options]
        for s in range(4)
    ]
    values = [
        Chain([c.successors for c in policy], [c.leak for c in policy], Budget()).totals(
            [c.gain for c in policy]
        )
        for policy in itertools.product(*mdp)
    ]
    found = [float(value) for value in best_chances(mdp, Budget())]
    np.testing.assert_allclose(found, np.max(values, axis=0), rtol=1e-11)


def test_a_free_slow_cycle_that_loses_is_not_taken_for_a_tie():
    slow, sure = Choice({0: 1 - 2e-13}, 2e-13, 1e-13, 0.0), Choice({}, 1.0, 0.9, 5.0)
    assert cheapest_optimal([[slow, sure]], [0.9], Budget()) == ([sure], [5.0])
