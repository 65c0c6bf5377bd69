"""The experiments of the paper's section 6, on a generated map of the same size as its own."""

from functools import partial

from stapu_symbolic.generate.recipe import Recipe

from ..cases import Case, generated_case
from ..markdown import NOT_RUN, field_cell, memory_cell, table, time_cell, write_page
from ..measurement import Measurement
from ..plots import Panel, write_plot
from ..series import Series, grow, series_table
from ..session import Session

FORMULAS = (3, 5, 7, 9)
FAILURE_POINTS = (5, 10, 15, 20, 25)
TEAMS = (4, 8)
_PLACES = 29
_ENGINES = ("auto", "levels", "mtbdd", "explicit")
_POLICY_LIMIT = 3  # times the time limit, as a complete policy is many plans
_MISSIONS = (
    f"The missions are `stapu generate office --places {_PLACES} --hazard`. As in the paper, the "
    "safety rule counts as one of the formulas."
)


def _case(session: Session, robots: int, formulas: int, failure_points: int) -> Case:
    recipe = Recipe("office", robots, formulas - 1, _PLACES, failure_points, hazard=True)
    return generated_case(recipe, session.scratch)


def _policy(
    session: Session, engine: str, robots: int, formulas: int, failure_points: int
) -> Measurement:
    case = _case(session, robots, formulas, failure_points)
    session.first_plan(case, "storm-sparse", session.time_limit, runs=1)  # a second opinion
    return session.complete_policy(case, engine, _POLICY_LIMIT * session.time_limit)


def table1(session: Session) -> None:
    team_rows, joint_rows = [], []
    for formulas in FORMULAS:
        case = _case(session, 2, formulas, FAILURE_POINTS[0])
        sizes = session.stapu(case, ("check",), session.time_limit, runs=1)
        policy = _policy(session, "auto", 2, formulas, FAILURE_POINTS[0])
        joint = session.stapu(case, ("joint",), session.time_limit)
        storm = session.fastest_storm(case, "joint", session.time_limit)
        team_rows.append(
            [
                formulas,
                field_cell("team_states", sizes),
                field_cell("guarantee", policy),
                *_cost(policy),
            ]
        )
        joint_rows.append(
            [
                formulas,
                field_cell("joint_states", sizes),
                field_cell("joint_optimum", joint, storm),
                *_cost(joint),
                *_cost(storm),
                storm.outcome.engine if storm.ok else NOT_RUN,
            ]
        )
    blocks = [
        f"2 robots and {FAILURE_POINTS[0]} failure points. {_MISSIONS} "
        "Times are of the whole process.",
        "## Team MDP with reallocation",
        table(["Formulas", "States", "Guarantee", "`stapu plan`", "MB"], team_rows),
        "## Multi-agent MDP",
        table(
            [
                "Formulas",
                "States",
                "Optimum",
                "`stapu joint`",
                "MB",
                "Storm",
                "MB",
                "Fastest in Storm",
            ],
            joint_rows,
        ),
    ]
    write_page(session, "table1", "The team MDP against the multi-agent MDP", blocks)


def _cost(measurement: Measurement) -> tuple[str, str]:
    return time_cell(measurement, "process_seconds"), memory_cell(measurement)


def figure2(session: Session) -> None:
    points = FAILURE_POINTS[-1]
    panels, tables = [], []
    for robots in TEAMS:
        lines = {
            engine: grow(FORMULAS, partial(_policy, session, engine, robots, failure_points=points))
            for engine in _ENGINES
        }
        title = f"{robots} robots"
        panels.append(
            Panel(title, "Formulas", "Seconds", lines, lambda m: m.total_seconds, is_time=True)
        )
        tables += [
            f"## {title}: seconds",
            series_table("Formulas", lines, partial(time_cell, clock="total_seconds")),
            f"## {title}: peak MB",
            series_table("Formulas", lines, memory_cell),
        ]
    blocks = [
        f"`seconds.total` for a complete policy, with {points} failure points. {_MISSIONS}",
        write_plot(session.output / "figure2.svg", panels),
    ]
    write_page(session, "figure2", "Time against tasks", blocks + tables)


def figure3(session: Session) -> None:
    panels, tables = [], []
    for robots in TEAMS:
        series = grow(FAILURE_POINTS, partial(_policy, session, "auto", robots, FORMULAS[-1]))
        title = f"{robots} robots"
        panels.append(
            Panel(
                title,
                "Failure points",
                "Reallocations",
                {"auto": series},
                lambda m: m.answer["reallocations"],
                logarithmic=False,
            )
        )
        tables += [f"## {title}", _reallocations(series)]
    blocks = [
        f"Complete policies for {FORMULAS[-1]} formulas. {_MISSIONS} Times are `seconds.total`.",
        write_plot(session.output / "figure3.svg", panels),
    ]
    write_page(session, "figure3", "Reallocations against failure points", blocks + tables)


def _reallocations(series: Series) -> str:
    fields = ("reallocations", "team_probability", "guarantee", "engine")
    rows = [
        [
            points,
            *(field_cell(name, found) for name in fields),
            time_cell(found, "total_seconds"),
            memory_cell(found),
        ]
        for points, found in series.items()
    ]
    headings = ["Reallocations", "Team probability", "Guarantee", "Engine", "Seconds", "MB"]
    return table(["Failure points", *headings], rows)
