"""Expected totals in a Markov chain, by eliminating one state after another."""

import heapq
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Generic, TypeVar

from ..budget import Budget

Number = TypeVar("Number", float, Decimal)

_LONG_ROW = 64  # from here on, one elimination can take long


class Chain(Generic[Number]):
    """`rows[s]` holds the transitions of state s, and `leaks[s]` its chance to leave the chain.

    The chance to leave a state is summed from its parts, never taken as 1 minus the chance to stay
    (Grassmann, Taksar and Heyman, 1985). With no subtraction, slow leaks lose no precision.
    """

    def __init__(
        self, rows: Sequence[Mapping[int, Number]], leaks: Sequence[Number], budget: Budget
    ) -> None:
        self._rows: list[dict[int, Number]] = [
            {target: chance for target, chance in row.items() if target != state}
            for state, row in enumerate(rows)
        ]
        self._budget = budget
        self._leaks: list[Number] = list(leaks)
        self._sources: list[set[int]] = [set() for _ in rows]
        for state, row in enumerate(self._rows):
            budget.check()
            for target in row:
                self._sources[target].add(state)
        # For each state in the order of elimination: its chance to leave, and who led to it.
        self._pivots: dict[int, tuple[Number, list[tuple[int, Number]]]] = {}
        queue = sorted((self._fill(state), state) for state in range(len(rows)))
        while queue:
            fill, state = heapq.heappop(queue)
            if state not in self._pivots and fill == self._fill(state):
                budget.check()
                for neighbour in self._eliminate(state):
                    heapq.heappush(queue, (self._fill(neighbour), neighbour))

    def totals(self, rewards: Sequence[Number]) -> list[Number]:
        """The expected sum of rewards from each state. A set that is never left earns nothing."""
        totals = list(rewards)
        for state, (leaving, sources) in self._pivots.items():
            self._budget.check()
            totals[state] = totals[state] / leaving if leaving else leaving
            for source, chance in sources:
                totals[source] += chance * totals[state]
        for state in reversed(self._pivots):
            self._budget.check()
            for target, chance in self._rows[state].items():
                totals[state] += chance * totals[target]
        return totals

    def visits(self, entries: Sequence[Number]) -> list[Number]:
        """The expected number of visits to each state, given the chances to enter there."""
        visits = list(entries)
        for state in self._pivots:
            for target, chance in self._rows[state].items():
                visits[target] += chance * visits[state]
        for state, (leaving, sources) in reversed(self._pivots.items()):
            arrivals = sum((chance * visits[source] for source, chance in sources), visits[state])
            visits[state] = arrivals / leaving if leaving else leaving
        return visits

    def _fill(self, state: int) -> int:
        """The transitions that eliminating the state may add. Without cycles, some state has 0."""
        return len(self._sources[state]) * len(self._rows[state])

    def _eliminate(self, state: int) -> set[int]:
        """Leads the state's sources straight to its targets. Gives the states that this touches."""
        row, leak = self._rows[state], self._leaks[state]
        leaving = sum(row.values(), leak)
        for target in row:
            row[target] /= leaving or 1
            self._sources[target].discard(state)
        sources = [(source, self._rows[source].pop(state)) for source in self._sources[state]]
        for source, chance in sources:
            if len(row) > _LONG_ROW:
                self._budget.check()
            self._leaks[source] += chance * (leak / leaving) if leaving else chance
            source_row = self._rows[source]
            for target, onward in row.items():
                if target != source:
                    source_row[target] = source_row.get(target, 0) + chance * onward
                    self._sources[target].add(source)
        self._pivots[state] = leaving, sources
        return self._sources[state] | row.keys()
