"""The syntactic co-safe and safe fragments, judged with negations pushed inwards.

An operator whose step bound has an end is short for several X, and so belongs to both.
"""

from ..errors import InputError
from .formula import Formula, Op

_EVENTUAL = {Op.EVENTUALLY, Op.UNTIL}
_INVARIANT = {Op.ALWAYS, Op.WEAK_UNTIL, Op.RELEASE}


def check_co_safe(formula: Formula) -> None:
    """Raises InputError unless only X, F and U are left once negations are pushed inwards."""
    if culprit := _first_invariant(formula, True):
        check_no_patrol(formula)
        raise InputError(
            f"a task must be co-safe (X, F and U, once negations are pushed inwards), but the part "
            f"`{culprit}` speaks of all time here. Rules that must always hold belong in the "
            "safety rule."
        )


def check_safe(formula: Formula) -> None:
    """Raises InputError unless only X, G, W and R are left once negations are pushed inwards."""
    if culprit := _first_invariant(formula, False):
        check_no_patrol(formula)
        raise InputError(
            f"the safety rule must be safe (X, G, W and R, once negations are pushed inwards), but "
            f"the part `{culprit}` asks for something to happen eventually here. Make that a task."
        )


def check_no_patrol(formula: Formula) -> None:
    """Raises InputError, with what to write instead, for an endless F inside an endless G."""
    for part in formula.parts():
        is_endless = part.op is Op.ALWAYS and part.steps.last is None
        if is_endless and _first_invariant(part.operands[0], False):
            raise InputError(
                f"`{part}` asks for something again and again, as a patrol does, but a mission "
                "must end. Write one round as a task, such as `F (a & F (b & F a))`, and plan "
                "again after it. To keep a robot from staying away too long, give the safety rule "
                "a step bound, such as `G F<=20 a`."
            )


def _first_invariant(formula: Formula, positive: bool) -> Formula | None:
    """A subformula that acts as G, W or R in `formula`, or in its negation if not `positive`."""
    stack = [(formula, positive)]
    seen = set()
    while stack:
        part, positive = stack.pop()
        if (id(part), positive) in seen:
            continue
        seen.add((id(part), positive))
        if part.op in (_INVARIANT if positive else _EVENTUAL) and part.steps.last is None:
            return part
        for index, operand in enumerate(part.operands):
            flips = part.op is Op.NOT or (part.op is Op.IMPLIES and index == 0)
            stack.append((operand, positive != flips))
            if part.op is Op.IFF:
                stack.append((operand, not positive))
    return None
