"""The kinds of map. Each builder makes the smallest map of its kind of at least that size."""

import math
from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import NamedTuple

from .chance import Chance

_OFFICE_SHORTCUTS = 0.12  # doors beyond those that connect the rooms, for each room


class Edge(NamedTuple):
    first: str
    second: str
    cost: int = 1


class Layout(NamedTuple):
    """The sites say where things belong on this kind of map; no sites mean anywhere."""

    positions: dict[str, tuple[float, float]]
    edges: list[Edge]
    start_sites: tuple[str, ...] = ()  # in order along a corridor
    task_sites: tuple[str, ...] = ()
    failure_sites: tuple[str, ...] = ()


class MapSize(NamedTuple):
    places: int  # at least
    cross_aisles: int  # of a warehouse, besides its front and back corridors
    shelves: int  # along one of its aisles, from one corridor to the next


class Kind(NamedTuple):
    summary: str
    build: Callable[[MapSize, Chance], Layout]
    success: float  # at a failure point, unless the user says otherwise


def _aisles(size: MapSize, chance: Chance) -> Layout:
    columns = range(math.ceil(size.places / 3))
    rows = [tuple(f"{row}{x}" for x in columns) for row in ("hall", "entry", "shelf")]
    positions = {name: (float(x), y) for y, row in enumerate(rows) for x, name in enumerate(row)}
    paths = [rows[0], *zip(*rows, strict=True)]
    edges = [Edge(*pair) for path in paths for pair in pairwise(path)]
    return Layout({**positions}, edges, rows[0], task_sites=rows[2], failure_sites=rows[1])


def _warehouse(size: MapSize, chance: Chance) -> Layout:
    step = size.shelves + 1  # from one corridor to the next
    corridors = ["front", *(f"cross{n}_" for n in range(1, size.cross_aisles + 1)), "back"]
    depth = step * (len(corridors) - 1) + 1

    def name(x: int, y: int) -> str:
        return f"shelf{x}_{y - y // step - 1}" if y % step else f"{corridors[y // step]}{x}"

    columns = range(max(2, math.ceil(size.places / depth)))
    aisles = [tuple(name(x, y) for y in range(depth)) for x in columns]
    positions = {name: (2.0 * x, y) for x, row in enumerate(aisles) for y, name in enumerate(row)}
    across = list(zip(*aisles, strict=True))[::step]
    edges = [Edge(*pair) for path in (*across, *aisles) for pair in pairwise(path)]
    shelves = tuple(name for name, (_, y) in positions.items() if y % step)
    ends = tuple(name for name, (_, y) in positions.items() if y % step in (1, size.shelves))
    return Layout({**positions}, edges, across[0], task_sites=shelves, failure_sites=ends)


def _grid(size: MapSize, chance: Chance) -> Layout:
    side = math.isqrt(size.places - 1) + 1
    names = {(x, y): f"x{x}y{y}" for y in range(side) for x in range(side)}
    edges = [Edge(names[first], names[second]) for first, second in _neighbours(names)]
    return Layout({name: cell for cell, name in names.items()}, edges)


def _ring(size: MapSize, chance: Chance) -> Layout:
    names = [f"stop{number}" for number in range(max(3, size.places))]
    radius = len(names) / math.tau
    positions = {
        name: (radius * math.cos(number / radius), radius * math.sin(number / radius))
        for number, name in enumerate(names)
    }
    return Layout(positions, [Edge(*pair) for pair in pairwise([*names, names[0]])])


def _office(size: MapSize, chance: Chance) -> Layout:
    """Rooms of unequal size, with the doors of a random spanning tree and a few more."""
    from networkx.utils import UnionFind

    width = math.isqrt(size.places - 1) + 1
    names = {(number % width, number // width): f"room{number}" for number in range(size.places)}
    xs, ys = (list(accumulate(int(chance.between(3, 8)) for _ in range(width))) for _ in "xy")
    connected: UnionFind[tuple[int, int]] = UnionFind()
    doors, walls = [], []
    for first, second in chance.shuffled(_neighbours(names)):
        if connected[first] == connected[second]:
            walls.append((first, second))
        else:
            doors.append((first, second))
            connected.union(first, second)
    edges = [
        Edge(names[x, y], names[far_x, far_y], xs[far_x] - xs[x] + ys[far_y] - ys[y])
        for (x, y), (far_x, far_y) in sorted(
            doors + walls[: round(_OFFICE_SHORTCUTS * size.places)]
        )
    ]
    return Layout({name: (xs[x], ys[y]) for (x, y), name in names.items()}, edges)


def _neighbours(cells: dict[tuple[int, int], str]) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    return [((x, y), far) for x, y in cells for far in ((x + 1, y), (x, y + 1)) if far in cells]


KINDS = {
    "aisles": Kind("A corridor with identical dead-end aisles", _aisles, 0.99),
    "warehouse": Kind("Parallel aisles between two corridors", _warehouse, 0.8),
    "grid": Kind("A square grid with four neighbours to a place", _grid, 0.8),
    "ring": Kind("One closed loop", _ring, 0.8),
    "office": Kind("Rooms joined like a tree, with a few loops", _office, 0.8),
}
