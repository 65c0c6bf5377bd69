"""Picks the reader of a map file by its content, as real files have all sorts of extensions."""

import re
from collections.abc import Callable
from pathlib import Path

from ...errors import InputError
from ..documents.fields import Field
from ..documents.json_document import parse_json
from ..text import read_text
from .moving_ai import read_moving_ai
from .nav2 import read_nav2
from .open_rmf import read_open_rmf
from .patrolling_sim import read_patrolling_sim
from .place_graph import PlaceGraph
from .tmap import read_tmap
from .tmap_text import read_tmap_text

Reader = Callable[[str, str], PlaceGraph]  # of the text and the file's name


def read_map(path: Path) -> PlaceGraph:
    """Raises InputError or LimitError."""
    text = read_text(path, comment="#")
    readers = (reader for sign, reader in _BY_CONTENT if re.search(sign, text))
    reader = next(readers, _BY_EXTENSION.get(path.suffix.lower()))
    if reader is None:
        raise InputError(
            f"{path} is in no known map format. Name a Nav2 route graph, an Open-RMF nav graph, a "
            "tmap or tmap2 file, a Patrolling Sim graph or a MovingAI grid."
        )
    graph = reader(text, str(path))
    if not graph.places:
        raise InputError(f"{path} has no places. Check that it is the right file.")
    return graph


def _read_json(text: str, file: str) -> PlaceGraph:
    return _read_document(parse_json(text, file))


def _read_yaml(text: str, file: str) -> PlaceGraph:
    from ..documents.yaml_document import parse_yaml  # PyYAML is slow to import

    return _read_document(parse_yaml(text, file))


def _read_bracketed(text: str, file: str) -> PlaceGraph:
    """JSON, or YAML in brackets. The extension says whose fault to report."""
    if file.lower().endswith((".yaml", ".yml", ".tmap2")):
        return _read_yaml(text, file)
    try:
        document = parse_json(text, file)
    except InputError:
        if file.lower().endswith("json"):
            raise
        return _read_yaml(text, file)
    return _read_document(document)


def _read_document(document: Field) -> PlaceGraph:
    if isinstance(document.value, list):
        return read_tmap(document)
    keys = dict(document.items()) if document.is_table else {}
    if "levels" in keys:
        return read_open_rmf(document)
    if "features" in keys:
        return read_nav2(document)
    if "nodes" in keys:
        return read_tmap(keys["nodes"])
    if "image" in keys:
        raise document.error(
            "this describes an occupancy image, which has no places. Name a graph that was drawn "
            "on it, such as a Nav2 route graph."
        )
    raise document.error(
        "this is no known kind of map. At the top, a tmap2 map has `nodes`, an Open-RMF nav graph "
        "`levels`, a Nav2 route graph `features`, and an older tmap a list of nodes."
    )


_BY_CONTENT: tuple[tuple[str, Reader], ...] = (
    (r"\A\s*[{\[]", _read_bracketed),
    (r"(?i)\A\s*(type|height|width)[ \t]+\w", read_moving_ai),
    (r"\A\s*[0-9]+\s+[0-9]", read_patrolling_sim),
    (r"\A\s*node:", read_tmap_text),
    (r"(?m)^[ \t]*(nodes|levels|features|image|-[ \t]+\w+):", _read_yaml),
)
# For a file that is too damaged to show its format, so that the message is that format's.
_BY_EXTENSION: dict[str, Reader] = {
    ".graph": read_patrolling_sim,
    ".map": read_moving_ai,
    **dict.fromkeys((".geojson", ".json"), _read_json),
    **dict.fromkeys((".yaml", ".yml", ".tmap2", ".tmap", ".tpl", ".tplg"), _read_yaml),
}
MAP_EXTENSIONS = tuple(_BY_EXTENSION)
