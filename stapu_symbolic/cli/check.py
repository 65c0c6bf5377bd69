"""`stapu check`"""

import json
import sys
from typing import TYPE_CHECKING

import click

from .mission_argument import mission_argument
from .outputs import json_option

if TYPE_CHECKING:
    from ..model.mission import Mission


@click.command("check")
@mission_argument
@json_option
def command(mission: "Mission", as_json: bool) -> None:
    """Show a mission's sizes, and each formula as it was understood, with full brackets.

    Warns of a task that is out of reach, or already done at the start.
    """
    from ..views.mission_summary import mission_fields, mission_text, mission_warnings

    sys.set_int_max_str_digits(0)  # the sizes are exact
    warnings = mission_warnings(mission)
    if as_json:
        click.echo(json.dumps(mission_fields(mission) | {"warnings": warnings}, indent=2))
    else:
        click.echo(mission_text(mission))
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
