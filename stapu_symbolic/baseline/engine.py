"""What both engines offer, and how value iteration proves its precision.

Iteration from 0 gives lower bounds. Once they are at rest it goes on with *raised* offers: a
choice is worth its expectation times BONUS, but no more than its best outcome. When these values
are at rest too, each choice either falls short of its state's value by more than rounding, or has
no better outcome at all. Neither kind can raise a value, however often it is repeated, so they are
upper bounds. The cap keeps the bonus from adding up inside an end component.
"""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from ..markov.precision import LEAST_PROBABILITY, MOST_SWEEPS, PRECISION, too_small
from .model import Choice, JointModel, State

_TIE = 1e-12  # choices this close to the best one count as optimal; the policy is checked later
_SWEEPS_FOR_A_BOUND = 30  # for each layer, once it is clear that iteration gives no answer


class Values(ABC):
    """The greatest chance of success from each state that the robots can reach."""

    model: JointModel

    @abstractmethod
    def value(self, state: State) -> float: ...

    def keeps_value(self, state: State, choice: Choice) -> bool:
        successors = self.model.successors(state, choice)
        offer = sum(chance * self.value(successor) for successor, chance in successors)
        return offer >= self.value(state) * (1 - _TIE)


class Bounds(NamedTuple):
    """On the value of the start state."""

    lower: float
    upper: float

    @property
    def meet(self) -> bool:
        return self.upper <= self.lower * (1 + PRECISION)


class Engine(Values):
    """The constructor only measures the model, and raises TooLarge if it does not fit."""

    name: ClassVar[str]
    size_unit: ClassVar[str]

    def __init__(self, model: JointModel) -> None:
        self.model = model
        self._at_rest = True
        self._asked: dict[State, float] = {}  # building a policy asks for each state many times
        self._most_sweeps = MOST_SWEEPS + sum(map(len, model.maps))

    def solve(self) -> Bounds:
        """Afterwards `value` gives lower bounds, which are precise if the bounds meet."""
        lower = min(self._lower_bound(), 1.0)
        if self._at_rest and lower < LEAST_PROBABILITY and (lower or self._may_have_underflowed()):
            raise too_small()
        if self.model.iteration_ends:
            return Bounds(lower, lower)
        upper = self._upper_bound() if self._at_rest else 1.0
        return Bounds(lower, min(upper, 1.0) if self._at_rest else 1.0)

    def value(self, state: State) -> float:
        if state not in self._asked:
            self._asked[state] = self._lower_value(state)
        return self._asked[state]

    @abstractmethod
    def size(self) -> int:
        """The states solved, or the most nodes in use at once."""

    @abstractmethod
    def _lower_value(self, state: State) -> float: ...

    @abstractmethod
    def _lower_bound(self) -> float: ...

    @abstractmethod
    def _upper_bound(self) -> float:
        """Iterates with raised offers, on a copy of the lower bounds."""

    def _may_have_underflowed(self) -> bool:
        """Whether a lower bound of 0 may stand for a value above 0."""
        return False

    def _gives_up(self, sweeps: int) -> bool:
        """Call when a layer still rises after this many sweeps."""
        if self.model.iteration_ends:
            return False
        if sweeps < (self._most_sweeps if self._at_rest else _SWEEPS_FOR_A_BOUND):
            return False
        self._at_rest = False
        return True
