"""The moves between regions as a flow network, and the cuts in it that a flow does not fill."""

import math
from collections.abc import Iterator, Sequence

from ...team.regions import RegionGraph

_TOLERANCE = 1e-6

Cut = tuple[int, ...]  # the moves into a set of regions that has a task inside and no robot
Arc = tuple[int, int]  # a move, and 1 if it is taken forwards or -1 if it is taken back


class FlowNetwork:
    """The moves are numbered. Minimum cuts come from Edmonds and Karp's algorithm (1972)."""

    def __init__(self, regions: RegionGraph, starts: Sequence[int]) -> None:
        self.size, self.starts = len(regions.regions), list(starts)
        self._budget = regions.graph.budget
        moves = [
            (source, target, chance)
            for source, region in enumerate(regions.regions)
            for target, chance in region.moves.items()
        ]
        self.sources = [source for source, _, _ in moves]
        self.targets = [target for _, target, _ in moves]
        self.risks = [-math.log(chance) for _, _, chance in moves]
        self._into: list[list[int]] = [[] for _ in regions.regions]
        self._out_of: list[list[int]] = [[] for _ in regions.regions]
        for number, (source, target, _) in enumerate(moves):
            self._out_of[source].append(number)
            self._into[target].append(number)

    def unfilled_cuts(self, places: list[int], flow: Sequence[float]) -> Iterator[Cut]:
        """Cuts round the places that less than 1 crosses: minimum cuts, from the inside out."""
        spare, pushed, total = list(flow), [0.0] * len(flow), 0.0
        while total < 1 - _TOLERANCE:
            self._budget.check()
            onward, start = self._search_back(places, spare, pushed)
            if start is None:
                entering = (move for region in onward for move in self._into[region])
                cut = sorted(move for move in entering if self.sources[move] not in onward)
                if not cut:
                    return
                yield tuple(cut)
                for move in cut:
                    spare[move] += 1
                continue
            path = []
            while step := onward[start]:
                path.append(step)
                start = self.targets[step[0]] if step[1] > 0 else self.sources[step[0]]
            amount = min((spare[m] if sign > 0 else pushed[m] for m, sign in path), default=1)
            total += amount
            for move, sign in path:
                spare[move] -= sign * amount
                pushed[move] += sign * amount

    def _search_back(
        self, places: list[int], spare: list[float], pushed: list[float]
    ) -> tuple[dict[int, Arc | None], int | None]:
        """The regions that can send more to the places, with their steps; a robot's, if any."""
        onward: dict[int, Arc | None] = dict.fromkeys(places)
        queue = list(places)
        for region in queue:
            if region in self.starts:
                return onward, region
            steps = [(m, 1, self.sources[m]) for m in self._into[region] if spare[m] > _TOLERANCE]
            steps += [
                (m, -1, self.targets[m]) for m in self._out_of[region] if pushed[m] > _TOLERANCE
            ]
            for move, sign, other in steps:
                if other not in onward:
                    onward[other] = move, sign
                    queue.append(other)
        return onward, None
