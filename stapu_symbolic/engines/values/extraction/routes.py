"""Routes that reach the team value, for move-or-fail robots.

Any move that keeps the value may circle for ever. So a route is built leg by leg: each is the
shortest value-keeping way to a milestone, such as a task that gets done, or to the switch.
"""

from collections.abc import Callable
from enum import Enum, auto

from ....markov.precision import KEEPS_VALUE
from ....markov.search import BestFirst
from ....team.graph import Move, RobotGraph
from ..team_values import TeamValues
from .paths import Length, PathTree, Route

Trees = Callable[[RobotGraph, int], PathTree]


class Sharing(Enum):
    """How much a robot does of the work that it could leave to a later robot at no loss."""

    NEAREST = auto()  # what is nearer to it than to them, so that all finish soon
    RISK_FREE = auto()  # the same without risk: risk is wasted when another fails and plans change
    ALL = auto()


def find_routes(values: TeamValues, sharing: Sharing, trees: Trees) -> list[Route]:
    """One route for each turn."""
    routes, done = [], values.start.done
    for turn in range(len(values.turns)):
        walker = _Walker(values, turn, done, sharing, trees)
        routes.append(walker.walk())
        done = walker.progress & values.team.bits.all_done
    return routes


class _Walker:
    """Makes one robot's route. `progress` is the robot's at the end of the legs so far."""

    def __init__(
        self, values: TeamValues, turn: int, done: int, sharing: Sharing, trees: Trees
    ) -> None:
        self._team_values, self._turn, self._sharing, self._trees = values, turn, sharing, trees
        self._bits = values.team.bits
        _, self._regions, self._node, codes, self._values = values.turns[turn]
        self._graph = self._regions.graph
        # Taking the safest leg first gets more done before a failure, but searches all that is free
        # of risk for every leg. On a large map the cheapest leg comes first.
        self._safest_first = len(self._graph.nodes) <= values.team.tuning.small_map
        self.progress = self._bits.with_done(codes, done)
        self._value = values.value(values.entry(turn, done))

    def walk(self) -> Route:
        route: Route = []
        while True:
            done, due = self.progress & self._bits.all_done, self._value * KEEPS_VALUE
            switch = self._team_values.value(self._team_values.entry(self._turn + 1, done), due)
            may_stop = self._graph.rests[self._node] and switch >= due
            if may_stop and done == self._bits.all_done:
                return route
            leg = self._take_leg(switch, may_stop)
            if leg is None:
                assert may_stop, "a state with a value has a way to keep it"
                return route
            route += leg

    def _take_leg(self, switch: float, may_stop: bool) -> Route | None:
        """None if the robot is to stop here. `switch` is the value of stopping where it may."""
        graph, dominance = self._graph, self._regions.dominance
        search = BestFirst[tuple[int, int], Length, Move](graph.budget)
        search.start((self._node, self.progress), Length())
        worth = {(self._node, self.progress): self._value}
        # The last progress at each node. To come later with none better, as after idling under a
        # step bound, opens no new way.
        passed: dict[int, int] = {}
        for state, so_far in search:
            (node, progress), value = state, worth[state]
            if node in passed and dominance.is_as_good(passed[node], progress):
                continue
            advanced = dominance.is_milestone(self.progress, progress)
            if may_stop and so_far.risk and self._sharing is Sharing.RISK_FREE:
                return None
            if may_stop and advanced and self._leaves_to_others(node):
                continue
            if advanced or (not may_stop and graph.rests[node] and switch >= value * KEEPS_VALUE):
                self._node, self.progress, self._value = node, progress, value
                return [move for _, move in search.path_to(state)]
            passed[node] = progress
            for move in graph.moves[node]:
                ((target, chance),) = move.outcomes
                after = target, self._bits.apply(graph.effects[target], progress)
                due = value * KEEPS_VALUE / chance
                if due > 1 or after in search.settled:
                    continue
                if (offered := self._values.value(*after, due)) >= due:
                    worth[after] = offered
                    search.offer(after, self._extend(so_far, move), move)
        return None

    def _extend(self, so_far: Length, move: Move) -> Length:
        length = so_far.plus(move)
        return length if self._safest_first else length._replace(risk=0)

    def _leaves_to_others(self, node: int) -> bool:
        """Whether work at the node goes to a later robot of this kind, which starts nearer."""
        if self._sharing is Sharing.ALL:
            return False
        first, *later = (
            self._trees(self._graph, turn.node).lengths.get(node)
            for turn in self._team_values.turns[self._turn :]
            if turn.regions is self._regions
        )
        return any(other is not None and (first is None or other < first) for other in later)
