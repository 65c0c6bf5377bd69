"""How much the search does: rounds of growing length, in counts and never in seconds."""

import math
from collections.abc import Iterator

from ...tuning import Tuning
from .routing import Cooling

_GROWTH = 2
_FIRST_WORK = 30_000_000  # at most, so that a first plan comes at once
_WORK_PER_ITERATION = 100_000  # on average, at most; only following automata takes that much
_FIRST_ITERATIONS = 10_000  # a plan that cannot fail ends the search, so it should be short too
_LEAST_ITERATIONS = 80
_BALANCING_ITERATIONS, _BALANCING_WORK = 0.1, 0.15  # shares, the latter of the former
_HOT, _WARM = 3.0, 0.2


def rounds(stops: int, effort: float, tuning: Tuning) -> Iterator[Cooling]:
    """Each starts from the best routes so far. A hot one is all but a fresh start."""
    iterations = effort * tuning.search_iterations * (stops + 2) ** 2 + _LEAST_ITERATIONS
    work = min(iterations * _WORK_PER_ITERATION, max(effort * tuning.most_search_work, _FIRST_WORK))
    shares = [1.0]
    while work * shares[-1] > _FIRST_WORK:
        shares.append(shares[-1] / _GROWTH)
    for share in reversed(shares):
        count = math.ceil(max(iterations * share, min(iterations / 4, _FIRST_ITERATIONS)))
        yield Cooling(count, math.ceil(work * share), _HOT if count > 10 * stops else _WARM)


def balancing_round(stops: int, effort: float, tuning: Tuning) -> Cooling:
    """One of the dozens of tries at a shorter makespan."""
    *_, last = rounds(stops, effort * _BALANCING_ITERATIONS, tuning)
    return last._replace(work=math.ceil(last.work * _BALANCING_WORK))
