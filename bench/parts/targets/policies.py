"""Targets for reallocation."""

from collections.abc import Iterator

from ...markdown import field_cell, number, time_cell
from ...measurement import Measurement
from ...reference import EIGHT_ROBOTS, FOUR_ROBOTS, NEVER_COMPLETE
from ...session import Session
from .verdicts import Verdict, under


def complete_policies(session: Session) -> Iterator[Verdict]:
    limit = session.long_limit
    for engine, factor in (("auto", 2), ("levels", 5), ("mtbdd", 5)):
        found = session.complete_policy(session.reference[EIGHT_ROBOTS], engine, limit)
        held = _is_complete(found) and found.answer["guarantee"] >= 0.72
        yield Verdict(
            f"Complete policy for `{EIGHT_ROBOTS}` with `{engine}`",
            f"under {factor} T, guarantee 0.72",
            _described(found),
            held and under(session, found.process_seconds, factor),
        )
    found = session.complete_policy(session.reference[FOUR_ROBOTS], "levels", limit)
    work = f"Complete policy for `{FOUR_ROBOTS}` with `levels`"
    yield Verdict(work, "it ends", _described(found), _is_complete(found))


def guarantees(session: Session) -> Iterator[Verdict]:
    for name, case in session.reference.items():
        if name.startswith("paper/robots4-"):
            found = session.complete_policy(case, "auto", session.long_limit)
            optimum = case.expected.get("joint_optimum")
            measured, held = _described(found), False if optimum else None
            if found.ok and optimum:
                share = found.answer["guarantee"] / optimum
                measured, held = f"{share:.1%}: {measured}", share >= 0.95
            yield Verdict(f"Guarantee of `{name}`", "95% of the joint optimum", measured, held)


def time_limit_kept(session: Session) -> Verdict:
    case, limit = session.reference[NEVER_COMPLETE], session.long_limit
    first = session.first_plan(case, "auto", limit)
    found = session.stapu(case, ("plan", "--time-limit", str(limit)), 2 * limit + 5, "auto", runs=1)
    measured, held = _described(found), False
    if first.ok and found.ok:
        # The limit bounds the reallocations only, and the first plan stands for one replan.
        spent = found.process_seconds - first.process_seconds
        measured += f"; {number(spent)} more than the first plan"
        held = found.answer["stopped_by"] == "time" and spent <= limit + max(1, first.seconds)
    work = f"`{NEVER_COMPLETE}` with a time limit of {limit:g} s, one run"
    return Verdict(work, "kept to a second or one replan", measured, held)


def _is_complete(found: Measurement) -> bool:
    return bool(found.answer.get("complete"))


def _described(found: Measurement) -> str:
    text = time_cell(found, "process_seconds")
    if found.ok:
        text += f", guarantee {field_cell('guarantee', found)}"
        text += f", {field_cell('reallocations', found)} reallocations"
    return text
