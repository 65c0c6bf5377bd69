"""Checked access to parsed JSON. Each function raises InputError on a value of another kind."""

import json
import math
import reprlib
from typing import Any

from ..errors import InputError

compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def items(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise _expected("a list", value)
    return value


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise _expected("text", value)
    return value


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise _expected("true or false", value)
    return value


def whole(value: Any, bound: float = math.inf) -> int:
    if type(value) is not int or not 0 <= value < bound:
        raise _expected(f"a whole number from 0 to {bound - 1}", value)
    return value


def number(value: Any) -> float:
    if type(value) not in (int, float) or not math.isfinite(value):
        raise _expected("a number", value)
    return float(value)


def probability(value: Any) -> float:
    if not 0 <= number(value) <= 1:
        raise _expected("a probability", value)
    return float(value)


def _expected(kind: str, value: Any) -> InputError:
    return InputError(f"expected {kind}, found {reprlib.repr(value)}.")
