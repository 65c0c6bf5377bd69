"""`stapu export`."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .. import atomic
from ..errors import InputError
from .mission_argument import mission_argument
from .outputs import check_outputs, output_option

if TYPE_CHECKING:
    from ..model.mission import Mission
    from ..views.prism.syntax import PrismExport


def _or_policy(from_mission: Callable[..., None]) -> Callable[..., None]:
    """Keeps a policy file from being read as a mission."""

    @functools.wraps(from_mission)
    def dispatch(files: tuple[str, ...], model: str, **options: Any) -> None:
        if model == "policy":
            outputs = options["output"], options["write_property"]
            check_outputs(*outputs, inputs=files)
            _write(_policy_chain(files), *outputs)
        elif Path(files[0]).suffix.lower() == ".json":
            raise InputError(f"{files[0]}: is no mission. For a saved policy, add --model policy.")
        else:
            from_mission(files=files, model=model, **options)

    return dispatch


@click.command()
@click.option(
    "--model",
    type=click.Choice(["team", "joint", "policy"]),
    default="team",
    show_default=True,
    help="The team MDP, the multi-agent MDP, or the Markov chain of a saved policy.",
)
@output_option
@click.option("--write-property", metavar="FILE", help="Also write the property to this file.")
@_or_policy
@mission_argument
def command(mission: "Mission", model: str, output: str | None, write_property: str | None) -> None:
    """Write a PRISM model for PRISM or Storm. Its header gives the property to check.

    With --model policy, MISSION is a policy file that `stapu plan` or `stapu joint` saved.
    """
    from ..views.prism.joint_mdp import export_joint_mdp
    from ..views.prism.team_mdp import export_team_mdp

    check_outputs(output, write_property)
    export = export_team_mdp if model == "team" else export_joint_mdp
    _write(export(mission), output, write_property)


def _policy_chain(files: tuple[str, ...]) -> "PrismExport":
    from ..policy.files import load_policy
    from ..views.prism.policy_chain import export_policy_chain

    if len(files) > 1 or Path(files[0]).suffix.lower() == ".toml":
        raise InputError(
            "--model policy takes one policy file. Save one with `stapu plan --policy FILE`."
        )
    return export_policy_chain(load_policy(files[0]))


def _write(export: "PrismExport", output: str | None, write_property: str | None) -> None:
    if output is None:
        click.echo(export.model, nl=False)
    else:
        atomic.write_text(output, export.model)
    if write_property is not None:
        atomic.write_text(write_property, export.property + "\n")
