"""Everything about a mission's team MDP that does not depend on the engine."""

from functools import cached_property

from ..budget import Budget
from ..semantics.objective import Objective
from ..semantics.progress import DONE
from ..semantics.rules import JointState, Local, RobotKind, Rules
from ..tuning import Tuning
from .dominance import Dominance
from .graph import RobotGraph
from .obstacles import Obstacles
from .order import Order, check_order, task_order
from .regions import RegionGraph


class Team:
    """Covers all that can happen from `origin`. Robots of one kind share one graph and one map.

    The regions and the variable order are found on first use: not every engine needs them.
    """

    def __init__(
        self,
        rules: Rules,
        origin: JointState,
        budget: Budget,
        order: Order = "auto",
        backend: str | None = None,
        tuning: Tuning | None = None,
    ) -> None:
        self.rules, self.mission, self.bits = rules, rules.mission, rules.bits
        self.origin, self.budget, self.backend = origin, budget, backend
        self.tuning = tuning or Tuning()
        self.shortcuts_taken: set[str] = set()  # by the names of their switches in `Tuning`
        check_order(self.mission, order)
        self._order = order
        starts: dict[RobotKind, list[Local]] = {}
        for kind, local in zip(rules.kinds, origin.robots, strict=True):
            starts.setdefault(kind, []).extend([local] if local else [])
        self.graphs: list[RobotGraph] = []
        for kind, at in starts.items():
            self.graphs.append(RobotGraph(rules, kind, sorted(at), budget, others=self.graphs))
        self.map_numbers = [list(starts).index(kind) for kind in rules.kinds]  # by robot
        self.obstacles = Obstacles(rules, [self.graphs[number] for number in self.map_numbers])

    @cached_property
    def maps(self) -> list[RegionGraph]:
        maps = []
        for graph in self.graphs:
            dominance = Dominance(self.bits, graph.effects, self.budget, self.tuning.compare_codes)
            maps.append(RegionGraph(graph, dominance, self.tuning.collapse_regions))
        collapsed = [r for regions in maps for r in regions.regions if len(r.nodes) > 1]
        if collapsed:
            self.shortcuts_taken.add("collapse_regions")
        tables = (table for region in collapsed for _, table in region.effect.tables)
        if any(after not in (code, DONE) for table in tables for code, after in enumerate(table)):
            self.shortcuts_taken.add("compare_codes")
        return maps

    @cached_property
    def task_order(self) -> list[int]:
        return task_order(self.mission, self.maps, self._order)

    def graph_of(self, robot: int) -> RobotGraph:
        return self.graphs[self.map_numbers[robot]]

    def map_of(self, robot: int) -> RegionGraph:
        return self.maps[self.map_numbers[robot]]

    def turn_order(self, state: JointState, objective: Objective) -> list[int]:
        """The surviving robots, in the order in which they act in the team MDP.

        For move-or-fail robots any order has the same probability (the paper's equation 1), with
        finishes and reserved tasks too. Sorting them makes robots of one kind interchangeable, so
        that more work is reused. The expected cost does depend on the order, and so does the
        probability for general robots, as a later robot knows how the earlier ones have fared.
        """
        alive = {robot: local for robot, local in enumerate(state.robots) if local}
        may_sort = objective is Objective.PROBABILITY and self.mission.is_move_or_fail
        if not (may_sort and self.tuning.sort_robots):
            return list(alive)
        robots = sorted(alive, key=lambda robot: (self.map_numbers[robot], alive[robot]))
        if robots != list(alive):
            self.shortcuts_taken.add("sort_robots")
        return robots
