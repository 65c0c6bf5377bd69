"""Recognises maps of aisles and grids, which a layout by distances would bend out of shape.

Aisles side by side are many moves apart, yet belong next to each other. On such a map, the numbers
of moves from two corners (0, 0) and (w, 0) are x + y and w - x + y, and so give x and y. The
corners are *landmarks* in the sense of Khuller, Raghavachari and Rosenfeld (1996).
"""

from itertools import combinations

import networkx as nx
import numpy as np

from .shared_maps import SharedMap

_CORNERS = 4
_DEPTH = 12  # a corner is sought this many moves into a corridor, from each of its ends


def lattice_points(shared: SharedMap) -> dict[str, complex] | None:
    """Points for all places but those in dead ends, with linked places at most 1 apart.

    None if no two landmarks give each place a point of its own.
    """
    graph: nx.Graph[str] = nx.Graph(sorted(shared.links))
    core = graph.copy()
    core.remove_nodes_from(place for place, depth in nx.core_number(graph).items() if depth < 2)
    if 2 * len(core) < len(shared.positions) or not nx.is_connected(core):
        return None
    places = list(core)
    corners = (nx.single_source_shortest_path_length(core, c) for c in _possible_corners(core))
    moves = [np.array([distances[place] for place in places]) for distances in corners]

    def area(pair: tuple[int, int]) -> int:
        left, right = moves[pair[0]], moves[pair[1]]
        return int((np.ptp(left - right) + 2) * (np.ptp(left + right) + 2))

    for first, second in sorted(combinations(range(len(moves)), 2), key=area):
        left, right = moves[first], moves[second]
        if np.diff(np.sort(left * len(places) + right)).all():
            points = ((left - right) + 1j * (left + right)) / 2
            if np.ptp(points.imag) > 1.5 * np.ptp(points.real):
                points = points.imag + 1j * points.real  # screens are wide
            return dict(zip(places, points.tolist(), strict=True))
    return None


def _possible_corners(core: "nx.Graph[str]") -> list[str]:
    """A corridor that bends round a corner is longer than those that run straight beside it."""
    junctions = [place for place, degree in core.degree if degree > 2]
    if not junctions:
        return []
    corridors = nx.connected_components(nx.restricted_view(core, junctions, []))
    longest = sorted(map(sorted, corridors), key=lambda places: (-len(places), places))[:_CORNERS]
    near = nx.multi_source_dijkstra_path_length(core, set(junctions), cutoff=_DEPTH)
    return [place for corridor in longest for place in corridor if place in near]
