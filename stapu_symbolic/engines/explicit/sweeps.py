"""Gauss-Seidel value iteration, with one array over the task states for each region."""

from functools import partial

import numpy as np

from ...markov.iteration import TwoSidedIteration
from ...markov.precision import AT_REST, BONUS, PRECISION
from ...team import walks
from ...team.regions import RegionGraph
from ...team.team import Team
from ..values.base import iteration_on
from .space import Arrays, Space, Vector


class Sweeps:
    """The sweeps of the two-sided iteration on one map. They assume nothing of it."""

    def __init__(self, team: Team, regions: RegionGraph, space: Space) -> None:
        self._team, self._regions, self._space, self._budget = team, regions, space, team.budget
        order = walks.breadth_first(regions.neighbours, team.budget)
        self._order = order + order[::-1]
        self._updates = 0

    def solve(self, switch: Vector) -> Arrays:
        """The values, given those of the switch."""
        regions, self._updates = self._regions, 0
        tables = 3 if regions.repeatable else 2
        self._budget.reserve(8 * switch.size * len(regions.regions) * tables)
        lower = np.zeros((len(regions.regions), switch.size))
        for row, region in zip(lower, regions.regions, strict=True):
            self._budget.check()
            if region.rests:
                row[:] = switch
        iteration = iteration_on(self._team, regions)
        upper = iteration.solve(lower, partial(self._rise, iteration), self._copy)
        converged = upper is lower or (upper is not None and self._meet(lower, upper))
        return Arrays(lower.T.__getitem__, lower.__getitem__, self._updates, converged)

    def _copy(self, values: Vector) -> Vector:
        copy = np.empty_like(values)
        for number, row in enumerate(values):  # row by row, so that a deadline is heard
            self._budget.check()
            copy[number] = row
        return copy

    def _meet(self, lower: Vector, upper: Vector) -> bool:
        for low, high in zip(lower, upper, strict=True):
            self._budget.check()
            if (high > low * (1 + PRECISION)).any():
                return False
        return True

    def _rise(self, iteration: TwoSidedIteration, values: Vector, optimistic: bool) -> None:
        regions = self._regions
        arrivals = np.empty_like(values)
        for number, row in enumerate(values):
            self._budget.check()
            self._store(number, row, values, arrivals)
        stale = [True] * len(values)
        for _ in iteration.sweeps(lambda: any(stale)):
            for number in self._order:
                if stale[number]:
                    stale[number] = False
                    best = self._best_move(number, arrivals, optimistic)
                    if (best > values[number] * (1 + AT_REST)).any():
                        self._store(number, np.maximum(best, values[number]), values, arrivals)
                        for source in regions.sources[number]:
                            stale[source] = True

    def _best_move(self, number: int, arrivals: Vector, optimistic: bool) -> Vector:
        self._budget.check()
        self._updates += 1
        region = self._regions.regions[number]
        best = np.zeros(self._space.size)
        for target, chance in region.moves.items():
            np.maximum(best, chance * arrivals[target], out=best)
        for branching in region.branchings:
            mean = sum(chance * arrivals[target] for target, chance in branching)
            if optimistic and (number, branching) in self._regions.repeatable:
                mean = np.minimum(
                    mean * BONUS, arrivals[[target for target, _ in branching]].max(0)
                )
            np.maximum(best, mean, out=best)
        return self._after_step(number, best) if region.is_end_component else best

    def _store(self, number: int, row: Vector, values: Vector, arrivals: Vector) -> None:
        """An end component's value has its DFA step inside, so it is the value of arriving too."""
        arrivals[number] = self._after_step(number, row)
        values[number] = arrivals[number] if self._regions.regions[number].is_end_component else row

    def _after_step(self, number: int, row: Vector) -> Vector:
        effect = self._regions.regions[number].effect
        return row[self._space.step(effect)] if any(effect) else row
