"""Numbers the states of the open tasks, as digits of a mixed-radix index."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...semantics.progress import DONE, Effect, members
from ...team.team import Team

Indices = NDArray[np.intp]
Vector = NDArray[np.float64]


class Arrays(NamedTuple):
    """One robot's values."""

    by_region: Callable[[int], Vector]  # in one task state
    by_state: Callable[[int], Vector]  # in one region
    updates: int
    converged: bool = True


class Space:
    """A digit is a task's code, or one more than its last code if it is done.

    Visits that the same regions complete share a digit, since one trip does them all. These must
    be the same on the map of every kind of robot, and the tasks must have no codes, so that nothing
    else can complete them. The digit is done once all its tasks are.
    """

    def __init__(self, team: Team, given: int) -> None:
        self._bits = team.bits
        self._budget = team.budget
        finishers = defaultdict(list)
        for region in (region for regions in team.maps for region in regions.regions):
            for task in members(region.effect.finishes):
                finishers[task].append(id(region))
        groups: dict[object, list[int]] = defaultdict(list)
        for task in members(team.bits.all_done & ~given):
            may_share = team.tuning.share_digits and task not in team.bits.fields
            groups[tuple(finishers[task]) if may_share else task].append(task)
        self.tasks = [group[0] for group in groups.values()]
        self.shares_digits = any(len(group) > 1 for group in groups.values())
        self.masks = [sum(1 << task for task in group) for group in groups.values()]
        self.radices = [team.bits.codes[task] + 1 for task in self.tasks]
        self.size = math.prod(self.radices)
        self._indices: dict[int, int] = {}
        self._steps: dict[Effect, Indices] = {}

    def index(self, progress: int) -> int:
        """It does not read the tasks that are `given`."""
        if progress not in self._indices:
            index = 0
            for task, mask, radix in zip(self.tasks, self.masks, self.radices, strict=True):
                code = self._bits.code(progress, task)
                index = index * radix + (radix - 1 if progress & mask == mask else max(code, 0))
            self._indices[progress] = index
        return self._indices[progress]

    def digits(self, effect: Effect) -> list[list[int]]:
        """For each digit, its next value by its present one."""
        tables = dict(effect.tables)
        result = []
        for task, radix in zip(self.tasks, self.radices, strict=True):
            finished = effect.finishes >> task & 1
            table = [DONE] * (radix - 1) if finished else tables.get(task, range(radix - 1))
            result.append([radix - 1 if code == DONE else code for code in (*table, DONE)])
        return result

    def step(self, effect: Effect) -> Indices:
        """For each index, the index after the effect."""
        if effect not in self._steps:
            self._steps[effect] = self.combine(self.digits(effect), int.__mul__)
        return self._steps[effect]

    def switch(self, codes: int) -> Indices:
        """For each index, the index that the next robot starts with."""
        digits = [
            [self._bits.code(codes, task)] * (radix - 1) + [radix - 1]
            for task, radix in zip(self.tasks, self.radices, strict=True)
        ]
        return self.combine(digits, int.__mul__)

    def combine(self, digits: Sequence[Sequence[int]], term: Callable[[int, int], int]) -> Indices:
        """For each index, the sum over its digits of `term(entry of the digit, its stride)`."""
        self._budget.reserve(16 * self.size)
        result, stride = np.zeros(1, np.intp), 1
        for entries in reversed(digits):
            result = np.add.outer([term(entry, stride) for entry in entries], result).ravel()
            stride *= len(entries)
        return result
