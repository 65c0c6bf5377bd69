"""What the baseline's two engines share: values, and the bounds that prove their precision."""

from abc import ABC, abstractmethod
from typing import ClassVar, Generic, NamedTuple

from ..markov.iteration import Table, TwoSidedIteration
from ..markov.precision import KEEPS_VALUE, LEAST_PROBABILITY, PRECISION, too_small
from .model import JointAction, JointModel, ReducedState


class JointValues(ABC):
    """The greatest chance of success from each state that the robots can reach."""

    model: JointModel

    @abstractmethod
    def value(self, state: ReducedState) -> float: ...

    def keeps_value(self, state: ReducedState, choice: JointAction) -> bool:
        """Up to rounding, which a slow cycle can multiply: check a policy that is built on this."""
        successors = self.model.successors(state, choice)
        offer = sum(chance * self.value(successor) for successor, chance in successors)
        return offer >= self.value(state) * KEEPS_VALUE


class JointBounds(NamedTuple):
    """On the value of the start state."""

    lower: float
    upper: float

    @property
    def meet(self) -> bool:
        return self.upper <= self.lower * (1 + PRECISION)


class JointSolver(JointValues, Generic[Table]):
    """The two-sided iteration, on a `Table` of all values that a subclass lays out.

    The constructor only measures the model, and raises TooLarge if it does not fit.
    """

    name: ClassVar[str]
    size_unit: ClassVar[str]

    def __init__(self, model: JointModel) -> None:
        self.model = model
        self._phases = TwoSidedIteration(model.iteration_ends, depth=sum(map(len, model.robots)))
        self._asked: dict[ReducedState, float] = {}  # a policy asks for each state many times
        self._lower: Table

    def solve(self) -> JointBounds:
        """Afterwards `value` gives lower bounds, which are precise if the bounds meet.

        Raises PrecisionError if the value is too small for a float.
        """
        self._lower = self._first_values()
        upper = self._phases.solve(self._lower, self._rise, self._copy)
        lower = min(self.value(self.model.start), 1.0)
        if upper is None:
            return JointBounds(lower, 1.0)
        if lower < LEAST_PROBABILITY and (lower or self._may_have_underflowed()):
            raise too_small()
        return JointBounds(lower, min(self._look_up(upper, self.model.start), 1.0))

    def value(self, state: ReducedState) -> float:
        if state not in self._asked:
            self._asked[state] = self._look_up(self._lower, state)
        return self._asked[state]

    @abstractmethod
    def size(self) -> int:
        """The states solved, or the most nodes in use at once."""

    @abstractmethod
    def _first_values(self) -> Table:
        """Lower bounds to start from."""

    @abstractmethod
    def _rise(self, values: Table, optimistic: bool) -> None:
        """One phase of the iteration, in place."""

    @abstractmethod
    def _copy(self, values: Table) -> Table: ...

    @abstractmethod
    def _look_up(self, values: Table, state: ReducedState) -> float: ...

    def _may_have_underflowed(self) -> bool:
        """Whether a lower bound of 0 may stand for a value above 0."""
        return False
