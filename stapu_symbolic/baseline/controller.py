"""Turns the choices of the reduced model into the actions of real robots."""

from collections import defaultdict

from ..budget import Budget
from ..markov.search import BestFirst
from ..semantics.rules import JointState, Local
from .model import ReducedState
from .reduced_robot import ReducedRobot
from .solver import JointValues
from .strategy import JointStrategy

Orders = dict[int, int]  # robot: the number of its action; the other robots wait


class JointController:
    """A robot in a collapsed region first collects what it is credited with. Later it walks to the
    place where it is to leave, or to rest. None of this changes the state of the reduced model.
    """

    def __init__(self, values: JointValues) -> None:
        self._model = values.model
        self._strategy = JointStrategy(values)
        self._routes: dict[tuple[ReducedRobot, frozenset[int]], dict[int, int]] = {}

    def orders(self, joint: JointState, state: ReducedState) -> Orders:
        """For an open joint state with a chance, which is `state` in the reduced model."""
        for robot, local in enumerate(joint.robots):
            if local and (nodes := self._worth_visiting(robot, local, joint.done)):
                return {robot: self._towards(robot, local, nodes)}
        if self._model.succeeded(state):
            return self._to_rest(joint)
        orders = {}
        for robot, move in self._strategy.choice(state):
            local = joint.robots[robot]
            if local and move.action is not None:
                is_there = self._model.robots[robot].graph.node(local) == move.node
                nodes = frozenset({move.node})
                orders[robot] = move.action if is_there else self._towards(robot, local, nodes)
        return orders

    def _worth_visiting(self, robot: int, local: Local, done: int) -> frozenset[int]:
        """The nodes of the robot's region whose labels advance a task."""
        bits, reduced = self._model.bits, self._model.robots[robot]
        region = reduced.region_of(local)
        nodes = reduced.nodes(region)
        progress = bits.apply(reduced.codes.merge, local.codes | done)
        if len(nodes) == 1 or bits.apply(reduced.effects[region], progress) == progress:
            return frozenset()
        effects = ((node, reduced.codes.after(reduced.graph.effects[node])) for node in nodes)
        return frozenset(n for n, effect in effects if bits.apply(effect, progress) != progress)

    def _to_rest(self, joint: JointState) -> Orders:
        """All tasks are done, and some robot has yet to reach its finish inside its region."""
        robot, local = next(
            (robot, local)
            for robot, local in enumerate(joint.robots)
            if local and not self._model.rules.rests(robot, local)
        )
        reduced = self._model.robots[robot]
        nodes = reduced.nodes(reduced.region_of(local))
        resting = frozenset(node for node in nodes if reduced.graph.rests[node])
        return {robot: self._towards(robot, local, resting)}

    def _towards(self, robot: int, local: Local, nodes: frozenset[int]) -> int:
        reduced = self._model.robots[robot]
        if (reduced, nodes) not in self._routes:
            region = reduced.region_of(local)
            self._routes[reduced, nodes] = _routes(reduced, region, nodes, self._model.budget)
        return self._routes[reduced, nodes][reduced.graph.node(local)]


def _routes(
    reduced: ReducedRobot, region: int, goals: frozenset[int], budget: Budget
) -> dict[int, int]:
    """For each other node of a region, an action that stays inside and may bring a goal nearer."""
    inside, leading_to = set(reduced.nodes(region)), defaultdict(list)
    for node in reduced.nodes(region):
        for move in reduced.graph.moves[node]:
            stays = all(target in inside for target, _ in move.outcomes)
            if stays and not move.lost and move.action is not None:
                for target, chance in move.outcomes:
                    leading_to[target].append((node, move.action, move.cost, 1 / chance))
    search: BestFirst[int, tuple[float, float], int] = BestFirst(budget)
    for goal in sorted(goals):
        search.start(goal, (0.0, 0.0))
    for node, (cost, steps) in search:
        for source, action, action_cost, tries in leading_to[node]:
            search.offer(source, (cost + action_cost * tries, steps + tries), action)
    return {node: arrival[1] for node, arrival in search.settled.items() if arrival}
