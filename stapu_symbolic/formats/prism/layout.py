"""The layout of the paper's authors: one PRISM model for each robot, and a property file."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ...model.mission import Mission
from ..text import read_text
from .constants import constant_terms
from .grouping import first_unbracketed, grouping_notes
from .program import build_program
from .properties import chosen_reward, read_goals
from .property_file import read_property
from .robots import ModelFiles, build_robots

_PARTIAL = (
    'partial(...) is read as "complete every task": a run that does only some of them counts as '
    "a loss."
)


def read_layout(
    paths: Sequence[Path], props: Path, constants: Mapping[str, object], pick: str | int | None
) -> Mission:
    """Raises InputError or LimitError."""
    files = ModelFiles()
    models = [files.read(path) for path in paths]
    stated = read_property(read_text(props, comment="//"), str(props), pick)
    reward = chosen_reward(stated)
    values = constant_terms(constants, [*models, stated.declarations])
    built = {
        path: build_program(files.read(path), values, reward, [stated.declarations])
        for path in dict.fromkeys(paths)
    }
    goals = read_goals(stated, built.values())
    programs = {name: built[path] for name, path in _named(paths).items()}
    formulas = [task.formula for task in goals.tasks]
    robots, notes = build_robots(programs, goals.atoms, formulas, goals.safety)
    declared = stated.declarations
    used = [stated.queries, declared.constants, declared.formulas, *goals.atoms.values()]
    notes += grouping_notes(first_unbracketed(used), str(props))
    if stated.is_partial:
        notes.insert(0, _PARTIAL)
    return Mission(tuple(robots), goals.tasks, goals.safety, tuple(notes))


def _named(paths: Sequence[Path]) -> dict[str, Path]:
    """Robots are named after their files, and numbered where that is not enough."""
    named: dict[str, Path] = {}
    for path in paths:
        name, number = path.stem, 1
        while name in named:
            number += 1
            name = f"{path.stem}_{number}"
        named[name] = path
    return named
