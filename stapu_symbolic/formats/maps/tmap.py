"""LCAS and STRANDS topological maps: named nodes, each with its pose and the edges that leave it.

A tmap2 file has the list of nodes under `nodes`, and an older tmap file is that list.
"""

from ...model.robot import Position
from ..documents.fields import Field
from .place_graph import PlaceGraph
from .restrictions import read_restrictions


def read_tmap(entries: Field) -> PlaceGraph:
    graph = PlaceGraph()
    nodes = [entry.key("node") for entry in entries.entries()]
    for node in nodes:
        name, point = node.key("name").name(), node.key("pose").key("position")
        if name in graph.places:
            raise node.key("name").error(f"two nodes are named {name!r}. Rename one.")
        graph.add_place(name, Position(point.key("x").number(), point.key("y").number()))
        graph.restrictions.places[name] = read_restrictions(node)
    speeds = set()
    for source, node in zip(graph.places, nodes, strict=True):
        for edge in node.key("edges").entries():
            target = edge.key("node").one_of(graph.places, "node")
            graph.add_move(source, target, graph.distance(source, target))
            arcs = graph.restrictions.moves.setdefault((source, target), [])
            arcs.append(read_restrictions(edge))
            speeds.add(str(edge.key("top_vel").value))
    if len(speeds) > 1:
        graph.note_unread_costs(["top_vel"])
    graph.note_frames(node.key("parent_frame").value for node in nodes)
    return graph
