"""Targets for the first plan."""

from collections.abc import Iterator
from pathlib import Path

from ...cases import Case
from ...markdown import field_cell, memory_cell, time_cell
from ...reference import FORTY_TASKS, THOUSAND_TASKS
from ...session import Session
from .verdicts import Verdict, under

SMALLEST = Case("first", (str(Path(__file__).parents[3] / "specs" / "first.toml"),))


def at_scale(session: Session) -> Iterator[Verdict]:
    for name, case in session.reference.items():
        if name.startswith("scale/"):
            factor, gigabytes = (10, 4) if name == THOUSAND_TASKS else (1, 2)
            limit = 1.5 * factor * (session.unit or session.time_limit)
            found = session.first_plan(case, "auto", limit)
            measured = time_cell(found, "process_seconds")
            if found.ok:
                measured += f", {memory_cell(found)} MB, {field_cell('engine', found)}"
            fits = found.solved and found.megabytes < 1024 * gigabytes
            held = fits and under(session, found.process_seconds, factor)
            target = f"proven, under {factor} T and {gigabytes} GB"
            yield Verdict(f"`{name}`", target, measured, held)


def levels_alone(session: Session) -> Verdict:
    found = session.first_plan(session.reference[FORTY_TASKS], "levels", session.time_limit)
    measured = time_cell(found, "process_seconds")
    work = f"`{FORTY_TASKS}` with `levels`"
    return Verdict(work, "about 1 s (under 1.5)", measured, found.process_seconds < 1.5)


def start_up(session: Session) -> Iterator[Verdict]:
    for work, case, word, most in (
        ("stapu --help", Case("start-up", ()), "--help", 0.3),
        ("stapu plan specs/first.toml", SMALLEST, "plan", 1),
    ):
        found = session.stapu(case, (word,), session.time_limit)
        measured = time_cell(found, "process_seconds")
        yield Verdict(f"`{work}`", f"under {most} s", measured, found.process_seconds < most)
