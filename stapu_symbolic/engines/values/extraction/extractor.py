"""Turns the values of a team MDP into a plan."""

from functools import lru_cache

from ....policy.plan import Part, Plan, Step
from ..team_values import TeamValues
from .cheapest_routes import cheapest_routes
from .detours import trace, without_detours
from .paths import PathTree, Route, target
from .routes import Sharing, find_routes
from .strategies import Strategy, TooManyTies


class Extractor:
    """Makes routes for move-or-fail robots, else plans that branch. The value must be above 0."""

    def __init__(self, move_or_fail: bool) -> None:
        self._move_or_fail = move_or_fail
        self._trees = lru_cache(maxsize=512)(PathTree)

    def plan(self, values: TeamValues, sharing: Sharing = Sharing.NEAREST) -> Plan:
        """A plan that reaches the team probability."""
        tuning = values.team.tuning
        if not self._move_or_fail:
            try:  # the cheapest plan has no detours, so take it where it is quick to find
                return Strategy(values, whole=True, most_states=tuning.few_ties).plan()
            except TooManyTies:
                return Strategy(values, whole=False).plan()
        routes = find_routes(values, sharing, self._trees)
        if tuning.remove_detours:
            routes = without_detours(values, routes, self._trees)
        return _plan_of(values, routes)

    def cheapest_plan(self, values: TeamValues) -> tuple[Plan, float]:
        """A plan of least expected cost in the team MDP, and that cost."""
        if not self._move_or_fail:
            strategy = Strategy(values, whole=True)
            return strategy.plan(), strategy.cost()
        routes, cost = cheapest_routes(values)
        return _plan_of(values, routes), cost


def _plan_of(values: TeamValues, routes: list[Route]) -> Plan:
    """A task that several routes complete goes to the first of them."""
    parts: list[Part | None] = [None] * len(values.start.robots)
    unassigned = values.team.bits.all_done & ~values.start.done
    for turn, route in zip(values.turns, routes, strict=True):
        places = [turn.regions.graph.nodes[node][0] for node in (turn.node, *map(target, route))]
        done = trace(values, turn, route)[-1] & unassigned
        unassigned ^= done
        steps = [Step(places[at], move.action, (at + 1,)) for at, move in enumerate(route)]
        parts[turn.robot] = Part((*steps, Step(places[-1], done=done)))
    return Plan(values.start, tuple(parts))
