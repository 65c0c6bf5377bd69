"""Targets for a plan within the time given, against PyVRP, and for quick reallocation."""

from collections.abc import Iterator

from stapu_symbolic.compare.outcome import Status

from ...markdown import field_cell, memory_cell, number, time_cell
from ...measurement import Measurement
from ...session import GRACE, Session
from . import sites
from .verdicts import Verdict, under, unit_text, write_verdicts

_GUARANTEES = {
    **dict.fromkeys(("warehouse-60", "grid-60", "broughton-60"), 0.98),
    **dict.fromkeys(("broughton-150", "office-150", "deliver-15"), 0.95),
}
_DEFAULT_LIMITS = sites.DEFAULT_LIMIT + 60  # for the first plan and for the reallocations
_RACES = (1, 10)  # seconds
_OVERRUN = 2  # seconds, for the start and the end of the process
_ROUNDING = 1e-9
_REPLAN_UNITS = 1 / 7


def anytime(session: Session) -> None:
    # The longer runs come first, so that the short ones are judged by the best plans known.
    races, bounds = list(_against_pyvrp(session)), list(_bounds(session))
    guarantees = list(_guarantees(session))
    sections = {
        f"A plan in {sites.QUICK_LIMIT} seconds\n\nWith `--first-plan-limit {sites.QUICK_LIMIT} "
        "--reallocations 0`. Times are of the whole process, and risk is compared with that of "
        "the best plan known or found in any run.": _in_time(session),
        "Against PyVRP\n\nOur limit includes building the model; PyVRP's does not. Once our plan "
        "is proven best, the races end. We get 10 s only if 5 s were not enough.": races,
        "Bounds at the default limit\n\nTimes are `seconds.team`.": bounds,
        "Reallocation\n\nWith the default limits, and `--enough` at the target. Times are "
        "`seconds.total`, or of the call.": [*guarantees, *_replans(session)],
    }
    method = f"{sites.MISSIONS} {unit_text(session)}"
    write_verdicts(session, "anytime", "A plan in the time given", method, sections)


def _in_time(session: Session) -> Iterator[Verdict]:
    most = sites.QUICK_LIMIT + _OVERRUN
    for case in session.sites:
        found = sites.limited(session, case, sites.QUICK_LIMIT)
        above = sites.above_best(session, case, found)
        measured = time_cell(found, "process_seconds")
        if found.ok:
            proof = "proven" if found.solved else f"{above:.2%}; bound {sites.gap(found):.2%}"
            measured += f", {memory_cell(found)} MB, {proof}"
        held = found.process_seconds <= most and found.megabytes < sites.MOST_MEGABYTES
        yield Verdict(f"`{case.name}`", f"{most} s, 2 GB, 1%", measured, held and above <= 0.01)


def _against_pyvrp(session: Session) -> Iterator[Verdict]:
    for case in session.sites:
        for seconds in _RACES:
            peer = session.peer(case, "pyvrp", seconds, runs=1)
            if peer.outcome.status is Status.REFUSED:
                if not sites.limited(session, case, sites.QUICK_LIMIT).solved:
                    sites.limited(session, case, max(_RACES))  # for a plan to judge that one by
                break
            for limit in (min(seconds, sites.QUICK_LIMIT), seconds):
                ours = sites.limited(session, case, limit)
                if held := ours.probability >= peer.probability * (1 - _ROUNDING):
                    break
            measured = f"{_plan_cell(ours)} with {limit} s; PyVRP {_plan_cell(peer)}"
            work = f"`{case.name}`, {seconds} s"
            yield Verdict(work, "at least as likely", measured, held if peer.ok else None)
            if ours.solved or not peer.ok:
                break


def _plan_cell(found: Measurement) -> str:
    if not found.ok:
        return time_cell(found)
    return f"{found.probability:.7g}" + " (proven)" * found.solved


def _bounds(session: Session) -> Iterator[Verdict]:
    for case in sites.named(session, "grid-60", "deliver-8", "mixed-16", "slip-10"):
        found = sites.by_default(session, case)
        yield Verdict(f"`{case.name}`", "proven", sites.proof_cell(found), found.solved)
    for case in sites.named(session, "grid-150"):
        found = sites.by_default(session, case)
        held = sites.gap(found) <= 0.01
        yield Verdict(f"`{case.name}`", "bound within 1%", sites.proof_cell(found), held)


def _guarantees(session: Session) -> Iterator[Verdict]:
    for case in sites.named(session, *_GUARANTEES):
        least = _GUARANTEES[sites.kind(case)]
        words = ("plan", "--enough", str(least))
        found = session.stapu(case, words, _DEFAULT_LIMITS + GRACE, "auto", runs=1)
        measured = time_cell(found, "total_seconds")
        if found.ok:
            measured += f", guarantee {field_cell('guarantee', found)}"
            measured += f", {field_cell('reallocations', found)} reallocations"
        held = found.answer.get("guarantee", 0) >= least
        yield Verdict(f"`{case.name}`", f"guarantee {least}", measured, held)


def _replans(session: Session) -> Iterator[Verdict]:
    for case in sites.named(session, "warehouse-200", "warehouse-200-even"):
        found = session.call(case, "replan", str(sites.policy_file(session, case)))
        measured: str = found.outcome.status
        held: bool | None = False
        if found.ok:
            call = found.answer["call"]
            above = sites.excess(found.answer["probability"], found.answer["bound"])
            measured = f"{number(call)}, risk at most {above:.2%} above the least"
            held = above <= 0.01 and under(session, call, _REPLAN_UNITS)
        work = f"`stapu.replan` after a failure on `{case.name}`"
        yield Verdict(work, "under T/7, within 1%", measured, held)
