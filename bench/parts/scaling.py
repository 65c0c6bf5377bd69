"""Time and size against tasks, on maps that suit the symbolic engines and one that does not."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from stapu_symbolic.compare.outcome import STORM_ENGINES
from stapu_symbolic.generate.recipe import Recipe

from ..cases import generated_case
from ..markdown import memory_cell, size_cell, solved_cell, write_page
from ..measurement import Measurement
from ..plots import Panel, write_plot
from ..series import grow, series_table
from ..session import EXACT_ENGINES, Session


class Family(NamedTuple):
    title: str
    recipe: Recipe
    tasks: tuple[int, ...]


FAMILIES = (
    Family("Identical aisles", Recipe("aisles", robots=8), (4, 8, 12, 16, 24, 100, 300, 1000)),
    Family("An office", Recipe("office", places=240), (5, 10, 15, 20, 30, 45, 60, 80)),
    Family(
        "A grid where every place has its own risk",
        Recipe("grid", places=121, failure_points=121, success=0.9, varied=True),
        (3, 6, 9, 12, 15, 18, 21),
    ),
)


def scaling(session: Session) -> None:
    blocks = [
        "Times run from the loaded mission to the proven best plan. Storm runs at its best "
        "setting, and its times include parsing and building the team MDP. A series ends when "
        f"a process takes more than {session.time_limit:g} s."
    ]
    for family in FAMILIES:
        blocks += _family(session, family)
    write_page(session, "scaling", "Time and size against tasks", blocks)


def _family(session: Session, family: Family) -> list[str]:
    def first_plan(engine: str, tasks: int) -> Measurement:
        case = generated_case(replace(family.recipe, tasks=tasks), session.scratch)
        return session.first_plan(case, engine, session.time_limit)

    engines = (*EXACT_ENGINES, *STORM_ENGINES)
    lines = {engine: grow(family.tasks, partial(first_plan, engine)) for engine in engines}
    panels = [
        Panel("Time", "Tasks", "Seconds", lines, lambda m: m.seconds, is_time=True),
        Panel("Size", "Tasks", "Nodes or states", lines, lambda m: m.outcome.size or 0),
    ]
    command = family.recipe.command.replace(f"--tasks {family.recipe.tasks}", "--tasks N")
    return [
        f"## {family.title}",
        f"The missions are `{command}`.",
        write_plot(session.output / f"scaling-{family.recipe.kind}.svg", panels),
        "### Seconds",
        series_table("Tasks", lines, solved_cell),
        "### Size",
        series_table("Tasks", lines, size_cell),
        "### Peak MB",
        series_table("Tasks", lines, memory_cell),
    ]
