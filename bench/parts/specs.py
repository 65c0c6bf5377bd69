"""Every exact engine on every mission of a folder."""

from collections.abc import Callable

from stapu_symbolic.compare.outcome import STORM_ENGINES

from ..markdown import field_cell, memory_cell, size_cell, solved_cell, table, write_page
from ..measurement import Measurement
from ..session import EXACT_ENGINES, Session

_ENGINES = (*EXACT_ENGINES, *STORM_ENGINES)


def specs(session: Session) -> None:
    results = {
        name: [session.first_plan(case, engine, session.time_limit) for engine in _ENGINES]
        for name, case in session.specs.items()
    }

    def by_engine(cell: Callable[[Measurement], str]) -> str:
        rows = [[name, *map(cell, found)] for name, found in results.items()]
        return table(["Mission", *_ENGINES], rows)

    values = [[name, field_cell("team_probability", *found)] for name, found in results.items()]
    blocks = [
        "Times run from the loaded mission to the first plan; Storm's include parsing and building "
        "the team MDP.",
        "## Seconds",
        by_engine(solved_cell),
        "## Size",
        by_engine(size_cell),
        "## Peak MB",
        by_engine(memory_cell),
        "## Values",
        table(["Mission", "Team probability"], values),
    ]
    write_page(session, "specs", "The engines on a folder of missions", blocks)
