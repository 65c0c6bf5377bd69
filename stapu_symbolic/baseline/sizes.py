"""The size of a reduced model, counted without building it."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ..errors import LimitError


class TooLarge(LimitError):
    """An engine refuses the model before it starts to solve."""


class RobotGroup(NamedTuple):
    """Robots that are alike."""

    robots: int
    outcomes: Sequence[int]  # for each state of one robot, those of all its moves together


def count_placements(groups: Sequence[RobotGroup]) -> int:
    """A *placement* gives each group a multiset of its states."""
    return math.prod(_multisets(len(group.outcomes), group.robots) for group in groups)


def count_transitions(groups: Sequence[RobotGroup], interleaved: bool) -> int:
    """Out of all placements together. Interleaved, robots in one state count as one."""
    if not interleaved:
        return math.prod(_sum_of_products(group) for group in groups)
    placements = count_placements(groups)
    return sum(
        placements
        // _multisets(len(group.outcomes), group.robots)
        * _multisets(len(group.outcomes), group.robots - 1)
        * sum(group.outcomes)
        for group in groups
    )


def amount(number: int) -> str:
    """For a person. It may be too large for a float."""
    return f"{number:,}" if number < 10**12 else f"{Decimal(number):.2e}"


def _multisets(kinds: int, size: int) -> int:
    return math.comb(kinds + size - 1, size)


def _sum_of_products(group: RobotGroup) -> int:
    """Over all multisets: the complete homogeneous polynomial of the outcome counts."""
    by_size = [1] + [0] * group.robots
    for outcomes in group.outcomes:
        for size in range(1, len(by_size)):
            by_size[size] += outcomes * by_size[size - 1]
    return by_size[-1]
