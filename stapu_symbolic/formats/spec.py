"""A spec, from a TOML file or from Python data, to a `Mission`."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..logic.dfa import safety_dfa
from ..logic.formula import Formula
from ..logic.hints import atom_hint
from ..logic.parser import parse_formula
from ..model.mission import Mission, Task
from ..model.robot import Robot
from .documents.fields import Field
from .separate_draws import separate_draw_notes
from .site_map import SiteMap
from .spec_map import read_spec_map
from .spec_robots import SpecRobots, with_finish

if TYPE_CHECKING:
    from .spec_models import SpecModels

_MAIN_MAP = ""  # the key of [map] among the named maps


def read_spec(spec: Field, folder: Path, constants: Mapping[str, object]) -> Mission:
    """Files that the spec names are relative to `folder`. Raises InputError or LimitError."""
    spec.table("map", "maps", "robots", "mission")
    goals = spec.key("mission").table("safety", "tasks")
    team = SpecRobots(spec.key("robots"))
    tables = {_MAIN_MAP: spec.key("map")} | dict(spec.key("maps").items())
    maps = {
        name: read_spec_map(table, folder, team) for name, table in tables.items() if table.given
    }
    modelled = {name: entry for name, entry in team.entries.items() if entry.key("model").given}
    models = _models(modelled, folder, constants)
    declared = set(models.labels if models else ()).union(*(site.atoms for site in maps.values()))
    for site in maps.values():
        site.adopt_file_labels(declared | (models.names if models else set()))
    atoms = declared.union(*(site.labels for site in maps.values()))
    robots = _robots_on_maps(team, maps)
    tasks = _tasks(goals.key("tasks"), atoms, models, team)
    safety = None
    if goals.key("safety").given:
        safety = _formula(goals.key("safety"), atoms, models)
        with goals.key("safety").blamed():
            safety_dfa(safety)
    notes = [note for site in maps.values() for note in site.notes]
    notes += separate_draw_notes(robots.values())
    if models:
        built, remarks = models.robots([task.formula for task in tasks], safety)
        robots |= {robot.name: robot for robot in built}
        notes += remarks
    members = [
        with_finish(robots[name], entry.key("finish")) for name, entry in team.entries.items()
    ]
    return Mission(tuple(members), tasks, safety, tuple(notes))


def _robots_on_maps(team: SpecRobots, maps: dict[str, SiteMap]) -> dict[str, Robot]:
    starts: dict[str, dict[str, str]] = {key: {} for key in maps}  # by map and robot
    for name, entry in team.entries.items():
        if entry.key("model").given:
            continue
        choice = entry.key("map")
        key = choice.one_of(maps.keys() - {_MAIN_MAP}, "map") if choice.given else _MAIN_MAP
        if key not in maps:
            raise entry.error(
                f"robot {name!r} has nowhere to move. Add a [map], or give the robot a `map` from "
                "[maps.NAME] or a PRISM `model`."
            )
        starts[key][name] = entry.key("start").one_of(maps[key].graph.places, "place")
    return {
        name: Robot(name, model, model.index[starts[key][name]])
        for key, site in maps.items()
        for name, model in site.models(starts[key], team.traits).items()
    }


def _models(
    entries: dict[str, Field], folder: Path, constants: Mapping[str, object]
) -> "SpecModels | None":
    if entries:
        from .spec_models import SpecModels  # most specs can do without the PRISM reader

        return SpecModels(entries, folder, constants)
    if constants:
        raise InputError("constants are for PRISM models, and no robot has one. Leave them out.")
    return None


def _tasks(
    table: Field, atoms: set[str], models: "SpecModels | None", team: SpecRobots
) -> tuple[Task, ...]:
    if table.given and not table.is_table:
        raise table.expected('a table of names and formulas, such as { inspect = "F lab" }')
    tasks = []
    for name, entry in table.items():
        text, robots = entry, None
        if entry.is_table:
            text = entry.table("formula", "robots").key("formula")
            robots = team.chosen(entry.key("robots"), "do this task")
        formula = _formula(text, atoms, models)
        with text.blamed():
            tasks.append(Task(name, formula, None if robots == team.entries.keys() else robots))
    if not tasks:
        raise table.error('there are no tasks. Add one to [mission.tasks], such as go = "F lab".')
    return tuple(tasks)


def _formula(text: Field, atoms: set[str], models: "SpecModels | None") -> Formula:
    written = text.text()
    with text.blamed():
        formula = parse_formula(written)
        for atom in formula.atoms():
            if atom not in atoms and not (models and models.add_expression(atom)):
                raise InputError(f"unknown place or label {atom!r}.{atom_hint(atom, atoms)}")
    return formula
