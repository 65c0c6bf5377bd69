"""Removes detours: to a task that some route passes anyway, or to a pickup that leads nowhere."""

import itertools
from collections.abc import Iterator
from functools import reduce
from operator import or_

from ..team_values import TeamValues, Turn
from .paths import Route, length, target
from .routes import Trees


def trace(values: TeamValues, turn: Turn, route: Route) -> list[int]:
    """The robot's progress before each move and at the end, if no other robot helps."""
    bits, effects = values.team.bits, turn.regions.graph.effects
    progress = [turn.codes | values.start.done]
    for move in route:
        progress.append(bits.apply(effects[target(move)], progress[-1]))
    return progress


def without_detours(values: TeamValues, routes: list[Route], trees: Trees) -> list[Route]:
    all_done, routes = values.team.bits.all_done, list(routes)
    own = [trace(values, *pair)[-1] for pair in zip(values.turns, routes, strict=True)]
    changed = True
    while changed:
        changed = False
        for number, turn in enumerate(values.turns):
            needed = all_done & ~reduce(or_, own[:number] + own[number + 1 :], 0)
            for shorter in _shortcuts(values, turn, routes[number], needed, trees):
                if not needed & ~(progress := trace(values, turn, shorter)[-1]):
                    routes[number], own[number], changed = shorter, progress, True
                    break
    return routes


def _shortcuts(
    values: TeamValues, turn: Turn, route: Route, needed: int, trees: Trees
) -> Iterator[Route]:
    """Shorter routes that skip stops which do not seem to be needed."""
    graph, progress = turn.regions.graph, trace(values, turn, route)
    nodes = [turn.node, *map(target, route)]
    stops, spare, passed_later = [], set(), 0
    for at in range(len(route), 0, -1):
        if turn.regions.dominance.is_irreversible(progress[at - 1], progress[at]):
            stops.append(at)
            if not progress[at] & ~progress[at - 1] & needed & ~passed_later:
                spare.add(at)
        passed_later |= graph.effects[nodes[at]].finishes
    end = len(route) + 1  # stands for any place to rest
    stops = [0, *reversed(stops), end]
    kept = [index for index, stop in enumerate(stops) if stop not in spare]
    runs = [(stops[a], stops[b]) for a, b in itertools.pairwise(kept) if b > a + 1]
    singles = [(a, c) for a, b, c in zip(stops, stops[1:], stops[2:], strict=False) if b in spare]
    for first, last in dict.fromkeys(runs + singles):
        tree = trees(graph, nodes[first])
        goal = nodes[last] if last < end else next(n for n in tree.lengths if graph.rests[n])
        shortcut = tree.route_to(goal)
        if length(shortcut) < length(route[first:last]):
            yield route[:first] + shortcut + route[last:]
