"""`stapu plan`"""

import json
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from ..atomic import write_text
from ..errors import InputError, LimitError
from ..semantics.objective import Objective
from .mission_argument import optional_mission_argument
from .outputs import check_outputs, json_option
from .progress_line import ProgressLine, progress_line
from .solver_options import backend_option, engine_option, memory_limit_option, order_option

if TYPE_CHECKING:
    from ..model.mission import Mission
    from ..result import Result


@click.command("plan")
@optional_mission_argument
@engine_option
@click.option("--minimize-cost", is_flag=True, help="Take the cheapest of the likeliest plans.")
@click.option(
    "--balance",
    type=float,
    metavar="LOSS",
    help="Share out the work, giving up at most this share of the chance, say 0.02.",
)
@click.option("--best-effort", is_flag=True, help="Leave out the tasks that have no chance.")
@click.option(
    "--first-plan-limit",
    type=click.FloatRange(min=0),
    metavar="SECONDS",
    help="Time to improve the first plan and prove it; inf for no limit.  "
    "[default: 30 with auto, frontier and search; else none]",
)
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
    work early, and still gives the best plan so far and its guarantee.
    """
    from ..views.plan_json import plan_fields
    from ..views.plan_text import first_plan_text, plan_text, policy_text

    check_outputs(policy, report, svg)
    check_outputs(report, svg, inputs=[options["resume"]])  # a resumed policy may be replaced
    is_live = not as_json and not options["resume"] and sys.stdout.isatty()
    with progress_line() as line:

        def show_first_plan(first: "Result") -> None:
            if line:
                line.wipe()
            click.echo(first_plan_text(first, verbose=verbose))

        result = _plan(line, show_first_plan if is_live else None, **options)
    if policy:
        result.policy.save(policy)
    try:
        if as_json:
            click.echo(json.dumps(plan_fields(result), indent=2))
            for note in result.notes:
                if note not in result.policy.mission.notes:  # those came as it was read
                    click.echo(f"Note: {note}", err=True)
        else:
            click.echo((policy_text if is_live else plan_text)(result, verbose=verbose))
    finally:  # a closed pipe must not cost the files
        _draw(result, report, svg)
    if result.stopped_by == "limit":
        raise LimitError("reallocation stopped at a limit. The policy so far is valid.")


def _plan(
    line: ProgressLine | None,
    on_first_plan: "Callable[[Result], None] | None",
    mission: "Mission | None",
    resume: str | None,
    minimize_cost: bool,
    **options: Any,
) -> "Result":
    from ..settings import Settings
    from ..synthesis import synthesise

    options["progress"] = line.reallocation if line else None
    if resume is not None:
        return _resume(resume, mission, minimize_cost, **options)
    if mission is None:
        raise click.UsageError("Missing argument 'MISSION'.")
    settings = Settings(
        objective=Objective.COST if minimize_cost else Objective.PROBABILITY,
        on_improvement=line.first_plan if line else None,
        **options,
    )
    return synthesise(mission, settings, on_first_plan=on_first_plan)


def _resume(
    file: str,
    mission: "Mission | None",
    minimize_cost: bool,
    balance: float | None,
    best_effort: bool,
    first_plan_limit: float | None,
    **options: Any,
) -> "Result":
    """It keeps the first plan, so a limit on that, or leave to drop tasks, changes nothing."""
    from ..model.difference import difference
    from ..planner import resume
    from ..policy.files import load_policy

    earlier = load_policy(file)
    if mission is not None and (how := difference(mission, earlier.mission, earlier.dropped)):
        raise InputError(
            f"{file} is a policy for another mission: {how}. Plan afresh, or omit MISSION."
        )
    if minimize_cost and earlier.objective is not Objective.COST:
        raise InputError(f"{file} was planned without --minimize-cost. Plan afresh, or omit it.")
    if balance is not None:
        raise InputError("--resume keeps the first plan, which --balance would change. Omit one.")
    return resume(earlier, **options)


def _draw(result: "Result", report: str | None, svg: str | None) -> None:
    if report:
        from ..views.report.page import report_html

        write_text(report, report_html(result.policy))
    if svg:
        from ..views.report.picture import map_svg

        write_text(svg, map_svg(result.policy))
