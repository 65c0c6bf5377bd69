"""Where one plan leads: to success, to a loss, or to its *exits*, the reallocation states."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum, auto

from ..semantics.rules import JointState


class OutcomeMethod(Enum):
    """How an outcome was found."""

    ROUTES = auto()  # in closed form
    CHAINS = auto()  # from each robot's own chain
    IMAGES = auto()
    LISTING = auto()
    BOUND = auto()  # it was not: `success` is only a lower bound, and the cost is unknown


class UnlistedExits(ABC):
    """Exits that are listed only when wanted: k robots can fail in 2^k ways."""

    total: float  # the chance of all exits, drawn or not
    likeliest: float  # a guide to the chance of the likeliest exit that is not yet drawn
    exhausted = False  # whether all are drawn
    needs_failure = False  # True only if every exit has fewer robots than the plan's start

    @abstractmethod
    def chance(self, state: JointState) -> float | None:
        """The exact chance to end in the state. None if the plan cannot end there."""

    @abstractmethod
    def draw(self) -> list[JointState]:
        """More exits, roughly the likeliest first. One may be drawn twice."""

    def listed(self, most: int) -> dict[JointState, float] | None:
        """All exits with their chances, if they are quick to find and about `most` at the most."""
        return None

    def done_sets(self, most: int) -> set[int] | None:
        """A superset of the exits' sets of done tasks. None if that takes more than `most`."""
        return None


@dataclass(slots=True)
class PlanOutcome:
    """What comes of running one plan from its start until it ends."""

    method: OutcomeMethod
    success: float
    cost: float  # the expected cost of all robots' actions
    exits: dict[JointState, float]  # those listed so far, with the chances to end there
    unlisted: UnlistedExits | None = None  # None once `exits` has them all

    def list_exit(self, state: JointState) -> float | None:
        """Lists the state if it is an exit that is not yet listed, and then gives its chance."""
        if self.unlisted is None or state in self.exits:
            return None
        if (chance := self.unlisted.chance(state)) is not None:
            self.exits[state] = chance
        return chance

    def list_at_once(self, most: int) -> None:
        """Lists every exit if that is quick; see `UnlistedExits.listed`."""
        if self.unlisted and (exits := self.unlisted.listed(most)) is not None:
            self.exits, self.unlisted = exits, None

    def all_exits(self) -> dict[JointState, float]:
        """Lists every exit, however many."""
        while self.unlisted:
            for state in self.unlisted.draw():
                self.list_exit(state)
            if self.unlisted.exhausted:
                self.unlisted = None
        return self.exits
