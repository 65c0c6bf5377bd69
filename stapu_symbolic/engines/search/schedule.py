"""How much the search does: rounds of growing length, in counts and never in seconds."""

from collections.abc import Iterator

from ...tuning import Tuning
from .routing import Cooling

_GROWTH = 4
_FIRST_WORK = 30_000_000  # at most, so that a first plan comes at once
_WORK_PER_ITERATION = 100_000  # on average, at most; only following automata takes that much
_LEAST_ITERATIONS = 30
_HOT, _WARM = 2.0, 0.2


def rounds(stops: int, effort: float, tuning: Tuning) -> Iterator[Cooling]:
    """Each starts from the best routes so far. The last is three quarters of the whole."""
    iterations = effort * tuning.search_iterations * (stops + 2) ** 2 + _LEAST_ITERATIONS
    work = min(iterations * _WORK_PER_ITERATION, max(effort * tuning.most_search_work, _FIRST_WORK))
    shares = [1.0]
    while min(work, iterations * (1000 + 30 * stops)) * shares[-1] > _FIRST_WORK:
        shares.append(shares[-1] / _GROWTH)
    for share in reversed(shares):
        count = int(iterations * share) + 1
        yield Cooling(count, int(work * share) + 1, _HOT if count > 10 * stops else _WARM)
