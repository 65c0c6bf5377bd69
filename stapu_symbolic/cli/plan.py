"""`stapu plan`"""

import json
from typing import TYPE_CHECKING, Any

import click

from ..atomic import write_text
from ..errors import InputError, LimitError
from ..semantics.objective import Objective
from .mission_argument import optional_mission_argument
from .outputs import check_outputs, json_option
from .progress_bar import progress_bar
from .solver_options import backend_option, engine_option, memory_limit_option, order_option

if TYPE_CHECKING:
    from ..model.mission import Mission
    from ..result import Result


@click.command("plan")
@optional_mission_argument
@engine_option
@click.option("--minimize-cost", is_flag=True, help="Take the cheapest of the likeliest plans.")
@click.option(
    "--reallocations",
    type=click.IntRange(min=0),
    metavar="N",
    help="Make at most N plans after the first.  [default: no limit]",
)
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0),
    default=60,
    metavar="SECONDS",
    help="Time for the reallocations; inf for no limit.  [default: 60]",
)
@click.option(
    "--enough",
    type=float,
    metavar="PROBABILITY",
    help="Stop reallocating once the guarantee has reached this, say 0.99.",
)
@click.option("--policy", metavar="FILE", help="Save the joint policy.")
@click.option("--resume", metavar="FILE", help="Extend this saved policy. MISSION may be left out.")
@click.option("--report", metavar="FILE", help="Write an HTML page to step through the mission.")
@click.option("--svg", metavar="FILE", help="Write a picture of the first plan.")
@json_option
@click.option("--verbose", is_flag=True, help="Also say how the plan was computed.")
@memory_limit_option
@order_option
@backend_option
def command(
    policy: str | None,
    report: str | None,
    svg: str | None,
    as_json: bool,
    verbose: bool,
    **options: Any,
) -> None:
    """Allocate the tasks, plan the moves, plan for failures and state a guarantee.

    MISSION is a spec file, or one PRISM model for each robot with --props. Ctrl-C ends the
    reallocations early, and still gives a policy and its guarantee.
    """
    from ..views.plan_json import plan_fields
    from ..views.plan_text import plan_text

    check_outputs(policy, report, svg)
    check_outputs(report, svg, inputs=[options["resume"]])  # a resumed policy may be replaced
    with progress_bar() as progress:
        result = _plan(progress=progress, **options)
    if policy:
        result.policy.save(policy)
    try:
        if as_json:
            click.echo(json.dumps(plan_fields(result), indent=2))
            for note in result.notes:
                if note not in result.policy.mission.notes:  # those came as it was read
                    click.echo(f"Note: {note}", err=True)
        else:
            click.echo(plan_text(result, verbose=verbose))
    finally:  # a closed pipe must not cost the files
        _draw(result, report, svg)
    if result.stopped_by == "limit":
        raise LimitError("reallocation stopped at a limit. The policy so far is valid.")


def _plan(
    mission: "Mission | None", resume: str | None, minimize_cost: bool, **options: Any
) -> "Result":
    from .. import planner
    from ..model.difference import difference
    from ..policy.files import load_policy

    if resume is None:
        if mission is None:
            raise click.UsageError("Missing argument 'MISSION'.")
        return planner.plan(mission, minimize_cost=minimize_cost, **options)
    earlier = load_policy(resume)
    if mission is not None and (how := difference(mission, earlier.mission, earlier.dropped)):
        raise InputError(
            f"{resume} is a policy for another mission: {how}. Plan afresh, or omit MISSION."
        )
    if minimize_cost and earlier.objective is not Objective.COST:
        raise InputError(f"{resume} was planned without --minimize-cost. Plan afresh, or omit it.")
    return planner.resume(earlier, **options)


def _draw(result: "Result", report: str | None, svg: str | None) -> None:
    if report:
        from ..views.report.page import report_html

        write_text(report, report_html(result.policy))
    if svg:
        from ..views.report.picture import map_svg

        write_text(svg, map_svg(result.policy))
