"""The routes of least expected cost among those that reach the team value.

Along value-keeping moves, the chance to be alive in a state is the team value over the state's
value. So expected cost is a path length, and Dijkstra's algorithm meets optimal states only.
"""

from collections.abc import Container, Iterator

from ....markov.precision import KEEPS_VALUE
from ....markov.search import BestFirst
from ....team.graph import Move
from ..team_values import TeamState, TeamValues
from .paths import Route, target


def cheapest_routes(values: TeamValues) -> list[Route]:
    """One route for each turn."""
    start = values.entry(0, values.start.done)
    search = BestFirst[TeamState, tuple[float, int], Move | None](values.team.budget)
    search.start(start, (0.0, 0))
    worth = {start: values.probability}
    for state, (cost, steps) in search:
        if state[0] == len(values.turns):
            routes: list[Route] = [[] for _ in values.turns]
            for (turn, _, _), move in search.path_to(state):
                routes[turn] += [move] if move else []
            return routes
        alive = values.probability / worth[state]
        for move, after, value in _keeping(values, state, worth[state], search.settled):
            worth[after] = value
            search.offer(after, (cost + move.cost * alive if move else cost, steps + 1), move)
    raise AssertionError("a state with a value has a way to keep it")


def _keeping(
    values: TeamValues, state: TeamState, value: float, settled: Container[TeamState]
) -> Iterator[tuple[Move | None, TeamState, float]]:
    """The moves that keep the value, with where they lead and its value. None is the switch."""
    turn, node, progress = state
    bits, regions = values.team.bits, values.turns[turn].regions
    graph, switch = regions.graph, values.entry(turn + 1, progress & bits.all_done)
    if graph.rests[node] and (worth := values.value(switch)) >= value * KEEPS_VALUE:
        yield None, switch, worth
    for move in graph.moves[node]:
        after = turn, target(move), bits.apply(graph.effects[target(move)], progress)
        if after not in settled and not values.is_idle(state, after):
            worth = values.value(after)
            if worth * move.outcomes[0][1] >= value * KEEPS_VALUE:
                yield move, after, worth
