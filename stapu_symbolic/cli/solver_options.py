"""Options that several commands pass on to the engines."""

import re

import click

from ..engines.registry import ENGINES

_MEGABYTES = {"": 1, "M": 1, "MB": 1, "G": 1024, "GB": 1024}


def _megabytes(_context: click.Context, _option: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    size = re.fullmatch(r"(\d+\.?\d*) ?(|[MG]B?)", text.upper())
    if not size or float(size[1]) == 0:
        raise click.BadParameter(f"{text!r} is not a size such as 500M or 2G.")
    return float(size[1]) * _MEGABYTES[size[2]]


engine_option = click.option(
    "--engine",
    type=click.Choice(list(ENGINES)),
    default="auto",
    show_default=True,
    help="How the team MDP is solved.",
)
memory_limit_option = click.option(
    "--memory-limit",
    metavar="SIZE",
    callback=_megabytes,
    help="Stop at this much memory: 500M, 2G, or a number of MB.  "
    "[default: 80% of the machine's, or of the control group's]",
)
order_option = click.option(
    "--order",
    default="auto",
    show_default=True,
    help="Order of the task variables: auto, depth-first, breadth-first, file, "
    "or task names separated by commas.",
)
backend_option = click.option(
    "--backend",
    type=click.Choice(["auto", "cudd", "autoref"]),
    help="The BDD back end of dd.  [default: cudd where it is installed]",
)
