"""Which missions the engine takes, and on which maps it is likely to find a proof."""

from functools import cached_property
from weakref import WeakKeyDictionary

from ...semantics.objective import Objective
from ...semantics.progress import members
from ...team.team import Team
from ._kernel import MOST_PLACES, MOST_ROBOTS
from .elimination import Elimination, find_elimination


class Survey:
    """A team as the engine sees it: one graph, the nodes that must be visited, and an order."""

    def __init__(self, team: Team) -> None:
        self._budget = team.budget
        alive = [robot for robot, local in enumerate(team.origin.robots) if local]
        self.graph = team.graph_of(alive[0] if alive else 0)
        self.stops: dict[int, int] = {}  # node: the open tasks that are done there alone
        self.fault = _fault_of_robots(team, alive) or self._find_stops(team)

    @cached_property
    def elimination(self) -> Elimination | None:
        """None if the map is too wide."""
        links: dict[int, set[int]] = {node: set() for node in range(len(self.graph.nodes))}
        for node, targets in enumerate(self.graph.targets):
            for target in targets:
                if target != node:
                    links[node].add(target)
                    links[target].add(node)
        return find_elimination(links, MOST_PLACES - 1, self._budget)

    def _find_stops(self, team: Team) -> str | None:
        """What is wrong with the tasks, if anything."""
        tasks, wanted = team.mission.tasks, team.bits.all_done & ~team.origin.done
        for task in members(wanted & team.bits.coded):
            return f"the task {tasks[task].name!r} is no plain visit"
        seen = several = 0
        for effect in self.graph.effects:
            several |= effect.finishes & seen & wanted
            seen |= effect.finishes
        for node, effect in enumerate(self.graph.effects):
            if own := effect.finishes & wanted & ~several:
                self.stops[node] = own
        for node in self.stops:  # a task with a choice of nodes may be done in passing
            several &= ~self.graph.effects[node].finishes
        for task in members(several):
            places = {
                state
                for (state, _), effect in zip(self.graph.nodes, self.graph.effects, strict=True)
                if effect.finishes >> task & 1
            }
            if len(places) == 1:
                return "the safety rule does more than close places and moves"
            return f"the task {tasks[task].name!r} can be done at several places"
        return None


def _fault_of_robots(team: Team, alive: list[int]) -> str | None:
    kinds = {team.rules.kinds[robot] for robot in alive}
    if not all(kind.model.is_move_or_fail for kind in kinds):
        return "some actions have several outcomes"
    if len({kind.model for kind in kinds}) > 1:
        return "the robots differ in their moves or their risks"
    if len({kind.finish for kind in kinds}) > 1:
        return "the robots differ in their finish"
    if len(kinds) > 1:
        return "some tasks are kept for certain robots"
    if len(alive) > MOST_ROBOTS:
        return f"there are more than {MOST_ROBOTS} robots"
    return None


_surveys: WeakKeyDictionary[Team, Survey] = WeakKeyDictionary()


def survey(team: Team) -> Survey:
    """Made once for each team."""
    if team not in _surveys:
        _surveys[team] = Survey(team)
    return _surveys[team]


def refusal(team: Team, objective: Objective) -> str | None:
    """Why the engine does not take the team, as a clause; None if it does."""
    if objective is Objective.COST:
        return "it cannot minimize the expected cost"
    found = survey(team)
    if found.fault or found.elimination:
        return found.fault
    return f"the map is more than {MOST_PLACES - 1} places wide"


def is_narrow(team: Team) -> bool:
    """Whether the engine is the first choice for a team that it takes."""
    order = survey(team).elimination
    return order is not None and order.width <= team.tuning.narrow_frontier
