"""Expected totals in the Markov chain of a policy."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..budget import Budget
from ..markov.chain import Chain
from ..tuning import Tuning

_MOST_STEPS = 1e4  # LU subtracts, and loses about one rounding error for each expected step

Rows = Sequence[Mapping[int, float]]


def totals_from_start(
    rows: Rows,
    leaks: Sequence[float],
    rewards: Sequence[Sequence[float]],
    budget: Budget,
    tuning: Tuning,
) -> list[float]:
    """For each list of rewards, its expected sum from state 0. See `Chain` for the arguments.

    Elimination is precise on any chain, but slow on a large one with many cycles.
    """
    if len(rows) > tuning.joint_eliminated_states and (
        totals := _by_sparse_lu(rows, leaks, rewards)
    ):
        return totals
    chain = Chain(rows, leaks, budget)
    return [chain.totals(reward)[0] for reward in rewards]


def _by_sparse_lu(
    rows: Rows, leaks: Sequence[float], rewards: Sequence[Sequence[float]]
) -> list[float] | None:
    """None if runs last too long for it to be precise."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    entries = []
    for state, (row, leak) in enumerate(zip(rows, leaks, strict=True)):
        onward = [(-chance, state, target) for target, chance in row.items() if target != state]
        entries += [*onward, (leak - sum(entry[0] for entry in onward), state, state)]
    values, sources, targets = zip(*entries, strict=True)
    matrix = csc_array((values, (sources, targets)))
    try:
        # With pivots on the diagonal only they can cancel, so tiny totals keep their precision.
        factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"Equil": False})
    except RuntimeError:  # singular: some leak is lost in rounding
        return None
    steps, *totals = factors.solve(np.array([[1.0] * len(rows), *rewards]).T).T
    if not np.all((steps > 0) & (steps < _MOST_STEPS)):
        return None
    return [float(by_state[0]) for by_state in totals]
