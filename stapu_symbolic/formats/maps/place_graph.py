"""What every map format comes down to: places, and moves between them."""

import math
from dataclasses import dataclass, field

from ... import limits
from ...errors import LimitError
from ...model.robot import Position
from .restrictions import Restrictions


@dataclass
class PlaceGraph:
    """The tables keep the order of the file."""

    places: dict[str, Position | None] = field(default_factory=dict)
    moves: dict[tuple[str, str], float] = field(default_factory=dict)  # one way, with the cost
    labels: dict[str, list[str]] = field(default_factory=dict)  # by label, its places
    restrictions: Restrictions = field(default_factory=Restrictions, compare=False)

    def add_place(self, name: str, position: Position | None = None) -> None:
        """Does nothing if the place is known. Raises LimitError past the limit on states."""
        self.places.setdefault(name, position)
        check_state_count(len(self.places))

    def add_move(self, source: str, target: str, cost: float) -> None:
        """Of duplicate arcs, the cheapest stays."""
        self.moves[source, target] = min(cost, self.moves.get((source, target), math.inf))

    def distance(self, source: str, target: str) -> float:
        start, end = self.places[source], self.places[target]
        assert start and end
        return math.hypot(end.x - start.x, end.y - start.y)


def check_state_count(count: int) -> None:
    if count > limits.ROBOT_STATES:
        raise LimitError(
            f"a robot has more than the limit of {limits.ROBOT_STATES:,} states. "
            "Use a coarser map or model."
        )
