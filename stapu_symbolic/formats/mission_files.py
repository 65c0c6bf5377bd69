"""Loads a mission from a spec file, or from PRISM models and a property file."""

from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError
from ..model.mission import Mission
from .collector import collector_paused
from .documents.toml_document import parse_toml
from .maps.map_files import MAP_EXTENSIONS
from .spec import read_spec
from .text import StrPath, read_text

_MODELS = (".prism", ".nm", ".pm")
_PROPERTIES = (".prop", ".props", ".pctl")


def load_mission(
    path: StrPath,
    *more_paths: StrPath,
    props: StrPath | None = None,
    constants: Mapping[str, bool | int | float | str] | None = None,
    property: str | int | None = None,
) -> Mission:
    """Reads one spec file or, with the property file `props`, one PRISM model for each robot.

    `constants` gives values to the models' open constants. `property` picks one of several in
    `props`, by name or by number from 1. Raises InputError for bad input, and LimitError for input
    past a size limit.
    """
    paths = [Path(each) for each in (path, *more_paths)]
    for each in paths:
        _check_role(each, props)
    if props is not None:
        from .prism.layout import read_layout  # most specs can do without the PRISM reader

        with collector_paused():
            return read_layout(paths, Path(props), constants or {}, property)
    if more_paths:
        raise InputError(
            f"got {len(paths)} files. Name one spec file, or PRISM models with --props FILE."
        )
    if property is not None:
        raise InputError("--property picks from a property file. Name that with --props FILE.")
    with collector_paused():
        spec = parse_toml(read_text(path, comment="#"), str(path))
        return read_spec(spec, paths[0].parent, constants or {})


def _check_role(path: Path, props: StrPath | None) -> None:
    extension = path.suffix.lower()
    if extension in _PROPERTIES:
        raise InputError(f"{path} is a property file. Name it with --props, after the models.")
    if extension in _MODELS and props is None:
        raise InputError(f"{path} is a PRISM model. Name the mission too, with --props FILE.")
    if extension == ".toml" and props is not None:
        raise InputError(f"{path} is a spec, which states its own mission. Leave --props out.")
    if extension in MAP_EXTENSIONS:
        policy = " If it is a saved policy, `stapu plan --resume` extends it."
        raise InputError(
            f"{path} is not a spec, which is a TOML file. If it is a map, name it in a spec, as "
            f'`file = "{path.name}"` under [map].{policy * (extension == ".json")}'
        )
