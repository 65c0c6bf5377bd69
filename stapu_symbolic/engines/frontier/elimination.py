"""The order in which the diagram eliminates a map's places. It comes from the links alone.

Eliminating a place joins its neighbours to each other. They are the *frontier* of the piece of the
map that is then behind them, and a layer's size is exponential in their number.
"""

import heapq
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ...budget import Budget

Links = dict[int, set[int]]

_SWEEPS = 6  # from different far ends
_GROWTH = 6.0  # of a layer's nodes, roughly, with each place on its frontier


class Elimination(NamedTuple):
    places: list[int]
    widths: list[int]  # of the frontier that each leaves

    @property
    def width(self) -> int:
        return max(self.widths, default=0)


def find_elimination(links: Links, most_width: int, budget: Budget) -> Elimination | None:
    """None if it finds no order that narrow. It uses up `links`."""
    # Dead ends, corridors and ladders go first. That widens nothing, and leaves single links.
    easy = Elimination([], [])
    queue = deque(place for place in links if len(links[place]) <= 2)
    while queue:
        if (place := queue.popleft()) in links:
            frontier = _eliminate(links, place)
            easy.places.append(place)
            easy.widths.append(len(frontier))
            queue += [other for other in frontier if len(links[other]) <= 2]
    tries = [_greedy(links, None, most_width, budget)]
    tries += [_greedy(links, ranks, most_width, budget) for ranks in _sweeps(links)]
    if not (found := [each for each in tries if each]):
        return None
    _, hard = min(found)
    return Elimination(easy.places + hard.places, easy.widths + hard.widths)


def _eliminate(links: Links, place: int) -> set[int]:
    frontier = links.pop(place)
    for other in frontier:
        links[other] |= frontier
        links[other] -= {place, other}
    return frontier


def _greedy(
    given: Links, ranks: dict[int, int] | None, most_width: int, budget: Budget
) -> tuple[float, Elimination] | None:
    """An estimate of the work, and the order that always takes a place with fewest neighbours.

    With `ranks` it sweeps the map: it keeps to the places that it has met, lowest rank first.
    """
    links = {place: set(others) for place, others in given.items()}
    order, work = Elimination([], []), 0.0
    queue = [] if ranks else sorted((len(others), 0, place) for place, others in links.items())
    unmet = iter(ranks or ())
    pieces: dict[int, list[set[int]]] = {place: [] for place in links}  # their frontiers
    while links:
        budget.check()
        if queue:
            width, _, place = heapq.heappop(queue)
            if place not in links or width != len(links[place]):
                continue
        else:
            place = next(place for place in unmet if place in links)
        frontier = _eliminate(links, place)
        if len(frontier) > most_width:
            return None
        order.places.append(place)
        order.widths.append(len(frontier))
        # Joining two pieces tries each node of one with each node of the other.
        sizes = sorted((len(piece) for piece in pieces.pop(place)), reverse=True)
        work += _GROWTH ** max(len(frontier) + 1, sum(sizes[:2]) - 1)
        for other in frontier:
            pieces[other] = [piece for piece in pieces[other] if place not in piece] + [frontier]
            heapq.heappush(queue, (len(links[other]), ranks[other] if ranks else 0, other))
    return work, order


def _sweeps(links: Links) -> Iterator[dict[int, int]]:
    """Breadth-first ranks of all places, each time from the place farthest from earlier origins."""
    if not links:
        return
    nearest = _steps_from(links, next(iter(links)))
    for number in range(min(_SWEEPS, len(links))):
        steps = _steps_from(links, max(nearest, key=lambda p: (nearest[p], -len(links[p]))))
        nearest = {p: min(steps[p], nearest[p]) for p in links} if number else steps
        yield {place: rank for rank, place in enumerate(steps)}


def _steps_from(links: Links, origin: int) -> dict[int, int]:
    """In breadth-first order. Places that are not connected to the origin come last."""
    steps: dict[int, int] = {}
    for root in (origin, *links):
        if root not in steps:
            steps[root], queue = len(steps), [root]
            for place in queue:
                for other in sorted(other for other in links[place] if other not in steps):
                    steps[other] = steps[place] + 1
                    queue.append(other)
    return steps
