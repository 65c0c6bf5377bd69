"""The plain-text `.tmap` files of STRANDS, which look like YAML and are not.

Each heading has its values on the lines below it. After `node:` comes the name, after `waypoint:`
the pose as `x,y,z,...`, after `edges:` a line `target, action` for each edge, and after `vertices:`
the node's outline.
"""

from dataclasses import dataclass, field

from ...model.robot import Position
from ..documents.fields import Field, Source
from .place_graph import PlaceGraph

_HEADINGS = ("node:", "waypoint:", "edges:", "vertices:")


@dataclass
class _TextNode:
    """The lines of one node. Each is a `Field`, so that a fault names its line."""

    start: Field
    lines: dict[str, list[Field]] = field(default_factory=dict)  # by heading

    def only(self, heading: str) -> Field:
        lines = self.lines.get(heading, [])
        if len(lines) != 1:
            raise self.start.error(
                f"this node needs one line under `{heading}`, and has {len(lines)}. Correct it."
            )
        return lines[0]


def read_tmap_text(text: str, file: str) -> PlaceGraph:
    graph = PlaceGraph()
    nodes = _nodes(text, file)
    for node in nodes:
        name, pose = node.only("node:"), node.only("waypoint:")
        if name.name() in graph.places:
            raise name.error(f"two nodes are named {name.name()!r}. Rename one.")
        numbers = [part.number() for part in _split(pose)]
        if len(numbers) not in (2, 3, 7):
            raise pose.expected("a pose, as x,y,z and a quaternion")
        graph.add_place(name.name(), Position(numbers[0], numbers[1]))
    for source, node in zip(graph.places, nodes, strict=True):
        for edge in node.lines.get("edges:", []):
            target = _split(edge)[0].one_of(graph.places, "node")
            graph.add_move(source, target, graph.distance(source, target))
    return graph


def _nodes(text: str, file: str) -> list[_TextNode]:
    nodes: list[_TextNode] = []
    heading = ""
    for number, written in enumerate(map(str.strip, text.split("\n")), 1):
        if not written or written.startswith("#"):
            continue
        line = Field(written, Source(f"{file}, line {number}", untyped=True))
        if written == "node:":
            nodes.append(_TextNode(line))
        if not nodes or (written.endswith(":") and written not in _HEADINGS):
            raise line.expected(f"one of the headings {', '.join(_HEADINGS)} on a line of its own")
        if written in _HEADINGS:
            heading = written
        else:
            nodes[-1].lines.setdefault(heading, []).append(line)
    return nodes


def _split(line: Field) -> list[Field]:
    return [line._replace(value=part.strip()) for part in line.text().split(",")]
