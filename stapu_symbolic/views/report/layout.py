"""A position for every place of a map: its own if it has one. Nothing here is random."""

import cmath
import math
import statistics
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.robot import Position
from .lattice import lattice_points
from .shared_maps import SharedMap

_STRESS_PLACES = 600  # refining the layout is quadratic, so larger maps keep the first guess
_STRESS_ROUNDS = 200
_PIVOTS = 30
_GOLDEN_ANGLE = 2.399963

Matrix = NDArray[np.float64]


class MapLayout(NamedTuple):
    positions: dict[str, Position]  # up to scale
    is_lattice: bool = False  # found in rows and columns 1 apart, which may be spread at will


def lay_out(shared: SharedMap) -> MapLayout:
    if given := {place: at for place, at in shared.positions.items() if at}:
        return MapLayout(_completed(shared, given))
    if points := lattice_points(shared):
        placed = {place: Position(point.real, point.imag) for place, point in points.items()}
        _place_the_rest(shared, placed, sides=4)
        if len({(round(at.x, 6), round(at.y, 6)) for at in placed.values()}) == len(placed):
            return MapLayout({place: placed[place] for place in shared.positions}, is_lattice=True)
    return MapLayout(_from_distances(shared))


def _completed(shared: SharedMap, given: dict[str, Position]) -> dict[str, Position]:
    """Coordinates are shrunk so that no difference of two can overflow."""
    extent = max(max(abs(at.x), abs(at.y)) for at in given.values()) or 1.0
    first_at: dict[Position, str] = {}  # a second place at one point would hide the first
    for place, at in given.items():
        first_at.setdefault(Position(at.x / extent, at.y / extent, at.floor), place)
    placed = {place: at for at, place in first_at.items()}
    if len(placed) < len(shared.positions):
        _place_the_rest(shared, placed, sides=12)
    return {place: placed[place] for place in shared.positions}


def _place_the_rest(shared: SharedMap, placed: dict[str, Position], sides: int) -> None:
    """Puts each beside a neighbour, on the side that has the most room."""
    neighbours: dict[str, list[str]] = {place: [] for place in shared.positions}
    for source, target in sorted(shared.links):
        neighbours[source].append(target)
        neighbours[target].append(source)
    known = [(placed[a], placed[b]) for a, b in shared.links if a in placed and b in placed]
    length = statistics.median([math.dist(a[:2], b[:2]) for a, b in known] or [0]) or 1.0
    ring = np.array([cmath.rect(length, math.tau * side / sides) for side in range(sides)])
    taken = np.array([complex(at.x, at.y) for at in placed.values()])
    loose = iter(shared.positions)
    last = next(iter(placed))
    queue = deque((place, other) for place in placed for other in neighbours[place])
    while len(placed) < len(shared.positions):
        anchor, place = queue.popleft() if queue else (last, next(loose))
        if place not in placed:
            options = complex(*placed[anchor][:2]) + ring
            best = options[abs(options[:, None] - taken).min(axis=1).argmax()]
            floor = (shared.positions[place] or placed[anchor]).floor
            placed[place] = Position(float(best.real), float(best.imag), floor)
            taken, last = np.append(taken, best), place
            queue.extend((place, other) for other in neighbours[place])


def _from_distances(shared: SharedMap) -> dict[str, Position]:
    """Makes distances on the page match the numbers of moves between places."""
    size = len(shared.positions)
    pivots = np.arange(size if size <= _STRESS_PLACES else _PIVOTS)
    hops = _hops(shared, pivots * size // len(pivots))
    # Symmetric places, such as two leaves of one, start together: a spiral pulls them apart.
    turns = np.arange(size) * _GOLDEN_ANGLE
    points = _classical_scaling(hops) + 0.3 * np.column_stack([np.cos(turns), np.sin(turns)])
    if 1 < size <= _STRESS_PLACES:
        points = _reduce_stress(points, hops)
    points = _level(points)
    return {
        place: Position(*xy) for place, xy in zip(shared.positions, points.tolist(), strict=True)
    }


def _hops(shared: SharedMap, pivots: NDArray[np.int_]) -> Matrix:
    """From each place to each pivot. Separate parts of a map lie a little apart."""
    from scipy.sparse import csgraph, lil_matrix

    index = {place: number for number, place in enumerate(shared.positions)}
    graph = lil_matrix((len(index), len(index)))
    for source, target in shared.links:
        graph[index[source], index[target]] = 1
    hops: Matrix = csgraph.dijkstra(graph.tocsr(), directed=False, indices=pivots).T
    return np.where(np.isinf(hops), hops[np.isfinite(hops)].max() / 2 + 2, hops)


def _classical_scaling(hops: Matrix) -> Matrix:
    """A first guess from the distances to some places: pivot MDS (Brandes and Pich, 2006)."""
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, strengths, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((len(hops), 2))
    points[:, : len(strengths)] = axes[:, :2] * np.sqrt(strengths[:2])
    return points * float(hops.max() / (np.ptp(points) or 1))


def _reduce_stress(points: Matrix, hops: Matrix) -> Matrix:
    """Stress majorisation (Gansner, Koren and North, 2004), with near pairs weighted most."""
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    # Adding a constant makes the Laplacian invertible, and keeps the centre at the origin.
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(hops))
    for _ in range(_STRESS_ROUNDS):
        flat = points[:, 0] + 1j * points[:, 1]
        push = weights * hops / np.maximum(abs(flat[:, None] - flat), 1e-9)
        points = inverse @ (push.sum(axis=1)[:, None] * points - push @ points)
    return points


def _level(points: Matrix) -> Matrix:
    """Turns the layout to its least height, which also sets a grid upright."""
    flat = points[:, 0] + 1j * points[:, 1]
    turned = flat * np.exp(1j * np.radians(np.arange(180)))[:, None]
    best = turned[np.ptp(turned.imag, axis=1).argmin()]
    return np.column_stack([best.real, best.imag])
