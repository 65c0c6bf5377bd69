"""The routes of least expected cost among those that reach the team value.

Along value-keeping moves, the chance to be alive in a state is the team value over the state's
value. So expected cost is a path length, and Dijkstra's algorithm meets optimal states only.
"""

import heapq
import itertools
from collections.abc import Iterator

from ....team.graph import Move
from ..team_values import TeamState, TeamValues
from .paths import KEPT, Route, target

Arrival = tuple[TeamState, Move | None]  # from where, and by which move; None is the switch


def cheapest_routes(values: TeamValues) -> tuple[list[Route], float]:
    """One route for each turn, and the expected cost in the team MDP."""
    order = itertools.count()
    last: dict[TeamState, Arrival | None] = {}
    queue: list[tuple[float, int, int, TeamState, float, Arrival | None]]
    queue = [(0.0, 0, next(order), values.entry(0, values.start.done), values.probability, None)]
    while True:
        cost, steps, _, state, value, arrival = heapq.heappop(queue)
        if state in last:
            continue
        last[state] = arrival
        if state[0] == len(values.turns):
            break
        values.team.budget.check()
        for move, after, worth in _keeping(values, state, value, last):
            total = cost + (move.cost * (values.probability / value) if move else 0)
            heapq.heappush(queue, (total, steps + 1, next(order), after, worth, (state, move)))
    routes: list[Route] = [[] for _ in values.turns]
    while arrival:
        state, move = arrival
        routes[state[0]] += [move] if move else []
        arrival = last[state]
    return [route[::-1] for route in routes], cost


def _keeping(
    values: TeamValues, state: TeamState, value: float, settled: dict[TeamState, Arrival | None]
) -> Iterator[tuple[Move | None, TeamState, float]]:
    turn, node, progress = state
    bits, own = values.team.bits, values.turns[turn]
    graph, switch = own.regions.graph, values.entry(turn + 1, progress & bits.all_done)
    if graph.rests[node] and (worth := values.value(switch)) >= value * KEPT:
        yield None, switch, worth
    for move in graph.moves[node]:
        after = turn, target(move), bits.apply(graph.effects[target(move)], progress)
        if after not in settled:
            worth = values.value(after)
            if worth * move.outcomes[0][1] >= value * KEPT:
                yield move, after, worth
