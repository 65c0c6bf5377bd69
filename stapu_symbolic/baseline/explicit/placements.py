"""Numbers the placements of a stage, without gaps and without a table of them.

A placement is a sorted row of spots. A multiset a0 <= a1 <= ... has the number sum C(ai + i, i + 1)
in the combinatorial number system, and the groups are the digits of a mixed radix.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..sizes import RobotGroup, count_placements

Indices = NDArray[np.intp]


class Placements:
    """Converts between placements and their numbers, which run from 0 to `count` - 1."""

    def __init__(self, groups: Sequence[RobotGroup]) -> None:
        self._groups = groups
        spots = sum(len(group.outcomes) for group in groups)
        self._terms: list[Indices] = []  # by column and spot: its term of the sum
        self.count = 1  # of the groups so far, and so the place value of the next group's digit
        first = 0
        for group in groups:
            size = len(group.outcomes)
            binomials = np.arange(size)  # C(a + i, i + 1) for each spot a, in column i = 0
            for _ in range(group.robots):
                terms = np.zeros(spots, np.intp)
                terms[first : first + size] = binomials * self.count
                self._terms.append(terms)
                binomials = np.cumsum(binomials)  # the next column, by Pascal's rule
            self.count *= count_placements([group])
            first += size

    def rows(self) -> Indices:
        """All placements, in the order of their numbers.

        From the last column back, each takes the greatest spot whose term fits what is left.
        """
        rest = np.arange(self.count)
        rows = np.empty((self.count, len(self._terms)), np.intp)
        column, end = len(self._terms), len(self._terms[0])
        for group in reversed(self._groups):
            first = end - len(group.outcomes)
            for _ in range(group.robots):
                column -= 1
                terms = self._terms[column]
                rows[:, column] = first + np.searchsorted(terms[first:end], rest, "right") - 1
                rest -= terms[rows[:, column]]
            end = first
        return rows

    def numbers(self, rows: Indices) -> Indices:
        """The rows need not be sorted."""
        rows = np.sort(rows, axis=1)
        numbers = np.zeros(len(rows), np.intp)
        for column, terms in enumerate(self._terms):
            numbers += terms[rows[:, column]]
        return numbers

    def number(self, spots: list[int]) -> int:
        return sum(terms.item(spot) for terms, spot in zip(self._terms, sorted(spots), strict=True))
