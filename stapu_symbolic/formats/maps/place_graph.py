"""What every map format comes down to: places, and moves between them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from ... import limits
from ...errors import LimitError
from ...model.robot import Position
from ..text import some
from .restrictions import Restrictions


@dataclass
class PlaceGraph:
    """The tables keep the order of the file."""

    places: dict[str, Position | None] = field(default_factory=dict)
    moves: dict[tuple[str, str], float] = field(default_factory=dict)  # one way, with the cost
    labels: dict[str, list[str]] = field(default_factory=dict)  # by label, its places
    restrictions: Restrictions = field(default_factory=Restrictions, compare=False)
    notes: list[str] = field(default_factory=list, compare=False)  # on what was left unread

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

    def note_unread_costs(self, keys: Iterable[str]) -> None:
        """`keys` are those in the file that make a move slower or dearer on the real site."""
        if names := sorted(set(keys)):
            self.notes.append(
                f"the costs of moves leave out {some(names, '`{}`'.format)}. Where that matters, "
                "give an edge its `cost` in the spec."
            )

    def note_frames(self, frames: Iterable[object]) -> None:
        """`frames` are the places' coordinate frames, where the file names them."""
        if len(names := sorted({str(frame).lstrip("/") for frame in frames if frame})) > 1:
            self.notes.append(
                f"the frames {some(names)} are taken to be one, so distances between them may be "
                "wrong. Give those edges their `cost` in the spec."
            )


def check_state_count(count: int) -> None:
    if count > limits.ROBOT_STATES:
        raise LimitError(
            f"a robot has more than the limit of {limits.ROBOT_STATES:,} states. "
            "Use a coarser map or model."
        )
