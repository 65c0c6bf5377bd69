"""Whether what an earlier version could do has become slower, or its guarantees lower."""

from collections.abc import Iterator

from ...cases import Case
from ...markdown import field_cell, time_cell
from ...measurement import Measurement
from ...session import Session
from .verdicts import Verdict, write_verdicts

_SITES = ("sites/grid-60", "sites/deliver-8", "sites/mixed-16", "sites/slip-10")
_REALLOCATING = 0.1  # times the time limit, where a policy is too large to complete
_NOISE = (1.1, 0.01)  # a factor, and seconds
_ROUNDING = 1e-9


def earlier(session: Session) -> None:
    short, reference = _REALLOCATING * session.time_limit, session.reference
    paper, scale = ([n for n in reference if n.startswith(group)] for group in ("paper/", "scale/"))
    groups = {
        "The paper's missions\n\nComplete policies.": (paper, session.long_limit),
        f"Many tasks\n\nWith {short:g} s for the reallocations.": (scale, short),
        "Sites\n\nThe first plan alone.": ([name for name in _SITES if name in reference], 0),
    }
    sections = {
        heading: _verdicts(session, [reference[name] for name in names], seconds)
        for heading, (names, seconds) in groups.items()
    }
    method = (
        "This version against an earlier one, with `auto`. Times are `seconds.team`. Slower means "
        f"more than {_NOISE[0]} times the earlier time plus {_NOISE[1]} s. Each has one run, and a "
        "miss is measured again."
    )
    write_verdicts(session, "earlier", "Against an earlier version", method, sections)


def _verdicts(session: Session, cases: list[Case], seconds: float) -> Iterator[Verdict]:
    words = ("plan", "--time-limit", f"{seconds:g}") if seconds else ("plan", "--reallocations=0")
    limit = seconds + session.long_limit
    for case in cases:
        for runs in (1, session.runs):
            now = session.stapu(case, words, limit, "auto", runs)
            before = session.stapu(case, words, limit, "auto", runs, session.earlier)
            held = now.solved and now.seconds <= _NOISE[0] * before.seconds + _NOISE[1]
            if held:
                break
        target, measured = "proven, no slower", f"{time_cell(now)}, was {time_cell(before)}"
        measured += "" if now.solved else "; not proven"
        if seconds:
            target += ", guarantee no lower"
            measured += f"; {field_cell('guarantee', now)}, was {field_cell('guarantee', before)}"
            held = held and _guarantee(now) >= _guarantee(before) * (1 - _ROUNDING)
        yield Verdict(f"`{case.name}`", target, measured, held if before.ok else None)


def _guarantee(found: Measurement) -> float:
    return float(found.answer.get("guarantee", 0))
