"""How much work one replan gets, so that no single one holds up the rest."""

from collections import Counter

from ..budget import Deadline
from ..engines.contract import Request
from ..semantics.rules import JointState
from ..tuning import Tuning
from .open_states import OpenState


class Patience:
    """A state that gets no plan and no proof is *missed*. Its next turn is later, with more effort.

    Each replan that runs out of time doubles the time for all that follow, so an engine that
    needs long for every state still gets it, and the time lost is less than twice that.
    """

    def __init__(self, time_limit: float | None, tuning: Tuning) -> None:
        """Without a time limit, replans have no deadline."""
        self._seconds = time_limit and time_limit * tuning.replan_share
        self._factor = tuning.retry_factor
        self._misses = Counter[JointState]()

    def deadline(self) -> Deadline:
        return Deadline(self._seconds)

    def request(self, entry: OpenState) -> Request:
        return Request(entry.state, self.deadline(), entry.previous, self._effort(entry))

    def miss(self, entry: OpenState, was_late: bool) -> float | None:
        """The state's new weight in the queue. None if another try would be the same."""
        if was_late and self._seconds:
            self._seconds *= 2
        elif self._effort(entry) == 1 or not entry.chance:
            return None
        self._misses[entry.state] += 1
        return self._factor ** -self._misses[entry.state]

    def _effort(self, entry: OpenState) -> float:
        return min(entry.chance * self._factor ** self._misses[entry.state], 1.0)
