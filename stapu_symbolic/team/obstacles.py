"""What stands in a mission's way, from what each robot can reach. No engine is needed for it."""

from collections.abc import Sequence

from ..semantics.rules import JointState, Local, Rules
from .graph import RobotGraph
from .prospects import Prospects
from .reasons import why_hopeless, why_restless


class Obstacles:
    """Each finding proves a team probability of 0. It can be 0 with no finding, too."""

    def __init__(self, rules: Rules, graphs: Sequence[RobotGraph]) -> None:
        """`graphs` has one entry for each robot."""
        self._rules = rules
        by_graph = {graph: Prospects(rules.bits, graph) for graph in graphs}
        self._prospects = [by_graph[graph] for graph in graphs]

    def visits_out_of_reach(self, state: JointState) -> int:
        """The visits among the `hopeless_tasks`, for less work."""
        reached = state.done
        for robot, local in _survivors(state):
            reached |= self._prospects[robot].visits(local)
        return self._rules.bits.all_done & ~self._rules.bits.coded & ~reached

    def hopeless_tasks(self, state: JointState) -> int:
        """The open tasks that no surviving robot has a chance to do and then come to rest."""
        hopeless = self._rules.bits.all_done & ~state.done
        for robot, local in _survivors(state):
            hopeless &= ~self._prospects[robot].doable(local, hopeless)
        return hopeless

    def stranded_robots(self, state: JointState) -> list[int]:
        """The surviving robots that have no chance to come to rest."""
        return [r for r, local in _survivors(state) if not self._prospects[r].can_end(local)]

    def findings(self, state: JointState) -> list[str]:
        """A sentence for each stranded robot, and for each task that is hopeless."""
        rules, graphs = self._rules, [prospects.graph for prospects in self._prospects]
        stranded = self.stranded_robots(state)
        if stranded:  # their tasks are hopeless too, but only as a result
            return [why_restless(rules, graphs[robot], state, robot) for robot in stranded]
        return why_hopeless(rules, graphs, state, self.hopeless_tasks(state))

    def explain(self, state: JointState) -> list[str]:
        """Why the team probability of the state is 0. It must be."""
        if not any(state.robots):
            return ["every robot has failed."]
        return self.findings(state) or [
            "some robot can do each task, but the team cannot do them all and come to rest. "
            "Look for one-way moves, and for tasks that rule each other out."
        ]


def _survivors(state: JointState) -> list[tuple[int, Local]]:
    return [(robot, local) for robot, local in enumerate(state.robots) if local]
