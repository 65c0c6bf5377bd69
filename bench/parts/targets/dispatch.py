"""Targets for the dispatcher and its two figures."""

from collections.abc import Iterator

from ...markdown import field_cell, number, time_cell
from ...session import Session
from . import sites
from .verdicts import Verdict, under, unit_text, write_verdicts

_TAKEOVER = {"ring-100": 0.94, "warehouse-1000": 0.985}
_USUAL_TAKEOVER = 0.99
_ANSWERS = {"arrival": ("the median arrival", 5000), "failure": ("the slowest failure", 7)}


def dispatch(session: Session) -> None:
    method = (
        f"{sites.MISSIONS} Each policy is the first plan that `--first-plan-limit "
        f"{sites.QUICK_LIMIT}` gives. {unit_text(session)}"
    )
    sections = {
        "The takeover guarantee": _guarantees(session),
        "The time of both figures\n\nOn the policy as loaded from its file.": _figures(session),
        "Answers\n\n`report` and then `orders`, in a run in which five robots fail.": _answers(
            session
        ),
    }
    write_verdicts(session, "dispatch", "Dispatching", method, sections)


def _guarantees(session: Session) -> Iterator[Verdict]:
    for case in session.sites:
        least = _TAKEOVER.get(sites.kind(case), _USUAL_TAKEOVER)
        found = sites.limited(session, case, sites.QUICK_LIMIT)
        takeover, ceiling = (field_cell(name, found) for name in ("takeover_guarantee", "ceiling"))
        held = found.answer.get("takeover_guarantee", 0) >= least
        yield Verdict(f"`{case.name}`", str(least), f"{takeover}; ceiling {ceiling}", held)


def _figures(session: Session) -> Iterator[Verdict]:
    for case in session.sites:
        first = sites.limited(session, case, sites.QUICK_LIMIT)
        found = session.call(case, "figures", str(sites.policy_file(session, case)))
        measured = number(found.answer["call"]) if found.ok else found.outcome.status
        held = found.ok and found.answer["call"] <= max(0.05, first.seconds / 10)
        measured += f", beside {time_cell(first)}"
        yield Verdict(f"`{case.name}`", "a tenth of the first plan, or 0.05 s", measured, held)


def _answers(session: Session) -> Iterator[Verdict]:
    for case in sites.named(session, "warehouse-1000"):
        found = session.call(case, "dispatch", str(sites.policy_file(session, case)))
        for event, (work, fraction) in _ANSWERS.items():
            measured = number(found.answer[event]) if found.ok else found.outcome.status
            held = found.ok and under(session, found.answer[event], 1 / fraction)
            yield Verdict(f"`{case.name}`, {work}", f"under T/{fraction:,}", measured, held)
