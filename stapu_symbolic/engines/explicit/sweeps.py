"""Gauss-Seidel value iteration, with one array over the task states for each region."""

import numpy as np

from ...budget import Budget
from ...markov.precision import AT_REST, BONUS, MOST_SWEEPS, PRECISION
from ...team import walks
from ...team.regions import RegionGraph
from .space import Arrays, Space, Vector


class Sweeps:
    def __init__(self, regions: RegionGraph, space: Space, budget: Budget) -> None:
        self._regions, self._space, self._budget = regions, space, budget
        order = walks.breadth_first(regions.neighbours)
        self._order = order + order[::-1]
        self._updates = 0

    def solve(self, switch: Vector) -> Arrays:
        regions, self._updates = self._regions, 0
        self._budget.reserve(
            8 * switch.size * len(regions.regions) * (3 if regions.repeatable else 2)
        )
        lower = np.outer([region.rests for region in regions.regions], switch)
        converged = self._iterate(lower, upper=False)
        if converged and regions.repeatable:
            upper = lower.copy()
            converged = (
                self._iterate(upper, upper=True) and not (upper > lower * (1 + PRECISION)).any()
            )
        return Arrays(lower.T.__getitem__, lower.__getitem__, self._updates, converged)

    def _iterate(self, values: Vector, upper: bool) -> bool:
        regions = self._regions
        arrivals = np.empty_like(values)
        for number, own in enumerate(values):
            self._store(number, own, values, arrivals)
        stale = [True] * len(values)
        sweeps = 0
        while any(stale):
            if regions.repeatable and sweeps == MOST_SWEEPS:
                return False
            sweeps += 1
            for number in self._order:
                if stale[number]:
                    stale[number] = False
                    best = self._best_move(number, arrivals, upper)
                    if (best > values[number] * (1 + AT_REST)).any():
                        self._store(number, np.maximum(best, values[number]), values, arrivals)
                        for source in regions.sources[number]:
                            stale[source] = True
        return True

    def _best_move(self, number: int, arrivals: Vector, upper: bool) -> Vector:
        self._budget.check()
        self._updates += 1
        region = self._regions.regions[number]
        best = np.zeros(self._space.size)
        for target, chance in region.moves.items():
            np.maximum(best, chance * arrivals[target], out=best)
        for branching in region.branchings:
            mean = sum(chance * arrivals[target] for target, chance in branching)
            if upper and (number, branching) in self._regions.repeatable:
                mean = np.minimum(
                    mean * BONUS, arrivals[[target for target, _ in branching]].max(0)
                )
            np.maximum(best, mean, out=best)
        return self._after_step(number, best) if region.is_end_component else best

    def _store(self, number: int, own: Vector, values: Vector, arrivals: Vector) -> None:
        arrivals[number] = self._after_step(number, own)
        values[number] = arrivals[number] if self._regions.regions[number].is_end_component else own

    def _after_step(self, number: int, own: Vector) -> Vector:
        effect = self._regions.regions[number].effect
        return own[self._space.step(effect)] if any(effect) else own
