"""Missions from Python data and from networkx graphs. Both are checked as a spec file is."""

from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..model.mission import Mission
from .documents.fields import Field, Source
from .spec import read_spec
from .spec_robots import SpecRobots
from .text import StrPath

if TYPE_CHECKING:
    import networkx


def mission_from_data(data: Mapping[str, Any], *, folder: StrPath = ".") -> Mission:
    """The mission of a dict that is shaped like a spec. Files in it are relative to `folder`.

    Raises InputError for bad input, and LimitError for input past a size limit.
    """
    return read_spec(Field(data, Source("the mission data")), Path(folder), {})


def mission_from_graph(
    graph: "networkx.Graph[Any]",
    robots: Mapping[str, Hashable | Mapping[str, Any]],
    tasks: Mapping[str, str | Mapping[str, Any]],
    safety: str | None = None,
) -> Mission:
    """A mission on a Graph or DiGraph. `robots` maps names to start nodes, `tasks` to formulas.

    A robot may also be a dict of `start`, `finish` and `traits`, and a task one of `formula` and
    `robots`. Edges may have `cost`, `success` and `robots`, and nodes `labels`, `success`, `cost`
    and `pos`. A place is named `str(node)`, and a tuple's parts are joined by `_`. Raises
    InputError or LimitError.
    """
    import networkx

    whole = Field(graph, Source("the graph"))
    if not isinstance(graph, networkx.Graph) or graph.is_multigraph():
        raise whole.expected("a networkx Graph or DiGraph")
    if not isinstance(robots, Mapping):
        raise Field(robots, Source("robots")).expected("a dict of names and start nodes")
    names = _place_names(graph, whole)
    source = Source("the graph's mission")
    entries = [_robot(name, robot, names) for name, robot in robots.items()]
    data = {
        "map": _map(graph, names, SpecRobots(Field(entries, source, ("robots",)))),
        "robots": entries,
        "mission": {"tasks": tasks, "safety": safety},
    }
    return read_spec(Field(data, source), Path(), {})


def _robot(name: str, robot: object, names: dict[Any, str]) -> dict[str, object]:
    if not isinstance(robot, Mapping):
        return {"name": name, "start": _name(robot, names)}
    Field(robot, Source(f"robot {name!r}")).table("start", "finish", "traits")
    entry = {"name": name, **robot}
    for key in ("start", "finish"):
        nodes = robot.get(key)
        if isinstance(nodes, list | set):  # a tuple is one node
            entry[key] = [_name(node, names) for node in nodes]
        elif nodes is not None:
            entry[key] = _name(nodes, names)
    return entry


def _spelling(node: object) -> str:
    return "_".join(map(str, node)) if isinstance(node, tuple) else str(node)


def _name(node: object, names: dict[Any, str]) -> str:
    try:
        return names[node]  # equal nodes, such as 1 and 1.0, can be spelled differently
    except (KeyError, TypeError):
        return _spelling(node)


def _place_names(graph: "networkx.Graph[Any]", whole: Field) -> dict[Any, str]:
    nodes: dict[str, object] = {}
    for node in graph:
        name = _spelling(node)
        if nodes.setdefault(name, node) is not node:
            raise whole.error(
                f"the nodes {nodes[name]!r} and {node!r} would both be named {name!r}. Relabel one."
            )
    return {node: name for name, node in nodes.items()}


def _map(
    graph: "networkx.Graph[Any]", names: dict[Any, str], team: SpecRobots
) -> dict[str, object]:
    edges = []
    for source, target, attributes in graph.edges(data=True):
        edge = {"from": names[source], "to": names[target], "one_way": graph.is_directed()}
        # Checked here, where the message can name the edge's ends rather than its number.
        given = Field(attributes, Source(f"the edge from {source!r} to {target!r}"))
        for key, check in (("cost", Field.cost), ("success", Field.probability)):
            if given.key(key).given:
                edge[key] = check(given.key(key))
        edge["robots"] = given.key("robots").value
        team.chosen(given.key("robots"), "use this edge")
        edges.append(edge)
    labels: dict[str, list[str]] = {}
    for node, attributes in graph.nodes(data=True):
        listed = _listed(attributes.get("labels"))
        given = Field(
            [listed] if isinstance(listed, str) else listed, Source(f"node {node!r}"), ("labels",)
        )
        for label in given.entries():
            labels.setdefault(label.name(), []).append(names[node])
    table: dict[str, object] = {"places": list(names.values()), "edges": edges, "labels": labels}
    for key, attribute in (("success", "success"), ("cost", "cost"), ("positions", "pos")):
        values = ((node, known.get(attribute)) for node, known in graph.nodes(data=True))
        table[key] = {names[node]: _listed(value) for node, value in values if value is not None}
    return table


def _listed(value: object) -> object:
    """A set or a NumPy array as a list."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else value
