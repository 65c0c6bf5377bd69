"""The choices of a stage as sparse matrices, in blocks that fit the processor's cache."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ...markov.precision import BONUS
from .placements import Indices, Placements
from .stage import Stage

Floats = NDArray[np.float64]


class Block(NamedTuple):
    """Some placements. Row `k * len(numbers) + i` of the matrix is choice k of placement i."""

    numbers: Indices
    matrix: csr_array

    def best_offers(self, values: Floats, optimistic: bool) -> Floats:
        """`values` has a row for each placement of the stage, and a column for each layer."""
        offers = self.matrix @ values
        if optimistic:
            best = np.maximum.reduceat(values[self.matrix.indices], self.matrix.indptr[:-1])
            offers = np.minimum(offers * BONUS, best)
        result: Floats = offers.reshape(-1, len(self.numbers), values.shape[1]).max(axis=0)
        return result


class BlockBuilder:
    """Holds the moves of all spots in flat arrays, and joins them into choices of placements."""

    def __init__(self, stage: Stage, placements: Placements) -> None:
        self._placements = placements
        self._interleaved = stage.model.interleaved
        self._block_choices = stage.model.tuning.joint_block_choices
        self._budget = stage.model.budget
        moves = [move for options in stage.moves for move in options]
        self._move_counts = np.array([len(options) for options in stage.moves], np.intp)
        self._first_moves = _starts(self._move_counts)
        self._outcome_counts = np.array([len(move) for move in moves], np.intp)
        self._first_outcomes = _starts(self._outcome_counts)
        self._targets = np.array([spot for move in moves for spot, _ in move], np.intp)
        self._chances = np.array([chance for move in moves for _, chance in move], float)

    def blocks(self, numbers: Indices, rows: Indices) -> Iterator[Block]:
        """For these placements. A block repeats choices until all its placements have as many."""
        options = self._move_counts[rows]
        if self._interleaved:
            repeats_spot = rows[:, 1:] == rows[:, :-1]
            options[:, 1:][repeats_spot] = 0  # of robots in one spot, only the first moves
        choices = options.sum(axis=1) if self._interleaved else options.prod(axis=1)
        order = np.argsort(-choices, kind="stable")[: np.count_nonzero(choices)]
        while len(order):
            self._budget.check()
            most = int(choices[order[0]])
            taken, order = np.split(order, [max(self._block_choices // most, 1)])
            sources = np.tile(taken, most)
            picks = np.minimum(np.arange(most).repeat(len(taken)), choices[sources] - 1)
            yield Block(numbers[taken], self._matrix(rows[sources], options[sources], picks))

    def _matrix(self, rows: Indices, options: Indices, picks: Indices) -> csr_array:
        """Row i is choice `picks[i]` of placement `rows[i]`. Each mover multiplies the outcomes."""
        size = len(rows)
        choices, chances = np.arange(size), np.ones(size)
        for columns, moves in list(self._movers(rows, options, picks)):
            counts = self._outcome_counts[moves[choices]]
            outcomes = (self._first_outcomes[moves[choices]] - _starts(counts)).repeat(counts)
            outcomes += np.arange(len(outcomes))
            choices, rows = choices.repeat(counts), rows.repeat(counts, axis=0)
            chances = chances.repeat(counts) * self._chances[outcomes]
            rows[np.arange(len(rows)), columns[choices]] = self._targets[outcomes]
        limits = np.searchsorted(choices, np.arange(size + 1))
        targets = self._placements.numbers(rows)
        return csr_array((chances, targets, limits), shape=(size, self._placements.count))

    def _movers(
        self, rows: Indices, options: Indices, picks: Indices
    ) -> Iterator[tuple[Indices, Indices]]:
        """For each robot that takes part in a step: its column and its move, choice by choice."""
        if self._interleaved:
            ends = options.cumsum(axis=1)
            columns = (ends <= picks[:, None]).sum(axis=1)
            at = np.arange(len(rows)), columns
            yield columns, self._first_moves[rows[at]] + picks - (ends[at] - options[at])
        else:
            for column in range(rows.shape[1]):
                picks, pick = np.divmod(picks, options[:, column])
                yield np.full(len(rows), column), self._first_moves[rows[:, column]] + pick


def _starts(counts: Indices) -> Indices:
    starts: Indices = np.cumsum(counts) - counts
    return starts
