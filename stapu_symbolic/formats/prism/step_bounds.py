"""The step bounds of a property, whose numbers may be constants of the models."""

from collections.abc import Iterable

from ...errors import InputError
from ...logic.steps import Steps, compared, window
from .faults import Fault
from .operators import INT
from .program import Program
from .syntax import INTERVAL, Expression


def read_steps(bounded: Expression, programs: Iterable[Program]) -> Steps:
    """Of a BOUNDED expression. Raises a Fault, InputError or LimitError."""
    ends = [_count(end, programs) for end in bounded.operands[1:]]
    return window(*ends) if bounded.text == INTERVAL else compared(bounded.text, *ends)


def _count(end: Expression, programs: Iterable[Program]) -> int:
    values, faults = set(), []
    for program in programs:
        try:
            values.add(int(program.scope.value(end, INT)))
        except (Fault, InputError) as fault:
            faults.append(fault)  # another robot's model may have the constant
    if not values:
        raise faults[0]
    if len(values) > 1:
        raise Fault(
            end.line, f"the models give a step bound the values {sorted(values)}. Make them agree."
        )
    return values.pop()
