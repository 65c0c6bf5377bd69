"""Time against tasks beside the routing solvers, on maps that grow with the tasks."""

from dataclasses import replace
from functools import partial

from stapu_symbolic.generate.recipe import Recipe

from ..cases import Case, generated_case
from ..markdown import solved_cell, write_page
from ..measurement import Measurement
from ..plots import Panel, write_plot
from ..series import Series, grow, series_table
from ..session import Session
from .targets import sites

TASKS = (15, 30, 60, 120, 240, 480, 960)
MAPS = {
    "An open warehouse": Recipe("warehouse", shelves=10, risks="varied", random_starts=True),
    "A ring": Recipe("ring", risks="varied"),
    "A grid": Recipe("grid", risks="varied"),
}
_CLOSE = 0.005  # of the risk
_PYVRP_SHARES = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1)  # of the time limit


def peers(session: Session) -> None:
    panels, tables = [], []
    for title, recipe in MAPS.items():
        lines = _lines(session, recipe)
        panels.append(Panel(title, "Tasks", "Seconds", lines, lambda m: m.seconds, is_time=True))
        command = recipe.command.replace(f"--tasks {recipe.tasks}", "--tasks N")
        table = series_table("Tasks", lines, solved_cell)
        tables += [f"## {title}", f"The missions are `{command}`.", table]
    method = (
        "Visits by like robots, on a map with three places for each task. `auto` and CP-SAT are "
        "timed from the loaded mission to the proof of the best plan. PyVRP proves nothing: its "
        f"time is that of the shortest search that brings the risk within {_CLOSE:.1%} of the best "
        "plan found, of searches about three times as long each. Both solvers run on one thread, "
        "and `auto` on up to two. "
        f"A series ends where {session.time_limit:g} s are not enough."
    )
    plot = write_plot(session.output / "peers.svg", panels)
    write_page(session, "peers", "Against routing solvers", [method, plot, *tables])


def _lines(session: Session, recipe: Recipe) -> dict[str, Series]:
    def case(tasks: int) -> Case:
        return generated_case(replace(recipe, tasks=tasks), session.scratch)

    ours = grow(TASKS, lambda tasks: sites.limited(session, case(tasks), session.time_limit))
    cp_sat = grow(TASKS, lambda tasks: session.peer(case(tasks), "cp-sat", session.time_limit, 1))
    judged = sorted(ours.keys() | cp_sat.keys())  # elsewhere PyVRP's plan is the only one
    close = partial(_close_enough, session, list(_PYVRP_SHARES))
    return {"auto": ours, "cp-sat": cp_sat, "pyvrp": grow(judged, lambda n: close(case(n)))}


def _close_enough(session: Session, shares: list[float], case: Case) -> Measurement:
    """Drops from `shares` those that were too short, as they would be for more tasks too."""
    while True:
        found = session.peer(case, "pyvrp", shares[0] * session.time_limit, runs=1)
        if found.ok and sites.above_best(session, case, found) <= _CLOSE:
            return replace(found, is_good_enough=True)
        if not found.ok or len(shares) == 1:
            return found
        del shares[0]
