"""Whether `auto` takes at most twice the time of the best engine, plus a little."""

import math

from ...cases import Case
from ...markdown import field_cell, table, time_cell
from ...measurement import Measurement
from ...session import EXACT_ENGINES, Session
from .first_plans import SMALLEST
from .verdicts import Verdict

_FACTOR = 2
_SLACK = 0.2
_MARGIN = 0.8  # for noise
_RIVALS = tuple(name for name in EXACT_ENGINES if name != "monolithic")  # that is a baseline


def auto_against_the_best(session: Session) -> tuple[Verdict, list[str]]:
    """The verdict, and the Markdown that details the large cases and every miss."""
    rows, missed, least = [], [], _least_time(session)
    reference = {n: case for n, case in session.reference.items() if not n.startswith("sites/")}
    for name, case in reference.items():
        in_detail = name.startswith("scale/")
        race = _race(session, case, in_detail, least, runs=1)
        if not _holds(race) and race[0].ok:  # one run can be unlucky
            race = _race(session, case, True, least, session.runs)
        if not _holds(race):
            missed.append(f"`{name}`")
        if in_detail or not _holds(race):
            times = [time_cell(found, "process_seconds") for found in race]
            rows.append([f"`{name}`", field_cell("engine", race[0]), *times])
    verdict = Verdict(
        "`auto`, on every case but the sites",
        f"{_FACTOR} times the best engine, plus {_SLACK} s",
        f"{len(reference) - len(missed)} of {len(reference)} cases"
        + (f"; not {', '.join(missed)}" if missed else ""),
        not missed,
    )
    return verdict, [
        "## `auto` against each engine",
        "An engine is stopped once it is a second behind `auto`. Times are of one run or more, "
        "and a miss is measured again. On the cases not listed, an engine is run only while it "
        "could make `auto` miss, and not at all if the smallest mission takes it longer.",
        table(["Case", "Choice", "auto", *_RIVALS], rows),
    ]


def _least_time(session: Session) -> float:
    """No engine's process ends sooner than this on any mission."""
    smallest = (session.first_plan(SMALLEST, name, session.time_limit) for name in _RIVALS)
    return _MARGIN * min((found.process_seconds for found in smallest if found.ok), default=0)


def _race(
    session: Session, case: Case, in_detail: bool, least: float, runs: int
) -> list[Measurement]:
    """`auto` first. Without detail, a rival stops once it is too late to make `auto` miss."""
    auto = session.first_plan(case, "auto", session.long_limit, runs)
    limit = auto.process_seconds + 1 if in_detail else (auto.process_seconds - _SLACK) / _FACTOR
    limit = limit if auto.ok else session.time_limit
    if limit < least and not in_detail and auto.solved:
        return [auto]
    return [auto, *(session.first_plan(case, engine, limit, runs) for engine in _RIVALS)]


def _holds(race: list[Measurement]) -> bool:
    auto, *rivals = race
    best = min((rival.process_seconds for rival in rivals if rival.solved), default=math.inf)
    return auto.solved and auto.process_seconds <= _FACTOR * best + _SLACK
