"""The types and the arithmetic of PRISM's operators and functions."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from ...errors import did_you_mean
from .faults import Fault
from .syntax import CONDITIONAL, NEGATIVE, TEMPORAL, Value

BOOL, INT, DOUBLE = "bool", "int", "double"
_EXACT_BITS = 4096  # a longer fraction is rounded, or repeated squaring would fill the memory


def is_special(number: Any) -> bool:
    """Infinity or NaN, as PRISM's doubles give for a division by zero."""
    return isinstance(number, float) and not math.isfinite(number)


def bounded(number: Any) -> Value:
    """Raises OverflowError for what PRISM could not hold."""
    if is_special(number):
        return float(number)
    if not abs(number) < (2**63 if isinstance(number, int) else 1e300):
        raise OverflowError
    if isinstance(number, Fraction) and number.denominator.bit_length() > _EXACT_BITS:
        return float(number)
    result: Value = number
    return result


def _divide(left: Any, right: Any) -> Value:
    if right == 0:
        return math.inf if left > 0 else -math.inf if left < 0 else math.nan
    return bounded((Fraction(left) if isinstance(left, int) else left) / right)


def _power(base: Any, exponent: Any) -> Value:
    if isinstance(base, int) and isinstance(exponent, int):
        if exponent < 0:
            raise ValueError("a whole number has a negative power. Write the base as a decimal")
        return bounded(base ** (min(exponent, 64) if abs(base) > 1 else exponent))
    if base == 0 and exponent < 0:
        return math.inf
    if isinstance(exponent, int) and abs(exponent) <= 64:
        return bounded(base**exponent)
    if base < 0 and exponent % 1:
        return math.nan
    return bounded(float(base) ** float(exponent))


def _logarithm(number: Any, base: Any) -> Value:
    def natural(value: Any) -> float:
        return math.log(value) if value > 0 else -math.inf if value == 0 else math.nan

    return _divide(natural(number), natural(base))


# Those with two arguments are applied from the left to any number of operands.
ARITHMETIC: dict[str, Callable[..., Value]] = {
    "+": lambda left, right: bounded(left + right),
    "-": lambda left, right: bounded(left - right),
    "*": lambda left, right: bounded(left * right),
    "/": _divide,
    "^": _power,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
    "<=>": operator.eq,
    "!": operator.not_,
    NEGATIVE: operator.neg,
    "min()": lambda left, right: right if right < left or right != right else left,  # keeps NaN
    "max()": lambda left, right: right if right > left or right != right else left,
    "floor()": math.floor,
    "ceil()": math.ceil,
    "round()": lambda number: math.floor(number + Fraction(1, 2)),  # a tie goes up
    "pow()": _power,
    "mod()": operator.mod,
    "log()": _logarithm,
}
_ARGUMENTS = {"min": 0, "max": 0, "floor": 1, "ceil": 1, "round": 1, "pow": 2, "mod": 2, "log": 2}


def result_type(op: str, types: Sequence[str], line: int) -> str:
    """Raises a Fault if the operands do not suit the operator."""
    name = "-" if op == NEGATIVE else op.removesuffix("()")
    if op.endswith("()"):
        _check_call(name, len(types), line)
    elif op in TEMPORAL:
        raise Fault(line, f"`{op}` is a temporal operator, and belongs in a property.")

    def need(allowed: set[str], kind: str, given: Sequence[str] = types) -> None:
        if not allowed.issuperset(given):
            raise Fault(line, f"`{name}` needs {kind}, but has {', '.join(given[:4])}.")

    if op in ("!", "&", "|", "=>", "<=>"):
        need({BOOL}, "true or false operands")
        return BOOL
    if op == CONDITIONAL:
        need({BOOL}, "a condition that is true or false", types[:-1:2])
        types = [*types[1::2], types[-1]]
    if op in (CONDITIONAL, "=", "!=") and types[0] == BOOL:
        need({BOOL}, "values of one type", types)
        return BOOL
    need(*(({INT}, "whole numbers") if name == "mod" else ({INT, DOUBLE}, "numbers")), types)
    if op in ("=", "!=", "<", "<=", ">", ">="):
        return BOOL
    if name in ("floor", "ceil", "round"):
        return INT
    return DOUBLE if name in ("/", "log") or DOUBLE in types else INT


def _check_call(name: str, count: int, line: int) -> None:
    if name not in _ARGUMENTS:
        raise Fault(line, f"unknown function {name!r}.{did_you_mean(name, _ARGUMENTS)}")
    wanted = _ARGUMENTS[name]
    if wanted and count != wanted:  # `min` and `max` take any number
        raise Fault(line, f"`{name}` takes {wanted} argument(s), not {count}.")


def arithmetic_cause(error: ArithmeticError | ValueError) -> str:
    if isinstance(error, ZeroDivisionError):
        return "division by zero"
    if isinstance(error, OverflowError):
        return "a number is too large, or comes from a division by zero"
    return "a number is undefined, as 0/0 is" if "NaN" in str(error) else str(error)
