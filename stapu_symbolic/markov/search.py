"""The one best-first search: Dijkstra's algorithm (1959), on a graph that its user unfolds."""

import heapq
from collections.abc import Hashable, Iterator
from typing import Any, Generic, TypeVar

from ..budget import Budget

State = TypeVar("State", bound=Hashable)
Rank = TypeVar("Rank")  # anything that `<` orders
Edge = TypeVar("Edge")


class BestFirst(Generic[State, Rank, Edge]):
    """Iterating *settles* each state once, least rank first; of equal ranks, the first offered.

        search = BestFirst(budget)
        search.start(source, 0)
        for node, distance in search:
            for edge in edges[node]:
                search.offer(edge.target, distance + edge.length, edge)

    The paths are shortest if no offer ranks below the state that makes it. Iterating raises what
    `Budget.check` raises, and a later loop goes on where that one stopped.
    """

    def __init__(self, budget: Budget) -> None:
        # In the order of settling: from where and by which edge each came, or None for a start.
        self.settled: dict[State, tuple[State, Edge] | None] = {}
        self._budget = budget
        self._queue: list[tuple[Any, int, State, tuple[State, Edge] | None]] = []
        self._offers = 0
        self._current: State

    def start(self, state: State, rank: Rank) -> None:
        self._offers += 1
        heapq.heappush(self._queue, (rank, self._offers, state, None))

    def offer(self, state: State, rank: Rank, edge: Edge) -> None:
        """The edge leads to `state` from the state that was settled last."""
        if state not in self.settled:
            self._offers += 1
            heapq.heappush(self._queue, (rank, self._offers, state, (self._current, edge)))

    def __iter__(self) -> Iterator[tuple[State, Rank]]:
        queue, settled, check = self._queue, self.settled, self._budget.check
        while queue:
            if not len(settled) % 16:
                check()
            rank, _, state, arrival = heapq.heappop(queue)
            if state not in settled:
                settled[state], self._current = arrival, state
                yield state, rank

    def path_to(self, state: State) -> list[tuple[State, Edge]]:
        """The edges from a start to a settled state, each with the state that it leaves."""
        path = []
        while arrival := self.settled[state]:
            path.append(arrival)
            state = arrival[0]
        return path[::-1]
