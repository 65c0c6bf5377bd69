"""Where things are in the picture: a panel for each floor of each map, and a spot for each place.

Points are complex numbers, in pixels, with y growing downwards.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...model.mission import Mission
from ...model.robot import Position
from .features import Features, find_features
from .fitting import MOST_SPACING, SHARED_ROOM, WHOLE_ROOM, extent_of, fit
from .layout import lay_out
from .risk_scale import RiskScale
from .shared_maps import find_maps
from .tags import MOST_TAGS, tag_text, tag_width
from .task_places import Role

_ROW_WIDTH = 1100
_MARGIN = 112 + 84j  # of a panel, both sides together, for the labels of its outer places
_HEADING = 20  # above that, for its title
_FEW_TAGS = 16  # so few find room on any map


@dataclass(frozen=True)
class PlaceMark:
    """A *spot*: one place in one panel."""

    name: str
    at: complex
    panel: int
    risk: float
    hazard: bool
    restricted: bool
    finish: bool
    tasks: dict[Role, list[int]]


@dataclass(frozen=True)
class Panel:
    title: str
    corner: complex
    size: complex


class Sizes(NamedTuple):
    """In pixels. The closer the places, the finer everything is drawn."""

    spacing: float  # between neighbouring places
    place: float  # this and the next three are radii
    mark: float
    token: float
    arrow: float
    line: float  # the width of a route
    lane: float
    lanes: int  # how many fit beside a link


@dataclass
class Canvas:
    size: complex = 0
    spacing: float = MOST_SPACING
    panels: list[Panel] = field(default_factory=list)
    spots: list[PlaceMark] = field(default_factory=list)
    links: list[tuple[int, int]] = field(default_factory=list)  # directed, between spots
    reserved_links: set[tuple[int, int]] = field(default_factory=set)  # for some robots only
    risky_links: dict[tuple[int, int], float] = field(default_factory=dict)
    spots_of: dict[int, list[int]] = field(default_factory=dict)  # by robot, then by state

    @cached_property
    def sizes(self) -> Sizes:
        roomy = min(max((self.spacing - 16) / 48, 0), 1)

        def between(least: float, most: float) -> float:
            return round(least + (most - least) * roomy, 1)

        line, lane = between(2, 3), between(2.8, 4.6)
        lanes = max(int(self.spacing / 2 / lane), 2)
        radii = between(1.2, 4.5), between(4.2, 8), between(9, 12), between(3.4, 5.5)
        return Sizes(self.spacing, *radii, line, lane, lanes)

    @cached_property
    def risk_scale(self) -> RiskScale:
        return RiskScale([*(s.risk for s in self.spots if s.risk), *self.risky_links.values()])


def make_canvas(mission: Mission) -> Canvas:
    canvas = Canvas()
    maps = find_maps(mission)
    layouts = [lay_out(shared) for shared in maps]
    floors = [_floors(layout.positions) for layout in layouts]
    room = WHOLE_ROOM if sum(map(len, floors)) == 1 else SHARED_ROOM
    for shared, layout, its_floors in zip(maps, layouts, floors, strict=True):
        features = find_features(mission, shared)
        first, tags = len(canvas.spots), _tag_room(mission, features)
        team = ", ".join(mission.robots[robot].name for robot in shared.robots)
        for floor, places in its_floors.items():
            upright = [complex(at.x, -at.y) for at in places.values()]
            fitted = fit(upright, room, tags, is_lattice=layout.is_lattice)
            title = [f"Map of {team}"] * (len(maps) > 1) + [f"Floor {floor}"] * bool(floor)
            title += ["Turned to fit: y points left"] * fitted.turned
            points = dict(zip(places, fitted.points, strict=True))
            _add_panel(canvas, " · ".join(title), points, features)
            canvas.spacing = min(canvas.spacing, fitted.spacing)
        numbers = {spot.name: n for n, spot in enumerate(canvas.spots[first:], first)}
        canvas.links += sorted((numbers[a], numbers[b]) for a, b in shared.links)
        reserved = shared.links - shared.common_links
        canvas.reserved_links |= {(numbers[a], numbers[b]) for a, b in reserved}
        for (source, target), risk in features.risky_links.items():
            canvas.risky_links[numbers[source], numbers[target]] = risk
        for robot in shared.robots:
            places_of_states = shared.places[mission.robots[robot].model]
            canvas.spots_of[robot] = [numbers[place] for place in places_of_states]
    return canvas


def _floors(positions: dict[str, Position]) -> dict[str, dict[str, Position]]:
    floors: dict[str, dict[str, Position]] = defaultdict(dict)
    for place, position in positions.items():
        floors[position.floor][place] = position
    return floors


def _tag_room(mission: Mission, features: Features) -> float:
    """The width of a long but not unusual tag, if the tags are so many as to need room; else 0."""
    marks = [mark for roles in features.tasks.values() for mark in roles.items()]
    if not _FEW_TAGS < len(marks) <= MOST_TAGS:
        return 0
    return sorted(tag_width(tag_text(mission, *mark)) for mark in marks)[len(marks) * 3 // 4]


def _add_panel(canvas: Canvas, title: str, points: dict[str, complex], features: Features) -> None:
    extent = extent_of(list(points.values()))
    heading = _HEADING * 1j * bool(title)
    size = extent + _MARGIN + heading
    size = complex(max(size.real, 260), size.imag)
    corner = _next_corner(canvas, size)
    for place, point in points.items():
        at = corner + (size + heading - extent) / 2 + point
        spot = PlaceMark(
            name=place,
            at=complex(round(at.real, 1), round(at.imag, 1)),
            panel=len(canvas.panels),
            risk=features.failure_points.get(place, 0.0),
            hazard=place in features.hazards,
            restricted=place in features.restricted,
            finish=place in features.finishes,
            tasks=features.tasks.get(place, {}),
        )
        canvas.spots.append(spot)
    canvas.panels.append(Panel(title, corner, size))
    far = corner + size
    canvas.size = complex(max(canvas.size.real, far.real), max(canvas.size.imag, far.imag))


def _next_corner(canvas: Canvas, size: complex) -> complex:
    """Panels fill rows, as words fill lines."""
    if canvas.panels:
        last = canvas.panels[-1]
        beside = last.corner + last.size.real
        if beside.real + size.real <= max(_ROW_WIDTH, canvas.size.real):
            return beside
    return complex(0, canvas.size.imag)
