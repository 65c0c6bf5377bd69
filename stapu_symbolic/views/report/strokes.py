"""SVG paths for links and routes, and how each robot looks. `templates/map.js` redraws routes."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from .canvas import Canvas, Sizes
from .rendering import xy

ARROW_GAP = 64  # along a route of short moves
# Dark enough to carry white digits. Dashes and numbers tell robots apart without the colours.
_COLOURS = (
    *("#0067a5", "#c84e00", "#007f5f", "#b5338a", "#5b3fb0", "#7a5c00", "#6d1238", "#0891a8"),
    *("#c2182b", "#5a8f00", "#1f3a93", "#d1608a", "#8a3b12", "#3f7fe0", "#9b4dd6", "#4d6b62"),
)
_DASHES = ("none", "12 4", "18 3 3 3", "6 4", "24 5", "10 3 3 3 3 3", "3 3")
_ROOM_FOR_DASHES = 56  # on shorter moves they would be mere noise


class Look(NamedTuple):
    colour: str
    dashes: str


class RoutePaths(NamedTuple):
    line: str
    arrows: str


def look(robot: int, sizes: Sizes) -> Look:
    dashes = _DASHES[robot % len(_DASHES)] if sizes.spacing >= _ROOM_FOR_DASHES else "none"
    return Look(_COLOURS[robot % len(_COLOURS)], dashes)


def link_paths(canvas: Canvas) -> dict[str, str]:
    """A path for each kind of link, and one with arrows for the one-way links."""
    paths: dict[str, list[str]] = {"level": [], "reserved": [], "between_floors": [], "one_way": []}
    links = set(canvas.links)
    for source, target in canvas.links:
        start, end = canvas.spots[source], canvas.spots[target]
        one_way = (target, source) not in links
        if one_way or source < target:
            kind = "level"
            if start.panel != end.panel:
                kind = "between_floors"
            elif not canvas.reserved_links.isdisjoint([(source, target), (target, source)]):
                kind = "reserved"
            paths[kind].append(f"M{xy(start.at)}L{xy(end.at)}")
        if one_way and abs(end.at - start.at) > 12:
            paths["one_way"].append(_arrow(start.at, end.at, 0.65, 3.5))
    return {kind: "".join(pieces) for kind, pieces in paths.items()}


def route_paths(canvas: Canvas, routes: list[list[int]]) -> list[RoutePaths]:
    """Routes are lists of spots. Robots keep to the right, each in a lane of its own."""
    lanes, sizes = Counter[tuple[int, int]](), canvas.sizes
    drawn = []
    for route in routes:
        line, arrows, unmarked = [], [], ARROW_GAP / 2
        for leg in dict.fromkeys(pairwise(route)):
            start, end = (canvas.spots[spot].at for spot in leg)
            if start == end:
                continue
            lane = lanes[leg] % sizes.lanes
            aside = (end - start) / abs(end - start) * 1j * sizes.lane * (lane + 0.55)
            line.append(f"M{xy(start + aside)}L{xy(end + aside)}")
            unmarked += int(abs(end - start) + 0.01)  # whole, for the script to agree
            if unmarked >= ARROW_GAP:
                along = 0.6 - lane % 3 * 0.12
                arrows.append(_arrow(start + aside, end + aside, along, sizes.arrow))
                unmarked = 0
            lanes[leg] += 1
        drawn.append(RoutePaths("".join(line), "".join(arrows)))
    return drawn


def token_points(canvas: Canvas, spots: list[int | None]) -> list[complex | None]:
    """Robots in one place stand side by side."""
    crowd, before = Counter(spots), Counter[int | None]()
    points = []
    for spot in spots:
        aside = (2 * before[spot] - crowd[spot] + 1) * canvas.sizes.token
        points.append(None if spot is None else canvas.spots[spot].at + aside)
        before[spot] += 1
    return points


def _arrow(start: complex, end: complex, along: float, size: float) -> str:
    centre, ahead = start + (end - start) * along, (end - start) / abs(end - start) * size
    left, right = centre + ahead * (-1 + 0.9j), centre + ahead * (-1 - 0.9j)
    return f"M{xy(centre + ahead)}L{xy(left)}L{xy(right)}Z"
