"""A plan's exits, held in diagrams."""

import math
from collections import defaultdict

from ...diagrams.weighted import Diagram
from ...semantics.rules import JointState
from ..outcome import UnlistedExits
from .product import Product


class DiagramExits(UnlistedExits):
    """The chance of a state is its sum over the `slices`."""

    def __init__(self, product: Product, slices: list[Diagram], first_draw: int) -> None:
        self._product, self._slices, self._first_draw = product, slices, first_draw
        self.total = math.fsum(map(product.total, slices))
        self.likeliest = sum(part.top for part in slices)
        self._drawn = 0

    def chance(self, state: JointState) -> float | None:
        tracks = self._product.encode(state)
        if not tracks:
            return None
        parts = [found for part in self._slices if (found := tracks * part)]
        return math.fsum(map(self._product.total, parts)) if parts else None

    def draw(self) -> list[JointState]:
        count = max(2 * self._drawn, self._first_draw)
        lists = [part.greatest(self._product.variables, count + 1) for part in self._slices]
        new = (assignment for rows in lists for assignment, _ in rows[self._drawn : count])
        states = list(dict.fromkeys(map(self._product.decode, new)))
        self._drawn = count
        self.likeliest = sum(rows[count][1] for rows in lists if len(rows) > count)
        self.exhausted = all(len(rows) <= count for rows in lists)
        return states

    def listed(self, most: int) -> dict[JointState, float] | None:
        """All exits, unless the diagrams hold more than `most` joint tracks."""
        product = self._product
        if sum(product.total(part.support()) for part in self._slices) > most + 0.5:
            return None
        exits: dict[JointState, float] = defaultdict(float)
        for part in self._slices:
            for assignment, chance in part.greatest(product.variables, most):
                exits[product.decode(assignment)] += chance
        return dict(exits)
