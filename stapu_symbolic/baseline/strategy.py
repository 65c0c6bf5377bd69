"""An optimal choice for each state of the reduced model, found when the state is first met.

Choices that merely keep the value may circle for ever. So a state gets its choice as part of a
path of such choices that may complete a task, or may join a path found before. Then no set of
states can hold a run for ever, and a policy that keeps the value and ends attains it.
"""

import math

from ..markov.search import BestFirst
from .model import JointAction, ReducedState
from .solver import JointValues


class NoWayOn(Exception):
    """Rounding hides every optimal way to the next task."""


class JointStrategy:
    """A memoryless optimal policy of the reduced model, given its values."""

    def __init__(self, values: JointValues) -> None:
        self._values, self._model = values, values.model
        self._chosen: dict[ReducedState, JointAction] = {}

    def choice(self, state: ReducedState) -> JointAction:
        """For a state that has not succeeded and has a value above 0. Raises NoWayOn."""
        if state not in self._chosen:
            self._search(state)
        return self._chosen[state]

    def _search(self, start: ReducedState) -> None:
        """Best first: the fewest failures, then the greatest value, then the least cost."""
        model, values = self._model, self._values
        search: BestFirst[ReducedState, tuple[int, float, float], JointAction] = BestFirst(
            model.budget
        )
        search.start(start, (0, 0.0, 0.0))
        for state, (_, _, cost) in search:
            if state.done != start.done or state in self._chosen or model.succeeded(state):
                self._chosen.update(search.path_to(state))
                return
            for choice in model.choices(state.regions):
                if not values.keeps_value(state, choice):
                    continue
                total = cost + sum(move.cost for _, move in choice)
                for after, _ in model.successors(state, choice):
                    if after not in search.settled and (value := values.value(after)) > 0:
                        risk = round(-math.log(value), 10)  # equal but for rounding is equal
                        search.offer(after, (model.failures(after.regions), risk, total), choice)
        raise NoWayOn
