"""Open-RMF navigation graphs: levels of vertices and one-way lanes, joined by lifts."""

from collections import defaultdict
from itertools import pairwise

from ...model.robot import Position
from ..documents.fields import Field
from ..text import some
from .place_graph import PlaceGraph

_ROLES = ("charger", "parking_spot", "holding_point")  # a vertex has them as `is_charger: true`
_DELAYS = ("door_name", "dock_name", "speed_limit", "mutex")


def read_open_rmf(document: Field) -> PlaceGraph:
    graph = PlaceGraph()
    stops: dict[str, list[str]] = defaultdict(list)  # by lift
    delays: set[str] = set()
    for floor, level in document.key("levels").items():
        if level.key("drawing").given or level.key("walls").given:
            raise level.error(
                "this is a traffic editor's building file, in pixels. Name one of the nav graphs "
                "that `building_map_generator nav` makes from it."
            )
        places = []
        for index, vertex in enumerate(level.key("vertices").entries()):
            x, y, options = _triple(vertex, "[x, y, {name: ...}]")
            place = _text(options.key("name")) or f"{floor}_{index}"
            if place in graph.places:
                raise vertex.error(f"two vertices are named {place!r}. Rename one.")
            graph.add_place(place, Position(x.number(), y.number(), floor))
            places.append(place)
            delays.update(_delays(options))
            for role in _ROLES:
                if options.key(f"is_{role}").is_true:
                    graph.labels.setdefault(role, []).append(place)
            if lift := _text(options.key("lift")):
                stops[lift].append(place)
        for lane in level.key("lanes").entries():
            start, end, options = _triple(lane, "[from, to, {...}]")
            delays.update(_delays(options))
            source, target = _vertex(start, places), _vertex(end, places)
            graph.add_move(source, target, graph.distance(source, target))
    if lonely := [lift for lift, cabins in stops.items() if len(cabins) == 1]:
        graph.notes.append(f"a lift with only one vertex leads nowhere: {some(lonely)}.")
    for cabins in stops.values():
        for lower, upper in pairwise(cabins):  # in the order of the file, as Open-RMF joins them
            graph.add_move(lower, upper, graph.distance(lower, upper))
            graph.add_move(upper, lower, graph.distance(lower, upper))
            delays.add("lift")
    graph.note_unread_costs(delays)
    return graph


def _delays(options: Field) -> list[str]:
    """The traffic editor writes an empty name, or a limit of 0, for none."""
    given = dict(options.items()) if options.is_table else {}
    return [key for key in _DELAYS if key in given and str(given[key].value or "").strip("0.")]


def _triple(entry: Field, shape: str) -> list[Field]:
    parts = entry.entries()
    if len(parts) not in (2, 3):
        raise entry.expected(shape)
    return [*parts, entry._replace(value=None)][:3]


def _text(option: Field) -> str:
    return option.text().strip() if option.given else ""


def _vertex(number: Field, places: list[str]) -> str:
    index = number.integer()
    if not 0 <= index < len(places):
        raise number.error(
            f"the lane names vertex {index}, but this level has {len(places)} vertices, numbered "
            "from 0. Add the vertex, or remove the lane."
        )
    return places[index]
