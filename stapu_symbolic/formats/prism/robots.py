"""PRISM models as a team of robots."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ...logic.formula import Formula
from ...model.robot import Robot, RobotModel
from ..separate_draws import separate_draw_notes
from ..text import read_text
from .aims import Aims
from .atoms import Atom, resolve_atoms
from .parser import parse_model
from .program import Program
from .robot_model import build_model
from .syntax import Declarations

_COORDINATES = {"x", "y", "z", "row", "col", "column"}


class ModelFiles:
    """Parses each text once, however many robots and files have it."""

    def __init__(self) -> None:
        self._parsed: dict[Path, Declarations] = {}
        self._by_text: dict[str, Declarations] = {}

    def read(self, path: Path) -> Declarations:
        if path not in self._parsed:
            text = read_text(path, comment="//")
            if text not in self._by_text:
                self._by_text[text] = parse_model(text, str(path))
            self._parsed[path] = replace(self._by_text[text], file=str(path))
        return self._parsed[path]


def build_robots(
    programs: Mapping[str, Program],
    atoms: Mapping[str, Atom],
    tasks: Sequence[Formula],
    safety: Formula | None,
) -> tuple[list[Robot], list[str]]:
    """The robots, from their programs by name, and notes. The `atoms` become labels.

    Robots that differ only in their initial states share one model.
    Raises InputError or LimitError.
    """
    resolved, notes = resolve_atoms(list(programs.values()), atoms)
    aims = Aims(tasks, safety)
    alike: dict[object, list[str]] = {}
    readable = dict(zip(programs, resolved, strict=True))
    for name, program in programs.items():
        alike.setdefault((program, readable[name]), []).append(name)
    models: dict[str, RobotModel] = {}
    for names in alike.values():
        model, remarks = build_model([programs[name] for name in names], readable[names[0]], aims)
        models |= dict.fromkeys(names, model)
        notes += [*programs[names[0]].notes, *remarks]
    robots = [
        Robot(name, models[name], models[name].index[program.describe(program.initial)])
        for name, program in programs.items()
    ]
    independence = _separate_copies(list(programs.values())) or separate_draw_notes(robots)
    return robots, [*independence, *dict.fromkeys(notes)]


def _separate_copies(programs: Sequence[Program]) -> list[str]:
    variables = [[variable.name for variable in program.variables] for program in programs]
    richer = [names for names in variables if len(names) > 1 and not _COORDINATES.issuperset(names)]
    if len(richer) < 2:
        return []
    names = list(dict.fromkeys(name for listed in richer for name in listed))
    listed = ", ".join(names[:8]) + (", ..." if len(names) > 8 else "")
    return [
        f"each robot has its own copy of its model's variables ({listed}): what one robot changes "
        "or finds out, the others do not see."
    ]
