"""The benchmark's command line."""

import importlib.util
import math
import sys
import tempfile
import time
from pathlib import Path

import click

from stapu_symbolic.errors import InputError

from .cases import cases_in
from .reference import load_reference, site_cases
from .session import Session

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
# For each part: the module in `parts/` with the function of its name, and the options it needs.
_PARTS = {
    "storm": ("targets.storm", "--cases"),
    "proofs": ("targets.proofs",),
    "anytime": ("targets.anytime",),
    "dispatch": ("targets.dispatch",),
    "peers": ("peers",),
    "targets": ("targets.speed", "--cases"),
    "earlier": ("targets.earlier", "--cases", "--earlier"),
    "scaling": ("scaling",),
    "table1": ("paper",),
    "figure2": ("paper",),
    "figure3": ("paper",),
    "specs": ("specs", "--specs"),
}


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("names", metavar="[PART]...", nargs=-1, type=click.Choice(list(_PARTS)))
@click.option(
    "--runs",
    type=click.IntRange(1),
    default=3,
    show_default=True,
    help="For each median. A slow measurement gets fewer.",
)
@click.option(
    "--time-limit",
    metavar="SECONDS",
    type=float,
    default=10,
    show_default=True,
    help="For one process. Complete policies get 3 times this, and targets 6 times.",
)
@click.option(
    "--specs", type=_FOLDER, help="Missions for the part `specs`, and their expected.json if any."
)
@click.option("--cases", type=_FOLDER, help="The reference cases.")
@click.option("--earlier", type=_FOLDER, help="A built checkout of an earlier version.")
@click.option(
    "--seeds",
    type=click.IntRange(0),
    default=1,
    show_default=True,
    help="How many sets of sites to generate, for `proofs`, `anytime` and `dispatch`.",
)
@click.option("--only", metavar="TEXT", default="", help="Only sites with this in their names.")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path(__file__).parents[1] / "docs" / "benchmarks",
    help="Where the tables and plots go.  [default: docs/benchmarks]",
)
def main(
    names: tuple[str, ...],
    runs: int,
    time_limit: float,
    specs: Path | None,
    cases: Path | None,
    earlier: Path | None,
    seeds: int,
    only: str,
    output: Path,
) -> None:
    """Run our engines beside Storm and routing solvers, check every value, and write pages.

    \b
    storm     our time against Storm's at several settings, on --cases
    proofs    targets for proving the best plan, against CP-SAT
    anytime   targets for a plan in the time given, against PyVRP
    dispatch  targets for the dispatcher
    peers     time against tasks, beside CP-SAT and PyVRP
    targets   the speed targets, on --cases
    earlier   this version against --earlier, on --cases
    scaling   time and size against tasks, for each engine on three kinds of map
    table1    the team MDP against the multi-agent MDP
    figure2   time against tasks, for 4 and 8 robots
    figure3   reallocations against failure points
    specs     each engine on each mission in --specs

    By default all parts run that have their input. Parts of one command share their measurements.
    The exit status is 1 if values disagree or an engine crashes; a missed target leaves it 0.
    """
    folders = {"--specs": specs, "--cases": cases, "--earlier": earlier}
    given = [option for option, folder in folders.items() if folder]
    options = [f"{option} FOLDER" for option in given]
    options += [f"--runs {runs} --time-limit {time_limit:g} --seeds {seeds}"]
    options += [f"--only {only}"] if only else []
    try:
        parts = _chosen(names, given, time_limit)
        with tempfile.TemporaryDirectory(prefix="stapu-bench-") as scratch:
            session = Session(runs, time_limit, output, Path(scratch), " ".join(options))
            _load(session, specs, cases, earlier)
            sites = site_cases(session.reference, seeds, session.scratch)
            session.sites = [case for case in sites if only in case.name]
            output.mkdir(parents=True, exist_ok=True)
            for name in parts:
                began = time.perf_counter()
                module = importlib.import_module(f".parts.{_PARTS[name][0]}", __package__)
                getattr(module, name)(session)
                print(f"The part {name} took {time.perf_counter() - began:.0f} s.", file=sys.stderr)
    except (InputError, OSError) as error:
        raise click.UsageError(str(error)) from None
    if session.checks.faults:
        raise click.ClickException("\n".join(["these checks failed:", *session.checks.faults]))


def _chosen(names: tuple[str, ...], given: list[str], time_limit: float) -> list[str]:
    if not 0 < time_limit < math.inf:
        raise InputError(f"--time-limit is {time_limit:g}, and must be a number above 0.")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError("the plots need matplotlib. Install the `bench` extra.")
    lacking = {
        name: [option for option in needed if option not in given]
        for name, (_, *needed) in _PARTS.items()
    }
    for name in names:
        if lacking[name]:
            raise InputError(f"the part {name} needs {lacking[name][0]} FOLDER.")
    return list(dict.fromkeys(names)) or [name for name in _PARTS if not lacking[name]]


def _load(session: Session, specs: Path | None, cases: Path | None, earlier: Path | None) -> None:
    """Finds all that is wrong with the folders before the first measurement."""
    if specs:
        session.specs = cases_in(specs)
        if not session.specs:
            raise InputError(f"{specs}: holds no spec files.")
    if cases:
        session.reference = load_reference(cases)
    if earlier:
        if not (earlier / "stapu_symbolic").is_dir():
            raise InputError(f"{earlier}: has no stapu_symbolic/. Give a checkout of the project.")
        session.earlier = earlier.resolve()


if __name__ == "__main__":
    main(prog_name="python -m bench")
