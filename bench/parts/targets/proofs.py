"""Targets for proving the best plan on narrow maps, against CP-SAT."""

from collections.abc import Iterator
from dataclasses import replace

from ...cases import generated_case
from ...markdown import field_cell, memory_cell, number, time_cell
from ...reference import SITES
from ...session import Session
from . import sites
from .verdicts import Verdict, under, unit_text, write_verdicts

_AHEAD_OF_CP_SAT = {
    **dict.fromkeys(("warehouse-60", "warehouse-60-even", "ring-100"), 10),
    **dict.fromkeys(("broughton-60", "broughton-150", "office-150"), 3),
}
_CP_SAT_LIMIT = 3  # times the time limit
_SHARE_OF_UNIT = 0.9  # for a limit that is to end the work within T
_LONGER = 10


def proofs(session: Session) -> None:
    method = (
        f"{sites.MISSIONS} Our times are `seconds.team`. CP-SAT runs on one thread, and its times "
        f"include the safest paths. {unit_text(session)}"
    )
    sections = {
        "Against CP-SAT": _against_cp_sat(session),
        "Large warehouses": _large(session),
        "A longer warehouse": _longer(session),
    }
    write_verdicts(session, "proofs", "Proving the best plan", method, sections)


def _against_cp_sat(session: Session) -> Iterator[Verdict]:
    for case in sites.named(session, *_AHEAD_OF_CP_SAT):
        factor, ours = _AHEAD_OF_CP_SAT[sites.kind(case)], sites.by_default(session, case)
        peer = session.peer(case, "cp-sat", _CP_SAT_LIMIT * session.time_limit)
        measured = f"{sites.proof_cell(ours)} by {field_cell('engine', ours)}"
        measured += f"; CP-SAT {sites.proof_cell(peer)}"
        if ours.solved and peer.solved:
            measured += f": {number(peer.seconds / ours.seconds)} times"
        held = ours.solved and factor * ours.seconds <= peer.seconds
        target = f"proven, in 1/{factor} of CP-SAT's time"
        yield Verdict(f"`{case.name}`", target, measured, held if peer.ok else None)


def _large(session: Session) -> Iterator[Verdict]:
    for case in sites.named(session, "warehouse-200", "warehouse-200-even"):
        found = sites.by_default(session, case)
        held = found.solved and under(session, found.seconds, 1)
        yield Verdict(f"`{case.name}`", "proven in under T", sites.proof_cell(found), held)
    for case in sites.named(session, "warehouse-1000"):
        full = sites.by_default(session, case)
        limit = min(sites.QUICK_LIMIT, _SHARE_OF_UNIT * (session.unit or session.time_limit))
        quick = sites.limited(session, case, round(limit, 1))
        above = sites.above_best(session, case, quick)
        yield Verdict(
            f"`{case.name}`, with a limit of {limit:.1f} s",
            "risk within 0.5% of the best known, in under T",
            f"{time_cell(quick)}, {above:.2%}",
            above <= 0.005 and under(session, quick.seconds, 1),
        )
        yield Verdict(
            f"`{case.name}`, with the default limit",
            "bound within 3%, under 2 GB",
            f"{sites.proof_cell(full)}, {memory_cell(full)} MB",
            sites.gap(full) <= 0.03 and full.megabytes < sites.MOST_MEGABYTES,
        )


def _longer(session: Session) -> Iterator[Verdict]:
    for case in sites.named(session, "warehouse-60"):
        group, _, name = case.name.partition("/")
        if group.startswith("seed-"):
            recipe = replace(SITES[name], seed=int(group.removeprefix("seed-")))
            size = recipe.size.places
            recipe = replace(recipe, places=_LONGER * size, tasks=_LONGER * recipe.tasks)
            short = sites.by_default(session, case)
            long = sites.by_default(session, generated_case(recipe, session.scratch))
            ratio = long.seconds / short.seconds
            yield Verdict(
                f"`{case.name}`, with {_LONGER} times the aisles and tasks",
                "proven, in at most 15 times the time",
                f"{sites.proof_cell(long)}: {number(ratio)} times",
                long.solved and ratio <= 15,
            )
