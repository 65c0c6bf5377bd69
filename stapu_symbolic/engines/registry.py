"""The engines by name. None is imported before it is used, so the names are cheap to list."""

import importlib
from typing import TYPE_CHECKING

from ..errors import InputError, did_you_mean

if TYPE_CHECKING:
    from .contract import Engine

# The engine `name` is the class given here, in the module `engines/name/engine.py`.
ENGINES = {
    "auto": "AutoEngine",
    "levels": "LevelsEngine",
    "mtbdd": "MtbddEngine",
    "explicit": "ExplicitEngine",
    "monolithic": "MonolithicEngine",
    "frontier": "FrontierEngine",
    "search": "SearchEngine",
}


def engine_type(name: str) -> "type[Engine]":
    """Raises InputError if there is no such engine."""
    if not isinstance(name, str) or name not in ENGINES:
        raise InputError(f"unknown engine {name!r}.{did_you_mean(str(name), ENGINES)}")
    module = importlib.import_module(f".{name}.engine", __package__)
    engine: type[Engine] = getattr(module, ENGINES[name])
    return engine
