"""Branch and cut on the subtour relaxation, best bound first, so that the bound keeps rising."""

import heapq
import itertools
import math
from collections.abc import Iterator

from .programme import Edge, Programme

_FRACTIONAL = 1e-5
_CANDIDATES = 8  # edges that are tried out before one is chosen


def rising_bounds(programme: Programme, most_nodes: int) -> Iterator[float]:
    """Lower bounds on the least risk. They end at the relaxation's optimum or after `most_nodes`.

    The open nodes share all solutions between them, so the least of their bounds is true.
    """
    order = itertools.count()
    queue: list[tuple[float, int, dict[Edge, int]]] = [(0.0, 0, {})]
    settled = math.inf  # the least bound of a node that cannot be split
    for _ in range(most_nodes):
        bound, _, fixed = heapq.heappop(queue)
        others = min(queue[0][0] if queue else math.inf, settled)
        programme.fix(fixed)
        for proven in programme.bounds():
            bound = max(bound, proven)
            yield min(bound, others)
        edge = _branching_edge(programme, fixed) if bound < settled else None
        if edge is None:
            settled = min(settled, bound)
        else:
            for amount in (0, 1):
                heapq.heappush(queue, (bound, -next(order), fixed | {edge: amount}))
        if not queue or queue[0][0] >= settled:
            return


def _branching_edge(programme: Programme, fixed: dict[Edge, int]) -> Edge | None:
    """Strong branching: of the most fractional edges, the one that raises both sides most."""
    base = programme.estimate()
    if base == math.inf:
        return None
    doubt = {edge: min(amount, 1 - amount) for edge, amount in programme.flow().items()}
    candidates = [edge for edge in doubt if doubt[edge] > _FRACTIONAL and edge not in fixed]

    def gain(edge: Edge) -> float:
        product = 1.0
        for amount in (0, 1):
            programme.fix(fixed | {edge: amount})
            product *= max(programme.estimate() - base, 1e-6 * base)
        return product

    return max(heapq.nlargest(_CANDIDATES, candidates, doubt.__getitem__), key=gain, default=None)
