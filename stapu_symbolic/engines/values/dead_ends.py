"""Dead ends, such as aisles, and which of them an optimal plan can take as plain round trips.

A dead end's tasks cost the way in and the way out, unless a robot stays inside. With n robots at
most n dead ends are spared the way out, and by an exchange these can be the n whose way out is
riskiest. So at any hub all the others, the *surplus*, only multiply the value by a constant.
"""

import heapq
import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...semantics.progress import members
from ...team.regions import RegionGraph


class DeadEnd(NamedTuple):
    """A chain of regions with one way in, whose visits can be made nowhere else."""

    regions: tuple[int, ...]  # from the hub inwards
    way_in: tuple[float, ...]  # the chance to enter each region from the one before
    way_out: tuple[float, ...]  # and to go back from it
    tasks: int
    depth: int  # the number of regions up to the last with a task
    deepest: int  # the tasks of that region; whoever does them has done the others

    def round_trip(self, entered: int = 0) -> float:
        """The chance to go on to the deepest task, from so many regions in, and back to the hub."""
        return math.prod(self.way_in[entered : self.depth] + self.way_out[: self.depth])


class Hub(NamedTuple):
    region: int
    kept: list[DeadEnd]
    surplus: list[DeadEnd]
    shares: list[int]  # for each robot, the deepest tasks of the surplus that is nearest to it


def find_dead_ends(regions: RegionGraph) -> dict[int, list[DeadEnd]]:
    """By hub. The map must have no branching actions."""
    every, neighbours = regions.regions, regions.neighbours
    uses = Counter(task for region in every for task in members(region.effect.finishes))
    shared = sum(1 << task for task, count in uses.items() if count > 1)
    found = defaultdict(list)
    for leaf in (number for number, own in enumerate(neighbours) if len(own) == 1):
        path = [leaf, neighbours[leaf][0]]
        while len(neighbours[path[-1]]) == 2:
            path.append(sum(neighbours[path[-1]]) - path[-2])
        hub, *chain = path = path[::-1]
        way_in = tuple(every[a].moves.get(b, 0) for a, b in zip(path, chain, strict=False))
        way_out = tuple(every[b].moves.get(a, 0) for a, b in zip(path, chain, strict=False))
        effects = [every[number].effect for number in chain]
        depth = max((at + 1 for at, effect in enumerate(effects) if effect.finishes), default=0)
        if (
            depth
            and all(way_in + way_out)
            and all(every[number].is_end_component and every[number].rests for number in path)
            and not any(effect.tables or effect.finishes & shared for effect in effects)
        ):
            tasks, deepest = sum(e.finishes for e in effects), effects[depth - 1].finishes
            found[hub].append(DeadEnd(tuple(chain), way_in, way_out, tasks, depth, deepest))
    return found


def crowded_hubs(
    regions: RegionGraph, dead_ends: dict[int, list[DeadEnd]], starts: Sequence[int], done: int
) -> list[Hub]:
    """The hubs with more open dead ends than robots. `starts` are the robots' nodes."""
    occupied = {regions.region_of[node] for node in starts}
    hubs, owners = [], dict[int, int]()
    for hub, own in dead_ends.items():
        vacant = [end for end in own if not end.deepest & done and occupied.isdisjoint(end.regions)]
        if len(vacant) <= len(starts):
            continue
        if not owners:
            for node, robot in _nearest_first(regions, starts):
                owners.setdefault(regions.region_of[node], robot)
        own_ends: list[list[DeadEnd]] = [[] for _ in starts]
        for end in vacant:
            own_ends[owners.get(end.regions[0], 0)].append(end)
        # Among equals, keep for each robot the one that it would come to last.
        rank = {
            end: (math.prod(end.way_out[: end.depth]), from_last)
            for start, ends in zip(starts, own_ends, strict=True)
            for from_last, end in enumerate(reversed(_greedy_tour(regions, start, ends)))
        }
        vacant.sort(key=rank.__getitem__)
        kept, surplus = vacant[: len(starts)], vacant[len(starts) :]
        shares = [sum(end.deepest for end in ends if end not in kept) for ends in own_ends]
        hubs.append(Hub(hub, kept, surplus, shares))
    return hubs


def _greedy_tour(regions: RegionGraph, node: int, ends: list[DeadEnd]) -> list[DeadEnd]:
    """Always on to the nearest, as a route will go."""
    left = {end.regions[end.depth - 1]: end for end in ends}
    tour = []
    while left:
        near = (other for other, _ in _nearest_first(regions, [node]))
        found = next((other for other in near if regions.region_of[other] in left), None)
        if found is None:
            break
        node = found
        tour.append(left.pop(regions.region_of[node]))
    return [*left.values(), *tour]


def _nearest_first(regions: RegionGraph, starts: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Nodes by their cost from the nearest start, with that start's number."""
    order = itertools.count()
    queue = [(0.0, next(order), node, robot) for robot, node in enumerate(starts)]
    seen = set()
    while queue:
        cost, _, node, robot = heapq.heappop(queue)
        if node not in seen:
            seen.add(node)
            yield node, robot
            for move in regions.graph.moves[node]:
                heapq.heappush(queue, (cost + move.cost, next(order), move.outcomes[0][0], robot))
