"""Where one plan leads: to success, to a loss, or to reallocation states."""

import math
from collections import defaultdict
from dataclasses import dataclass

from ..diagrams.weighted import Diagram
from ..semantics.rules import JointState
from .product import Product

MOST_LISTED = 4096  # with more reallocation states than this, they are listed only when wanted
_FIRST_DRAW = 32


class UnlistedExits:
    """Reallocation states that stay in diagrams until wanted: k robots can fail in 2^k ways.

    The chance of a state is its sum over the `slices`.
    """

    def __init__(self, product: Product, slices: list[Diagram]) -> None:
        self._product, self._slices = product, slices
        self.total = math.fsum(map(product.total, slices))  # of all, listed or not
        self.likeliest = sum(part.top for part in slices)  # a guide to what is left
        self.exhausted = False
        self._drawn = 0

    def chance(self, state: JointState) -> float | None:
        """None if the plan cannot end in the state."""
        tracks = self._product.encode(state)
        parts = [part for part in (tracks and tracks * part for part in self._slices) if part]
        return math.fsum(map(self._product.total, parts)) if parts else None

    def draw(self) -> list[JointState]:
        """The likeliest states, more with each call."""
        count = max(2 * self._drawn, _FIRST_DRAW)
        lists = [part.greatest(self._product.variables, count + 1) for part in self._slices]
        new = (assignment for rows in lists for assignment, _ in rows[self._drawn : count])
        states = list(dict.fromkeys(map(self._product.decode, new)))
        self._drawn = count
        self.likeliest = sum(rows[count][1] for rows in lists if len(rows) > count)
        self.exhausted = all(len(rows) <= count for rows in lists)
        return states


@dataclass
class Outcome:
    success: float
    cost: float  # the expected cost of all robots' actions until the plan ends
    exits: dict[JointState, float]  # reallocation states, with the chances to end there
    unlisted: UnlistedExits | None = None  # the exits, if they are too many to list at once
    is_listed: bool = False  # whether the chain was solved state by state


def make_outcome(product: Product, success: float, cost: float, slices: list[Diagram]) -> Outcome:
    if sum(product.total(part.support()) for part in slices) > MOST_LISTED + 0.5:
        return Outcome(success, cost, {}, UnlistedExits(product, slices))
    exits: dict[JointState, float] = defaultdict(float)
    for part in slices:
        for assignment, chance in part.greatest(product.variables, MOST_LISTED):
            exits[product.decode(assignment)] += chance
    return Outcome(success, cost, dict(exits))
