"""Plain reasons why a mission cannot succeed, from what each robot can reach."""

from collections.abc import Sequence
from functools import cached_property

from ..markov.components import strong_components
from ..semantics.progress import DONE, members
from ..semantics.rules import JointState, Local, Rules
from .graph import RobotGraph


class _Reach:
    """What can be reached from the nodes of one graph. A strong component is searched once."""

    def __init__(self, graph: RobotGraph) -> None:
        self.graph = graph
        self._known: dict[int, tuple[int, bool]] = {}

    def of(self, local: Local) -> tuple[int, bool]:
        """The visits that the robot can make, and whether it can get to a place to rest."""
        start = self.graph.node(local)
        component = self._components[start]
        if component not in self._known:
            queue, seen, finishes = [start], {start}, 0
            for node in queue:
                finishes |= self.graph.effects[node].finishes
                new = self._targets[node] - seen
                seen |= new
                queue += new
            self._known[component] = finishes, any(self.graph.rests[node] for node in queue)
        return self._known[component]

    @cached_property
    def _targets(self) -> list[set[int]]:
        return [{node for move in own for node, _ in move.outcomes} for own in self.graph.moves]

    @cached_property
    def _components(self) -> dict[int, int]:
        return strong_components(dict(enumerate(self._targets)))


class Obstacles:
    def __init__(self, rules: Rules, graphs: Sequence[RobotGraph]) -> None:
        """`graphs` has one entry for each robot."""
        self._rules = rules
        self._visits = rules.bits.all_done & ~rules.bits.coded
        by_graph = {graph: _Reach(graph) for graph in graphs}
        self._reach = [by_graph[graph] for graph in graphs]

    def visits_out_of_reach(self, state: JointState) -> int:
        """The open visits that no robot can get to. Far quicker than an engine at finding that."""
        reached = state.done
        for reach, local in zip(self._reach, state.robots, strict=True):
            if local:
                reached |= reach.of(local)[0]
        return self._visits & ~reached

    def explain(self, state: JointState) -> list[str]:
        """Why the team probability of the state is 0."""
        rules, mission, reasons = self._rules, self._rules.mission, []
        alive = [(robot, local) for robot, local in enumerate(state.robots) if local]
        for robot, local in alive:
            own = mission.robots[robot]
            where = f"robot {own.name!r} starts at {own.model.states[local.state]!r}"
            if rules.violates(local):
                reasons.append(f"{where}, which violates the safety rule.")
            elif not self._reach[robot].of(local)[1]:
                reasons.append(
                    f"{where}, and can reach no place where the safety rule lets it rest."
                )
        if reasons or not alive:
            return reasons or ["every robot has failed."]
        for task in members(rules.bits.all_done & ~state.done):
            if not any(self._can_do(robot, local, task) for robot, local in alive):
                manner = " without violating the safety rule" if mission.safety else ""
                name = mission.tasks[task].name
                reasons.append(f"task {name!r} is out of reach: no robot can do it{manner}.")
        return reasons or [
            "some robot can do each task, but the team cannot do them all and come to rest. "
            "Look for one-way moves, and for tasks that rule each other out."
        ]

    def _can_do(self, robot: int, local: Local, task: int) -> bool:
        bits, reach = self._rules.bits, self._reach[robot]
        if self._visits >> task & 1:
            return bool(reach.of(local)[0] >> task & 1)
        graph = reach.graph
        others = bits.all_done ^ 1 << task
        queue = [(graph.node(local), bits.with_done(local.codes, others))]
        seen = set(queue)
        for node, progress in queue:
            if bits.code(progress, task) == DONE:
                return True
            for target in (target for move in graph.moves[node] for target, _ in move.outcomes):
                if (state := (target, bits.apply(graph.effects[target], progress))) not in seen:
                    seen.add(state)
                    queue.append(state)
        return False
