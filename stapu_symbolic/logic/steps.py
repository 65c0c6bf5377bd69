"""Step bounds: the window of steps within which F, G or U looks."""

import re
from typing import NamedTuple

from .. import limits
from ..errors import InputError, LimitError

_COMPARISON = re.compile(r"(<=|>=|[<>=≤≥])\s*([0-9]+)")
_INTERVAL = re.compile(r"\[\s*([0-9]+)\s*(?:(\.\.|[,:])\s*([0-9]*)\s*)?\]")


class Steps(NamedTuple):
    """From `first` to `last`, both included. Step 0 is now, and a `last` of None is no end."""

    first: int = 0
    last: int | None = None

    def __str__(self) -> str:
        if self.last is None:
            return f">={self.first}" if self.first else ""
        return f"[{self.first}..{self.last}]" if self.first else f"<={self.last}"

    def next(self) -> "Steps":
        """The same window, seen from one step later. It must not end now."""
        return Steps(max(self.first - 1, 0), None if self.last is None else self.last - 1)


ANY_TIME = Steps()


def window(first: int, last: int | None) -> Steps:
    """Raises InputError if it holds no step, and LimitError if it lies too far ahead."""
    if first < 0 or (last is not None and last < first):
        raise InputError(
            "the step bound holds no step. Count from 0, which is now, and put the lower end first."
        )
    if max(first, last or 0) > limits.STEP_BOUND:
        raise LimitError(
            f"a step bound passes the limit of {limits.STEP_BOUND:,} steps. Use a smaller bound, "
            "or leave it out and plan with --minimize-cost."
        )
    return Steps(first, last)


def compared(relation: str, count: int) -> Steps:
    """The steps that stand in this relation to `count`. Raises as `window` does."""
    first = {">=": count, "≥": count, ">": count + 1, "=": count}.get(relation, 0)
    last = {"<=": count, "≤": count, "<": count - 1, "=": count}.get(relation)
    return window(first, last)


def parse_steps(text: str) -> Steps:
    """Reads `<=12`, `[2..5]` and their other spellings. Raises as `window` does."""
    if found := _COMPARISON.fullmatch(text):
        return compared(found[1], _count(found[2]))
    if found := _INTERVAL.fullmatch(text):
        last = found[3] if found[2] else found[1]
        return window(_count(found[1]), _count(last) if last else None)
    raise InputError(
        f"`{text[:40]}` is no step bound. Write whole numbers and then a space, as in "
        "`F<=12 ward` or `F[2..5] ward`."
    )


def _count(digits: str) -> int:
    return int(digits.lstrip("0")[:18] or 0)  # a longer one is past the limit either way
