"""Dead ends, such as aisles, and which of them an optimal plan can take as plain round trips.

A dead end's tasks cost the way in and the way out, unless a robot stays inside. With n robots at
most n dead ends are spared the way out, and by an exchange these can be the n whose way out is
riskiest. So at any hub all the others, the *surplus*, only multiply the value by a constant.

The exchange hands a trip from one robot to another, and changes where a robot ends. It needs:

1. Move-or-fail robots of one kind: the same model, the same finish, and the same tasks allowed.
2. A chain of regions that can be walked both ways, and entered from the hub alone.
3. The hub and the chain are end components, so passing them once more or less does no harm.
4. A robot may rest at the hub and all along the chain. With a finish elsewhere, it may not.
5. The chain changes no task but those that it completes, and no other region changes those. A
   task such as `F c | F (a & F b)` is completed at c, yet may be done without going there.
6. No robot starts in the chain, and the tasks of its deepest region are all open.

`RoundTrips` tests the first, `find_dead_ends` the next four, and `crowded_hubs` the last.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...markov.precision import risk_of
from ...markov.search import BestFirst
from ...semantics.progress import members
from ...team.regions import RegionGraph


class DeadEnd(NamedTuple):
    """A chain of regions. Depth d is in its d-th region, and depth 0 is at the hub."""

    regions: tuple[int, ...]  # from the hub inwards
    risk_in: tuple[int, ...]  # by depth: of the way there from the hub
    risk_out: tuple[int, ...]  # and of the way back
    stops: tuple[tuple[int, int], ...]  # (depth, the tasks there), the deepest first
    tasks: int

    @property
    def depth(self) -> int:
        return self.stops[0][0]

    @property
    def deepest(self) -> int:
        """The tasks at that depth."""
        return self.stops[0][1]

    def trip_risk(self, done: int, start: int = 0) -> int:
        """Of going from the depth `start` to all the open tasks, and back to the hub."""
        turn = start
        for depth, tasks in self.stops:
            if tasks & ~done:
                turn = max(depth, start)
                break
        return self.risk_in[turn] - self.risk_in[start] + self.risk_out[turn]


class Hub(NamedTuple):
    """A region with more open dead ends than there are robots."""

    region: int
    kept: list[DeadEnd]
    surplus: list[DeadEnd]
    shares: list[int]  # for each robot, the tasks of the surplus that is nearest to it


def find_dead_ends(regions: RegionGraph) -> dict[int, list[DeadEnd]]:
    """By hub. The map must have no branching actions."""
    changes = Counter[int]()
    for region in regions.regions:
        changes.update([*members(region.effect.finishes), *dict(region.effect.tables)])
    shared = sum(1 << task for task, count in changes.items() if count > 1)
    found = defaultdict(list)
    for path in _paths_to_leaves(regions.neighbours):
        passed = [regions.regions[number] for number in path]
        way_in = [regions.regions[outer].moves.get(inner, 0) for outer, inner in pairwise(path)]
        way_out = [regions.regions[inner].moves.get(outer, 0) for outer, inner in pairwise(path)]
        effects = [region.effect for region in passed[1:]]
        stops = [(depth, e.finishes) for depth, e in enumerate(effects, start=1) if e.finishes]
        if (
            stops
            and all(way_in + way_out)
            and all(region.is_end_component and region.rests for region in passed)
            and not any(effect.tables or effect.finishes & shared for effect in effects)
        ):
            risk_in, risk_out = ((0, *accumulate(map(risk_of, way))) for way in (way_in, way_out))
            tasks = sum(effect.finishes for effect in effects)
            found[path[0]].append(DeadEnd((*path[1:],), risk_in, risk_out, (*stops[::-1],), tasks))
    return found


def crowded_hubs(
    regions: RegionGraph, dead_ends: dict[int, list[DeadEnd]], starts: Sequence[int], done: int
) -> list[Hub]:
    """The hubs with more open dead ends than robots. `starts` are the robots' nodes."""
    occupied = {regions.region_of[node] for node in starts}
    hubs, nearest_robot = [], dict[int, int]()
    for hub, ends in dead_ends.items():
        vacant = [e for e in ends if not e.deepest & done and occupied.isdisjoint(e.regions)]
        if len(vacant) <= len(starts):
            continue
        nearest_robot = nearest_robot or _nearest_robots(regions, starts)
        by_robot: list[list[DeadEnd]] = [[] for _ in starts]
        for end in vacant:
            by_robot[nearest_robot.get(end.regions[0], 0)].append(end)
        # The riskiest ways out first. Among equals, the one that its robot would come to last.
        rank = {
            end: (-end.risk_out[end.depth], from_last)
            for start, near in zip(starts, by_robot, strict=True)
            for from_last, end in enumerate(reversed(_greedy_tour(regions, start, near)))
        }
        vacant.sort(key=rank.__getitem__)
        kept, surplus = vacant[: len(starts)], vacant[len(starts) :]
        shares = [sum(end.tasks for end in near if end not in kept) for near in by_robot]
        hubs.append(Hub(hub, kept, surplus, shares))
    return hubs


def _paths_to_leaves(neighbours: list[list[int]]) -> Iterator[list[int]]:
    """For each region with one neighbour, the way to it from the nearest fork."""
    for leaf, beside in enumerate(neighbours):
        if len(beside) == 1:
            path = [leaf, *beside]
            while len(onward := [n for n in neighbours[path[-1]] if n != path[-2]]) == 1:
                path += onward
            yield path[::-1]


def _nearest_robots(regions: RegionGraph, starts: Sequence[int]) -> dict[int, int]:
    """For each region, the number of the start from which it is cheapest to get to."""
    by_node: dict[int, int] = {}
    by_region: dict[int, int] = {}
    for node, before in _nearest_first(regions, starts):
        by_node[node] = starts.index(node) if before is None else by_node[before]
        by_region.setdefault(regions.region_of[node], by_node[node])
    return by_region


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


def _nearest_first(regions: RegionGraph, starts: Sequence[int]) -> Iterator[tuple[int, int | None]]:
    """Nodes by their cost from the nearest start, each with the node before it on the way."""
    search = BestFirst[int, float, None](regions.graph.budget)
    for node in starts:
        search.start(node, 0.0)
    for node, cost in search:
        arrival = search.settled[node]
        yield node, arrival[0] if arrival else None
        for move in regions.graph.moves[node]:
            search.offer(move.outcomes[0][0], cost + move.cost, None)
