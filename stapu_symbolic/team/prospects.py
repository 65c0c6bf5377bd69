"""What one robot has any chance to do, task by task. Only the shape of its graph matters."""

from collections import deque
from collections.abc import Sequence
from functools import cached_property

from ..markov.components import reachable, strong_components
from ..semantics.progress import DONE, Table, TaskBits, members
from ..semantics.rules import Local
from .graph import RobotGraph


class Prospects:
    """Which tasks a robot can do, each by itself, and then get to one of the `ends`.

    `ends` says for each node whether it is one; by default they are where the robot may rest.
    Each answer is worked out for all nodes at once, on first use.
    """

    def __init__(
        self, bits: TaskBits, graph: RobotGraph, ends: Sequence[bool] | None = None
    ) -> None:
        self.graph, self._bits = graph, bits
        self._ends = graph.rests if ends is None else ends
        self._winning: dict[int, list[int]] = {}

    def can_end(self, local: Local) -> bool:
        return self._can_end[self.graph.node(local)]

    def visits(self, local: Local) -> int:
        """The tasks that it can do by one arrival, whatever came before. That covers all visits."""
        return self._visits[self.graph.node(local)]

    def doable(self, local: Local, tasks: int) -> int:
        """Those of these open tasks that it can do, with the progress that it has."""
        node = self.graph.node(local)
        found = self._visits[node] & tasks
        for task in members(tasks & self._bits.coded & ~found & ~self.graph.kind.barred):
            if task not in self._winning:
                self._winning[task] = self._winning_codes(task)
            if self._winning[task][node] >> self._bits.code(local.codes, task) & 1:
                found |= 1 << task
        return found

    @cached_property
    def _can_end(self) -> list[bool]:
        if all(self._ends):
            return list(self._ends)
        ends = (node for node, is_end in enumerate(self._ends) if is_end)
        found = reachable(ends, self.graph.sources.__getitem__)
        return [node in found for node in range(len(self._ends))]

    @cached_property
    def _visits(self) -> list[int]:
        """By node. A strong component can do what those that it leads to can, which come first."""
        graph, can_end = self.graph, self._can_end
        component = strong_components(dict(enumerate(graph.targets)), graph.budget)
        visits = dict.fromkeys(component.values(), 0)
        for node, number in component.items():
            for target in graph.targets[node]:
                if can_end[target]:
                    visits[number] |= graph.effects[target].finishes
                    if component[target] != number:
                        visits[number] |= visits[component[target]]
        return [visits[component[node]] for node in range(len(graph.nodes))]

    def _winning_codes(self, task: int) -> list[int]:
        """For each node, the set of the task's codes from which it can be done, as a mask.

        A backward search. The sets grow as a whole, so a long step bound costs little more.
        """
        graph, every_code = self.graph, (1 << self._bits.codes[task]) - 1
        tables = self._tables.get(task, {})
        finishers = {n for n, effect in enumerate(graph.effects) if effect.finishes >> task & 1}
        winning = [0] * len(graph.nodes)
        earlier: dict[tuple[int, int], int] = {}  # by a table's identity and the codes after it
        queue = deque(sorted(node for node in {*finishers, *tables} if self._can_end[node]))
        queued = set(queue)
        while queue:
            node = queue.popleft()
            queued.remove(node)
            codes = every_code if node in finishers else winning[node]
            if table := tables.get(node):
                if (key := (id(table), codes)) not in earlier:
                    graph.budget.check()
                    earlier[key] = _codes_before(table, codes)
                codes = earlier[key]
            for source in graph.sources[node]:
                if codes & ~winning[source]:
                    winning[source] |= codes
                    if source not in queued:
                        queued.add(source)
                        queue.append(source)
        graph.budget.check()
        return winning

    @cached_property
    def _tables(self) -> dict[int, dict[int, Table]]:
        """By task, and then by node."""
        tables: dict[int, dict[int, Table]] = {}
        for node, effect in enumerate(self.graph.effects):
            for task, table in effect.tables:
                tables.setdefault(task, {})[node] = table
        return tables


def _codes_before(table: Table, codes: int) -> int:
    """The codes that the table takes into the set `codes`, or to the end of the task."""
    return sum(1 << code for code, after in enumerate(table) if after == DONE or codes >> after & 1)
