"""The missions that the benchmark runs."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from stapu_symbolic.errors import InputError
from stapu_symbolic.generate.recipe import Recipe
from stapu_symbolic.generate.spec_text import generate_spec

_CHECKED = ("team_probability", "best_known", "joint_optimum")


@dataclass(frozen=True)
class Case:
    name: str = field(compare=False)
    arguments: tuple[str, ...]  # the MISSION of a command line
    expected: dict[str, float] = field(default_factory=dict, compare=False)


def generated_case(recipe: Recipe, folder: Path) -> Case:
    path = folder / ("_".join(recipe.command.replace("--", "").split()[2:]) + ".toml")
    path.write_text(generate_spec(recipe), encoding="utf-8")
    return Case(recipe.command, (str(path),))


def cases_in(folder: Path) -> dict[str, Case]:
    """The specs, and the subfolders that hold PRISM models and one property file, by name.

    `expected.json`, if it is there, maps those names to the right values.
    """
    known = _expected(folder / "expected.json")
    commands: dict[str, tuple[str, ...]] = {p.stem: (str(p),) for p in folder.glob("*.toml")}
    for properties in folder.glob("*/*.prop"):
        models = sorted(properties.parent.glob("*.prism"), key=lambda p: (len(p.name), p.name))
        commands[properties.parent.name] = (*map(str, models), "--props", str(properties))
    return {name: Case(name, commands[name], known.get(name, {})) for name in sorted(commands)}


def _expected(path: Path) -> dict[str, dict[str, float]]:
    if not path.exists():
        return {}
    try:
        return {
            name: {key: float(value) for key, value in figures.items() if key in _CHECKED}
            for name, figures in json.loads(path.read_bytes()).items()
        }
    except (OSError, ValueError, TypeError, AttributeError):
        raise InputError(
            f'{path}: must be JSON such as {{"name": {{"team_probability": 0.5}}}}.'
        ) from None
