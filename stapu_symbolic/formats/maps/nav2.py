"""Nav2 route graphs in GeoJSON: points are nodes, and lines are one-way edges."""

from ...model.robot import Position
from ..documents.fields import Field
from .place_graph import PlaceGraph

_EDGES = ("LineString", "MultiLineString")
_SHAPES = ("Point", *_EDGES, "MultiPoint", "Polygon", "MultiPolygon", "GeometryCollection")
_SCORED = ("penalty", "speed_limit", "abs_speed_limit", "abs_time_taken", "class")


def read_nav2(document: Field) -> PlaceGraph:
    graph = PlaceGraph()
    nodes, edges = [], []
    for feature in document.key("features").entries():
        shape = feature.key("geometry").key("type").value
        properties = feature.key("properties")
        if shape == "Point":
            _add_node(graph, properties.key("id"), feature.key("geometry").key("coordinates"))
            nodes.append(properties)
        elif shape in _EDGES or properties.key("startid").given:
            edges.append(properties)
        elif shape is not None:  # a misspelt `Point` must not vanish with the other shapes
            feature.key("geometry").key("type").one_of(_SHAPES, "geometry")
    _add_edges(graph, edges)
    graph.note_unread_costs(key for owner in nodes + edges for key in _scored(owner))
    graph.note_frames(node.key("frame").value for node in nodes)
    return graph


def _add_edges(graph: PlaceGraph, edges: list[Field]) -> None:
    """As in Nav2's router, a cost counts only if `overridable` is false, which is not the default.

    Nav2's saver writes a cost of 0 where there is none.
    """
    overridden = 0
    for edge in edges:  # their own ids are of no use here, and real files repeat them
        source, target = _node(graph, edge.key("startid")), _node(graph, edge.key("endid"))
        cost, overridable = edge.key("cost"), edge.key("overridable")
        if cost.given and overridable.given and not overridable.flag():
            graph.add_move(source, target, cost.cost())
        else:
            graph.add_move(source, target, graph.distance(source, target))
            overridden += cost.given and cost.number() != 0
    if overridden:
        graph.notes.append(
            f'as in Nav2, an edge\'s `cost` counts only with `"overridable": false`. So the length '
            f"takes its place on {overridden} of {len(edges)} edges."
        )


def _scored(properties: Field) -> list[str]:
    """What Nav2's scorers would weigh, and the operations that a robot stops for."""
    metadata = properties.key("metadata")
    keys = [key for key in _SCORED if metadata.is_table and metadata.key(key).value]
    return [*keys, "operations"] if properties.key("operations").value else keys


def _add_node(graph: PlaceGraph, number: Field, coordinates: Field) -> None:
    place = f"v{number.integer()}"
    if place in graph.places:
        raise number.error(f"two nodes have the id {number.integer()}. Give each its own.")
    point = coordinates.entries()
    if len(point) < 2:
        raise coordinates.expected("[x, y]")
    graph.add_place(place, Position(point[0].number(), point[1].number()))


def _node(graph: PlaceGraph, number: Field) -> str:
    place = f"v{number.integer()}"
    if place not in graph.places:
        raise number.error(f"no node has the id {number.integer()}. Add it, or remove the edge.")
    return place
