"""The MISSION argument that most commands take."""

import functools
from collections.abc import Callable
from typing import Any

import click

from .outputs import protect_inputs


def _constants(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    constants: dict[str, str] = {}
    for setting in (part for option in given for part in option.split(",")):
        name, _equals, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise click.BadParameter(f"{setting!r} is not NAME=VALUE, such as p=0.8.")
        if constants.setdefault(name, value) != value:
            raise click.BadParameter(f"{name} is given two values.")
    return constants


def mission_argument(command: Callable[..., None], required: bool = True) -> Callable[..., None]:
    """Adds MISSION and the options that say how to read it; passes the loaded `mission` on."""

    @click.argument("files", metavar="MISSION", nargs=-1, required=required)
    @click.option(
        "--props",
        metavar="FILE",
        help="A PRISM property file. MISSION is then one PRISM model for each robot.",
    )
    @click.option(
        "--property",
        "pick",
        metavar="NAME|N",
        help="Which of several properties in the file, by name or by number from 1.",
    )
    @click.option(
        "--const",
        "constants",
        metavar="NAME=VALUE,...",
        multiple=True,
        callback=_constants,
        help="Values for the open constants of PRISM models.",
    )
    @functools.wraps(command)
    def load(
        files: tuple[str, ...],
        props: str | None,
        pick: str | None,
        constants: dict[str, str],
        **options: Any,
    ) -> None:
        from ..formats.mission_files import load_mission
        from ..formats.text import files_read

        if not files:
            return command(mission=None, **options)
        with files_read() as paths:
            mission = load_mission(*files, props=props, constants=constants, property=pick)
        protect_inputs(paths)
        for note in mission.notes:
            click.echo(f"Note: {note}", err=True)
        return command(mission=mission, **options)

    return load


optional_mission_argument = functools.partial(mission_argument, required=False)
