"""Turns the values of a team MDP into a plan."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ....policy.plan import Part, Plan, Step
from ..team_values import TeamValues
from .cheapest_routes import cheapest_routes
from .detours import trace, without_detours
from .paths import PathTree, Route, expected_cost, target
from .routes import Sharing, find_routes
from .strategies import Strategy, TooManyTies


class CostedPlan(NamedTuple):
    """A plan that reaches the team probability, with its cost."""

    plan: Plan
    cost: float  # expected, in the team MDP
    is_cheapest: bool


class Extractor:
    """Makes routes for move-or-fail robots, else plans that branch. The value must be above 0."""

    def __init__(self, move_or_fail: bool) -> None:
        self._move_or_fail = move_or_fail
        self._trees = lru_cache(maxsize=512)(PathTree)

    def plan(self, values: TeamValues, sharing: Sharing = Sharing.NEAREST) -> Plan:
        """A plan that reaches the team probability."""
        if self._move_or_fail:
            return _plan_of(values, self._routes(values, sharing))
        return _quick_strategy(values).plan

    def plans_with_costs(self, values: TeamValues) -> Iterator[CostedPlan]:
        """Plans that reach the team probability: one that is quick to find, then the cheapest."""
        if self._move_or_fail:
            routes = self._routes(values, Sharing.NEAREST)
            yield CostedPlan(_plan_of(values, routes), expected_cost(routes), is_cheapest=False)
            routes = cheapest_routes(values)
            yield CostedPlan(_plan_of(values, routes), expected_cost(routes), is_cheapest=True)
            return
        strategy = _quick_strategy(values)
        if not strategy.is_whole:
            yield CostedPlan(strategy.plan, strategy.cost(), is_cheapest=False)
            strategy = Strategy(values, whole=True)
        yield CostedPlan(strategy.plan, strategy.cost(), is_cheapest=True)

    def _routes(self, values: TeamValues, sharing: Sharing) -> list[Route]:
        routes = find_routes(values, sharing, self._trees)
        if values.team.tuning.remove_detours:
            return without_detours(values, routes, self._trees)
        return routes


def _quick_strategy(values: TeamValues) -> Strategy:
    """The cheapest strategy has no detours, so take it where it is quick to find."""
    try:
        return Strategy(values, whole=True, most_states=values.team.tuning.few_ties)
    except TooManyTies:
        return Strategy(values, whole=False)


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
