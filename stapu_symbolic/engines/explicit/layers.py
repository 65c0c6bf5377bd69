"""Held and Karp's dynamic programme, for maps of end components with no branching actions.

There tasks only advance, and passing a region never hurts. So a route is a sequence of *stops*, the
regions that have an effect, joined by the safest paths, and each task state is solved once.

It needs every region to be an end component. Then each effect is harmless and saturated: it leaves
a task's code alone or makes it strictly better, so the task states have no cycle, and a path may
ignore the stops that it passes. A finish only narrows the regions where a route may end.
"""

import sys
from functools import partial

import numpy as np

from ...markov.components import strong_components
from ...markov.search import BestFirst
from ...team.regions import RegionGraph
from ...team.team import Team
from .space import Arrays, Space, Vector


def stops_of(team: Team, regions: RegionGraph, space: Space) -> list[int] | None:
    """None if the method does not apply, or if there are so many stops that sweeps are quicker."""
    if not team.tuning.solve_in_layers:
        return None
    if any(region.branchings or not region.is_end_component for region in regions.regions):
        return None
    tasks = sum(1 << task for task in space.tasks)
    stops = [
        number
        for number, region in enumerate(regions.regions)
        if region.effect.finishes & tasks or any(tasks >> t & 1 for t, _ in region.effect.tables)
    ]
    moves = sum(len(region.moves) + 1 for region in regions.regions)
    return stops if len(stops) ** 2 <= team.tuning.stop_pairs_per_move * moves else None


class Layers:
    """A *layer* has the task states that can advance equally often. It needs earlier ones only."""

    def __init__(self, team: Team, regions: RegionGraph, space: Space, stops: list[int]) -> None:
        self._space, self._stops, self._budget = space, stops, team.budget
        self._budget.reserve(16 * space.size * len(stops))
        count = len(regions.regions)
        self._reach = np.array([_safest(regions, [stop]) for stop in stops]).reshape(-1, count)
        self._rest = np.array(
            _safest(regions, [n for n in range(count) if regions.regions[n].rests])
        )
        digits = [space.digits(regions.regions[stop].effect) for stop in stops]
        # ahead[k, x] is where `values` holds the result of going to stop k in the task state x.
        # If that changes nothing, it points to a last column of zeros.
        self._ahead = np.empty((len(stops), space.size), np.intp)
        unchanged = np.arange(space.size)
        for k, stop_digits in enumerate(digits):
            self._budget.check()
            after = space.combine(stop_digits, int.__mul__)
            self._ahead[k] = np.where(after == unchanged, space.size, after) + k * (space.size + 1)
        heights = [
            _heights(radix, {tuple(stop_digits[axis]) for stop_digits in digits})
            for axis, radix in enumerate(space.radices)
        ]
        layer = space.combine(heights, lambda height, _: height)
        layer = layer.astype(np.min_scalar_type(layer.max()))  # small integers sort in linear time
        order = np.argsort(layer, kind="stable")
        width = max(team.tuning.layer_chunk // max(len(stops), 1) ** 2, 1)
        self._chunks = [
            states[first : first + width]
            for states in np.split(order, np.flatnonzero(np.diff(layer[order])) + 1)
            for first in range(0, len(states), width)
        ]

    def solve(self, switch: Vector) -> Arrays:
        """The values, given those of the switch."""
        self._budget.reserve(8 * self._ahead.size)
        values = np.zeros((len(self._stops), self._space.size + 1))  # by stop and task state
        between = self._reach[:, self._stops, None]
        rest = self._rest[self._stops, None]
        for states in self._chunks if self._stops else ():
            self._budget.check()
            onward = values.take(self._ahead[:, states])
            values[:, states] = np.maximum(
                (between * onward[:, None]).max(0), rest * switch[states]
            )
        by_region = partial(self._by_region, values, switch)
        return Arrays(by_region, partial(self._by_state, values, switch), len(self._chunks))

    def _by_state(self, values: Vector, switch: Vector, region: int) -> Vector:
        result: Vector = switch * self._rest[region]
        for chance, ahead in zip(self._reach[:, region], self._ahead, strict=True):
            self._budget.check()
            np.maximum(result, chance * values.take(ahead), out=result)
        return result

    def _by_region(self, values: Vector, switch: Vector, state: int) -> Vector:
        onward = (self._reach * values.take(self._ahead[:, state, None])).max(0, initial=0)
        result: Vector = np.maximum(onward, self._rest * switch[state])
        return result


def _heights(radix: int, steps: set[tuple[int, ...]]) -> list[int]:
    """For each value of a digit, the most times that it can still advance."""
    onward = {digit: {step[digit] for step in steps} - {digit} for digit in range(radix)}
    heights = [0] * radix
    for digit in strong_components(onward):  # each comes after those that it leads to
        heights[digit] = max((heights[later] + 1 for later in onward[digit]), default=0)
    return heights


def _safest(regions: RegionGraph, targets: list[int]) -> list[float]:
    """For each region, the greatest chance to reach one of the targets."""
    best = [0.0] * len(regions.regions)
    search = BestFirst[int, float, None](regions.graph.budget)  # backwards, by the negated chance
    for target in targets:
        search.start(target, -1.0)
    for number, negated in search:
        best[number] = max(-negated, sys.float_info.min)
        for source in regions.sources[number]:
            search.offer(source, negated * regions.regions[source].moves[number], None)
    return best
