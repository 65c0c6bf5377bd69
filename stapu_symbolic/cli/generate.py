"""`stapu generate`."""

from typing import Any

import click

from .. import atomic
from ..generate.layouts import KINDS
from ..generate.recipe import RISKS, TASK_KINDS, Recipe
from ..generate.spec_text import generate_spec
from .outputs import output_option


@click.command()
@click.argument("kind", type=click.Choice(list(KINDS)))
@click.option("--robots", default=Recipe.robots, show_default=True, help="How many robots.")
@click.option("--tasks", default=Recipe.tasks, show_default=True, help="How many tasks.")
@click.option("--places", type=int, help="The least size of the map.  [default: 3 for each target]")
@click.option(
    "--failure-points",
    type=int,
    help="How many places are risky to enter.  [default: the aisles' entries, or half of the map]",
)
@click.option(
    "--success",
    type=float,
    help="The chance to survive a failure point.  [default: 0.99 in aisles, else 0.8]",
)
@click.option(
    "--varied", is_flag=True, help="Give each failure point its own chance, from --success to 1."
)
@click.option("--hazard", is_flag=True, help="Add a safety rule that forbids one place.")
@click.option(
    "--cross-aisles", type=int, help="Corridors across the middle of a warehouse.  [default: 0]"
)
@click.option("--shelves", type=int, help="Shelves from one corridor to the next.  [default: 4]")
@click.option("--risks", type=click.Choice(RISKS), help="Make every place a little risky.")
@click.option("--task-kind", type=click.Choice(TASK_KINDS), help="What to do.  [default: visit]")
@click.option("--random-starts", is_flag=True, help="Do not space the robots evenly.")
@click.option("--mixed-team", is_flag=True, help="Give every second robot other risks.")
@click.option("--slips", type=int, help="How many places offer a dash that may slip.  [default: 0]")
@click.option("--seed", default=Recipe.seed, show_default=True, help="Fixes every random choice.")
@output_option
def command(output: str | None, **options: Any) -> None:
    """Write a benchmark mission as a spec file."""
    text = generate_spec(Recipe(**options))
    if output is None:
        click.echo(text, nl=False)
    else:
        atomic.write_text(output, text)
