"""Removes detours: to a task that some route passes anyway, or to a pickup that leads nowhere.

It assumes nothing of the tasks. A shortcut joins two nodes of a route, or ends where the robot may
rest, so the safety rule still holds. It is taken only if it is no riskier and if the automata, run
along the whole new route, still complete all that the other routes do not.
"""

import itertools
from collections.abc import Iterator
from functools import reduce
from operator import or_

from ..team_values import TeamValues, Turn
from .paths import Route, length, target
from .routes import Trees


def trace(values: TeamValues, turn: Turn, route: Route) -> list[int]:
    """The robot's progress before each move and at the end, if no other robot helps."""
    return _follow(values, turn, route, turn.codes | values.start.done)


def without_detours(values: TeamValues, routes: list[Route], trees: Trees) -> list[Route]:
    """Takes one shortcut for each route in turn, until no route has any."""
    all_done, routes = values.team.bits.all_done, list(routes)
    reached = [trace(values, *pair)[-1] for pair in zip(values.turns, routes, strict=True)]
    changed = True
    while changed:
        changed = False
        for number, turn in enumerate(values.turns):
            by_others = reduce(or_, reached[:number] + reached[number + 1 :], 0)
            needed = all_done & ~by_others
            for shorter in _shortcuts(values, turn, routes[number], needed, trees):
                progress = trace(values, turn, shorter)[-1]
                if progress & needed == needed:
                    routes[number], reached[number], changed = shorter, progress, True
                    values.team.shortcuts_taken.add("remove_detours")
                    break
    return routes


def _follow(values: TeamValues, turn: Turn, route: Route, start: int) -> list[int]:
    values.team.budget.check()
    bits, effects = values.team.bits, turn.regions.graph.effects
    progress = [start]
    for move in route:
        progress.append(bits.apply(effects[target(move)], progress[-1]))
    return progress


def _shortcuts(
    values: TeamValues, turn: Turn, route: Route, needed: int, trees: Trees
) -> Iterator[Route]:
    """Shorter routes that skip spare stops: first each run of them as a whole, then each alone."""
    graph = turn.regions.graph
    nodes = [turn.node, *map(target, route)]
    is_spare = _stops(values, turn, route, needed)
    end = len(route) + 1  # stands for any place to rest
    stops = [0, *sorted(is_spare), end]
    kept = [index for index, stop in enumerate(stops) if not is_spare.get(stop)]
    runs = [(before, after) for before, after in itertools.pairwise(kept) if after > before + 1]
    singles = [(index - 1, index + 1) for index, stop in enumerate(stops) if is_spare.get(stop)]
    for before, after in dict.fromkeys(runs + singles):
        first, last = stops[before], stops[after]
        tree = trees(graph, nodes[first])
        goal = nodes[last] if last < end else next(n for n in tree.lengths if graph.rests[n])
        shortcut = tree.route_to(goal)
        if length(shortcut) < length(route[first:last]):
            yield route[:first] + shortcut + route[last:]


def _stops(values: TeamValues, turn: Turn, route: Route, needed: int) -> dict[int, bool]:
    """The *stops*, the milestones of the route, by the number of moves that lead there.

    Says of each whether it is *spare*: the rest of the route would do all it does that is needed.
    """
    progress, effects = trace(values, turn, route), turn.regions.graph.effects
    is_spare, passed_later = {}, 0
    for at in range(len(route), 0, -1):
        before, after = progress[at - 1], progress[at]
        if turn.regions.dominance.is_milestone(before, after):
            missed = after & ~before & needed & ~passed_later
            if missed & values.team.bits.coded:
                missed &= ~_follow(values, turn, route[at:], before)[-1]
            is_spare[at] = not missed
        passed_later |= effects[target(route[at - 1])].finishes
    return is_spare
