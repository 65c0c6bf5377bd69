"""Turns the choices of the reduced model into the actions of real robots."""

import heapq
from collections import defaultdict

from ..semantics.rules import JointState, Local
from .engine import Values
from .model import State
from .sites import SiteMap
from .strategy import Strategy

Orders = dict[int, int]  # robot: the number of its action; the other robots wait


class Dispatcher:
    """A robot in a collapsed region first collects what it is credited with. Later it walks to
    the place where it is to leave. Neither changes the state of the reduced model.
    """

    def __init__(self, values: Values) -> None:
        self._model = values.model
        self._strategy = Strategy(values)
        self._routes: dict[tuple[SiteMap, frozenset[int]], dict[int, int]] = {}

    def orders(self, joint: JointState, state: State) -> Orders:
        """For an open joint state with a chance, which is `state` in the reduced model."""
        for robot, local in enumerate(joint.robots):
            if local and (nodes := self._worth_visiting(robot, local, joint.done)):
                return {robot: self._towards(robot, local, nodes)}
        orders = {}
        for robot, move in self._strategy.choice(state):
            local = joint.robots[robot]
            if local and move.action is not None:
                is_there = self._model.maps[robot].graph.node(local) == move.node
                nodes = frozenset({move.node})
                orders[robot] = move.action if is_there else self._towards(robot, local, nodes)
        return orders

    def _worth_visiting(self, robot: int, local: Local, done: int) -> frozenset[int]:
        """The nodes of the robot's region whose labels advance a task."""
        bits, sites = self._model.bits, self._model.maps[robot]
        site = sites.site(local)
        nodes = sites.regions.regions[site].nodes
        progress = bits.apply(sites.codes.merge, local.codes | done)
        if len(nodes) == 1 or bits.apply(sites.effects[site], progress) == progress:
            return frozenset()
        effects = ((node, sites.codes.after(sites.graph.effects[node])) for node in nodes)
        return frozenset(n for n, effect in effects if bits.apply(effect, progress) != progress)

    def _towards(self, robot: int, local: Local, nodes: frozenset[int]) -> int:
        sites = self._model.maps[robot]
        if (sites, nodes) not in self._routes:
            self._routes[sites, nodes] = _routes(sites, sites.site(local), nodes)
        return self._routes[sites, nodes][sites.graph.node(local)]


def _routes(sites: SiteMap, site: int, goals: frozenset[int]) -> dict[int, int]:
    """For each other node of a region, an action that stays inside and may bring a goal nearer."""
    leading_to = defaultdict(list)
    for node in sites.regions.regions[site].nodes:
        for move in sites.graph.moves[node]:
            stays = all(sites.regions.region_of[target] == site for target, _ in move.outcomes)
            if stays and not move.lost and move.action is not None:
                for target, chance in move.outcomes:
                    leading_to[target].append((move.cost / chance, 1 / chance, node, move.action))
    actions: dict[int, int] = {}
    queue = [(0.0, 0.0, goal, -1) for goal in sorted(goals)]
    while queue:
        cost, steps, node, action = heapq.heappop(queue)
        if node not in actions:
            actions[node] = action
            for own_cost, own_steps, source, own in leading_to[node]:
                heapq.heappush(queue, (cost + own_cost, steps + own_steps, source, own))
    return actions
