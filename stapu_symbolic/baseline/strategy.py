"""An optimal choice for each state of the reduced model, found when the state is first met.

Choices that merely keep the value may circle for ever. So a state gets its choice as part of a
path of such choices that may complete a task, or may join a path found before. Then no set of
states can hold a run for ever, and a policy that keeps the value and ends attains it.
"""

import heapq
import itertools
import math

from .engine import Values
from .model import Choice, State


class NoWayOn(Exception):
    """Rounding hides every optimal way to the next task."""


class Strategy:
    def __init__(self, values: Values) -> None:
        self._values, self._model = values, values.model
        self._chosen: dict[State, Choice] = {}

    def choice(self, state: State) -> Choice:
        """For a state that has not succeeded and has a value above 0. Raises NoWayOn."""
        if state not in self._chosen:
            self._search(state)
        return self._chosen[state]

    def _search(self, start: State) -> None:
        """Best first: the fewest failures, then the greatest value, then the least cost."""
        model, values = self._model, self._values
        ticket = itertools.count()
        queue: list[tuple[int, float, float, int, State, tuple[State, Choice] | None]]
        queue = [(0, 0.0, 0.0, next(ticket), start, None)]
        reached_by: dict[State, tuple[State, Choice] | None] = {}
        while queue:
            _, _, cost, _, state, step = heapq.heappop(queue)
            if state in reached_by:
                continue
            model.budget.check()
            reached_by[state] = step
            if state.done != start.done or state in self._chosen or model.succeeded(state):
                while step:
                    self._chosen[step[0]] = step[1]
                    step = reached_by[step[0]]
                return
            for choice in model.choices(state.sites):
                if not values.keeps_value(state, choice):
                    continue
                total = cost + sum(move.cost for _, move in choice)
                for after, _ in model.successors(state, choice):
                    if after not in reached_by and (value := values.value(after)) > 0:
                        rank = model.failures(after.sites), round(-math.log(value), 10), total
                        heapq.heappush(queue, (*rank, next(ticket), after, (state, choice)))
        raise NoWayOn
