"""The reallocation states that runs can reach and that have no plan yet."""

import heapq
import itertools
from dataclasses import dataclass

from ..policy.plan import Plan
from ..semantics.rules import JointState


@dataclass(slots=True)
class OpenState:
    state: JointState
    previous: Plan | None  # the first plan that was found to lead here
    chance: float = 0.0  # of reaching it, by the exits listed so far
    weight: float | None = 1.0  # its turn comes by its chance times this; None: never


class OpenStates:
    """A priority queue, likeliest first. Of equal chances, the earlier comes first."""

    def __init__(self) -> None:
        self.all: dict[JointState, OpenState] = {}
        self._queue: list[tuple[float, int, OpenState]] = []  # with entries that are out of date
        self._arrivals = itertools.count()

    def reach(self, state: JointState, chance: float, previous: Plan | None) -> None:
        entry = self.all.get(state) or self.all.setdefault(state, OpenState(state, previous))
        entry.chance += chance
        self._enqueue(entry)

    def remove(self, state: JointState) -> float:
        """Gives the chance that it had."""
        entry = self.all.pop(state, None)
        if entry is None:
            return 0.0
        entry.weight = None
        return entry.chance

    def reweigh(self, entry: OpenState, weight: float | None) -> None:
        entry.weight = weight
        self._enqueue(entry)

    def first(self) -> tuple[float, OpenState | None]:
        """The highest priority and its state; -1 and None if no state is waiting for its turn."""
        while self._queue:
            negated, _, entry = self._queue[0]
            if entry.weight is not None and -negated == entry.chance * entry.weight:
                return -negated, entry
            heapq.heappop(self._queue)
        return -1.0, None

    def _enqueue(self, entry: OpenState) -> None:
        if entry.weight is not None:
            priority = entry.chance * entry.weight
            heapq.heappush(self._queue, (-priority, next(self._arrivals), entry))
