"""`stapu compare`."""

import sys
from typing import TYPE_CHECKING

import click

from ..compare.outcome import OWN_ENGINES, PEERS, STORM_ENGINES
from ..errors import InputError
from .mission_argument import mission_argument
from .outputs import json_option
from .solver_options import backend_option, memory_limit_option, order_option

if TYPE_CHECKING:
    from ..model.mission import Mission

DISAGREEMENT = 1
_DEFAULT_ENGINES = (*OWN_ENGINES, *STORM_ENGINES, *PEERS)


@click.command()
@click.option(
    "--engine",
    "engines",
    multiple=True,
    type=click.Choice(["auto", *_DEFAULT_ENGINES]),
    help="An engine to run; repeat it for more.  [default: all but auto]",
)
@click.option(
    "--time-limit",
    metavar="SECONDS",
    type=float,
    default=60,
    show_default=True,
    help="For each engine's process.",
)
@click.option(
    "--first-plan-limit",
    metavar="SECONDS",
    type=float,
    help="When auto, frontier, search, cp-sat and pyvrp answer with their best plan so far.  "
    "[default: half of --time-limit; for pyvrp at most 5]",
)
@memory_limit_option
@order_option
@backend_option
@json_option
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, a row for each engine.")
@mission_argument
def command(
    mission: "Mission",
    engines: tuple[str, ...],
    time_limit: float,
    first_plan_limit: float | None,
    memory_limit: float | None,
    order: str,
    backend: str | None,
    as_json: bool,
    as_csv: bool,
) -> None:
    """Find the team probability with several engines, each in its own process.

    The exit status is 1 if their values or bounds disagree.
    """
    from ..compare import report
    from ..compare.agreement import disagreements
    from ..compare.process import Limits
    from ..compare.runner import run_engines

    if as_json and as_csv:
        raise InputError("--json and --csv exclude each other. Give one of them.")
    if not time_limit > 0:
        raise InputError(f"--time-limit is {time_limit:g}, and must be above 0.")
    if first_plan_limit is not None and not 0 <= first_plan_limit < time_limit:
        raise InputError(
            f"--first-plan-limit is {first_plan_limit:g}, and must be 0 or more and below "
            f"--time-limit, which is {time_limit:g}."
        )
    limits = Limits(time_limit, memory_limit)
    chosen = dict.fromkeys(engines or _DEFAULT_ENGINES)
    outcomes = []
    for outcome in run_engines(mission, chosen, limits, order, backend, first_plan_limit):
        outcomes.append(outcome)
        if sys.stderr.isatty():
            click.echo(
                f"[{len(outcomes)}/{len(chosen)}] {outcome.engine}: {outcome.status}", err=True
            )
    render = report.as_json if as_json else report.as_csv if as_csv else report.as_table
    click.echo(render(outcomes), nl=False)
    if disagreements(outcomes):
        if as_json or as_csv:
            click.echo(report.verdict(outcomes), err=True)
        click.get_current_context().exit(DISAGREEMENT)
