"""Scales the points of one panel to pixels: to fill its room, and further if they are crowded."""

from typing import NamedTuple

import numpy as np

WHOLE_ROOM, SHARED_ROOM = 860 + 560j, 420 + 380j  # for one panel alone, and for one of several
_LEAST_SPACING, MOST_SPACING = 16, 130  # between neighbouring places
_CROWDED = 30  # a tall map with less spacing is turned, since screens are wide
_LONGEST_SIDE, _LONGEST_FOR_TAGS = 12_000, 1300
_BESIDE_A_TAG = 30 + 34j  # in a lattice: the rest of a column's width, and a row's height
_MOST_STRETCH = 2


class Fitted(NamedTuple):
    points: list[complex]  # with 0 as the least x and y
    spacing: float  # how far a crowded point is from its nearest neighbour
    turned: bool = False


def fit(points: list[complex], room: complex, tag_width: float, *, is_lattice: bool) -> Fitted:
    """With a `tag_width` above 0, the places are spread so that such tags fit between them."""
    if is_lattice:
        return _stretched(points, room, tag_width)
    upright = _scaled(points, room, tag_width)
    extent = extent_of(upright.points)
    is_crowded = upright.spacing < _CROWDED or extent.imag > 1.5 * room.imag
    if room == WHOLE_ROOM and is_crowded and extent.imag > 1.5 * extent.real:
        return _scaled([point * -1j for point in points], room, tag_width)._replace(turned=True)
    return upright


def extent_of(points: list[complex]) -> complex:
    return complex(max(point.real for point in points), max(point.imag for point in points))


def _scaled(points: list[complex], room: complex, tag_width: float) -> Fitted:
    """Keeps the proportions."""
    from scipy.spatial import KDTree

    table = np.array([(point.real, point.imag) for point in points])
    table -= table.min(axis=0)
    if not table.any():
        return Fitted([0j] * len(points), MOST_SPACING)
    table /= table.max()
    spacing = max(float(np.quantile(KDTree(table).query(table, k=2)[0][:, 1], 0.25)), 1e-9)
    filling = 1 / float((table.max(axis=0) / (room.real, room.imag)).max())
    for_tags = min((tag_width + 6) / spacing, _LONGEST_FOR_TAGS)
    scale = max(filling, for_tags, _LEAST_SPACING / spacing)
    scale = min(scale, MOST_SPACING / spacing, _LONGEST_SIDE)
    return Fitted([complex(x, y) * scale for x, y in table.tolist()], spacing * scale)


def _stretched(points: list[complex], room: complex, tag_width: float) -> Fitted:
    """Gives the columns and the rows each a spacing of their own."""
    corner = complex(min(point.real for point in points), min(point.imag for point in points))
    points = [point - corner for point in points]
    extent = extent_of(points)
    column = min(room.real / (extent.real or 1), MOST_SPACING)
    row = min(room.imag / (extent.imag or 1), MOST_SPACING)
    column, row = min(column, _MOST_STRETCH * row), min(row, _MOST_STRETCH * column)
    least = _BESIDE_A_TAG + tag_width if tag_width else _LEAST_SPACING * (1 + 1j)
    column, row = max(column, least.real), max(row, least.imag)
    return Fitted([complex(at.real * column, at.imag * row) for at in points], min(column, row))
