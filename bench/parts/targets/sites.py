"""Runs on the missions of real sites, which several targets share."""

import math
from pathlib import Path

from ...cases import Case
from ...markdown import time_cell
from ...measurement import Measurement
from ...session import FIRST_PLAN, GRACE, Session

QUICK_LIMIT = 5  # seconds for the first plan
DEFAULT_LIMIT = 30
MOST_MEGABYTES = 2048
MISSIONS = (
    "The missions `sites/` are reference cases; `seed-N/` are generated, by the recipes in "
    "`bench/reference.py`. The engine is `auto`, on up to two threads. Risk is `-ln p`."
)


def kind(case: Case) -> str:
    return case.name.partition("/")[2]


def named(session: Session, *kinds: str) -> list[Case]:
    return [case for case in session.sites if kind(case) in kinds]


def policy_file(session: Session, case: Case) -> Path:
    """The first plan that `QUICK_LIMIT` gives."""
    limited(session, case, QUICK_LIMIT)
    return _policy_path(session, case)


def limited(session: Session, case: Case, seconds: float) -> Measurement:
    """One run for the first plan alone."""
    words = (*FIRST_PLAN, "--first-plan-limit", f"{seconds:g}")
    saving = ("--policy", str(_policy_path(session, case))) if seconds == QUICK_LIMIT else ()
    return session.stapu(case, words + saving, seconds + GRACE, "auto", runs=1)


def by_default(session: Session, case: Case) -> Measurement:
    """The first plan alone, with the default limit."""
    return session.first_plan(case, "auto", DEFAULT_LIMIT + GRACE)


def excess(probability: float, reference: float) -> float:
    """By what share the risk of `probability` exceeds that of `reference`."""
    if probability >= reference > 0:
        return 0.0
    if not probability or reference == 1:
        return math.inf
    return math.log(probability) / math.log(reference) - 1


def above_best(session: Session, case: Case, found: Measurement) -> float:
    return excess(found.probability, session.checks.best_plan(case))


def gap(found: Measurement) -> float:
    """By what share the plan's risk exceeds that of its own bound."""
    return excess(found.probability, found.outcome.bound or 1.0)


def proof_cell(found: Measurement) -> str:
    """The time of the first plan, and what is known of it."""
    if not found.ok:
        return time_cell(found)
    proof = "proven" if found.solved else f"risk at most {gap(found):.2%} above the least"
    return f"{time_cell(found)}, {proof}"


def _policy_path(session: Session, case: Case) -> Path:
    return session.scratch / f"{case.name.replace('/', '-')}.json"
