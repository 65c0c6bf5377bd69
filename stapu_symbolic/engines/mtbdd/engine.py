"""Converts the BDD encoding for the kernel, and decides when the iteration is to be pruned."""

import math
from collections.abc import Sequence

from ...diagrams.bdd import BddManager
from ...diagrams.weighted import (
    Diagram,
    Substitution,
    from_bdd,
    keep_within,
    new_manager,
    substitution_from_bdds,
)
from ...team.encoding import Encoding, Update, task_variables
from ...team.regions import RegionGraph
from ...team.team import Team
from ..values.base import Entry, Reached, ValueMethod, Values
from ..values.engine import ValueEngine
from .iteration import DiagramSweeps, Trim


class _TooMuchWork(Exception):
    """Plain iteration has had its share, and pruning is to be tried."""


def can_prune(team: Team) -> bool:
    """The bounds need move-or-fail robots of one kind, and tasks that one arrival completes.

    They bound only the way to a state, so a finish or a safety rule does not make them wrong.
    """
    applies = len(team.maps) == 1 and team.mission.is_move_or_fail and not team.bits.fields
    return applies and team.tuning.prune


class DiagramValues(Values):
    """One diagram over the bits of the progress for each region."""

    def __init__(self, regions: RegionGraph, diagrams: list[Diagram], converged: bool) -> None:
        self.region_of = regions.region_of
        self.diagrams = diagrams
        self.converged = converged

    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        return self.diagrams[self.region_of[node]].evaluate(progress)


class MtbddMethod(ValueMethod[DiagramValues]):
    """Raises LimitError if the tasks need more variables than the kernel has."""

    size_unit = "nodes"

    def __init__(self, team: Team) -> None:
        super().__init__(team)
        variables = task_variables(team.bits, team.task_order)
        self._order = list(variables.values())
        self.manager = new_manager(self._order)
        self.encoding = Encoding(team.bits, variables, BddManager(variables, team.backend))
        self._iterations: dict[RegionGraph, DiagramSweeps] = {}
        self._most_work = math.inf

    def solve(
        self,
        regions: RegionGraph,
        switch: Entry[DiagramValues] | None,
        given: int,
        trim: Trim | None = None,
    ) -> DiagramValues:
        if switch is None:
            worth = from_bdd(self.manager, self.encoding.goal(given), self._order)
        else:
            worth = switch.values.diagrams[switch.values.region_of[switch.node]]
            worth = worth.compose(self._convert(self.encoding.switch(switch.codes)))
        return DiagramValues(regions, *self._sweeps(regions).solve(worth, trim))

    def solve_together(
        self, nodes: Sequence[int], done: int, reached: Reached
    ) -> list[DiagramValues] | None:
        if not can_prune(self.team):
            return None
        self._sweeps(self.team.maps[0])  # work that is done once, so it is not to count
        self._most_work = self.manager.work + self.team.tuning.unpruned_work
        try:
            return self._solve_turns(nodes, done, [None] * len(nodes))
        except _TooMuchWork:
            pass
        finally:
            self._most_work = math.inf
        from .pruning import Pruning  # imports SciPy, which small missions are spared

        pruning = Pruning(self.team, nodes, done)
        while trims := pruning.next_attempt(reached()):
            values = self._solve_turns(nodes, done, trims)
            if pruning.is_optimal(values[0].value(nodes[0], done)):
                self.team.shortcuts_taken.add("prune")
                return values
        return None

    def size(self) -> int:
        return self.manager.peak_nodes

    def count(self, values: list[DiagramValues]) -> int:
        return self.manager.count_nodes([diagram for one in values for diagram in one.diagrams])

    def _sweeps(self, regions: RegionGraph) -> DiagramSweeps:
        if regions not in self._iterations:
            steps = {}
            for effect in dict.fromkeys(region.effect for region in regions.regions):
                keep_within(self.manager, self.team.budget)
                steps[effect] = self._convert(self.encoding.step(effect))
            by_region = [steps[region.effect] for region in regions.regions]
            self._iterations[regions] = DiagramSweeps(
                self.team, regions, by_region, self._on_update
            )
        return self._iterations[regions]

    def _solve_turns(
        self, nodes: Sequence[int], done: int, trims: Sequence[Trim | None]
    ) -> list[DiagramValues]:
        values: list[DiagramValues] = []
        for turn in reversed(range(len(nodes))):
            switch = Entry(values[-1], nodes[turn + 1], 0) if values else None
            values.append(self.solve(self.team.maps[0], switch, done, trims[turn]))
        return values[::-1]

    def _on_update(self) -> None:
        self.updates += 1
        keep_within(self.manager, self.team.budget)
        if self.manager.work > self._most_work:
            raise _TooMuchWork

    def _convert(self, update: Update) -> Substitution:
        return substitution_from_bdds(self.manager, *update, self.encoding.variables)


class MtbddEngine(ValueEngine):
    """Takes every mission. Good for many tasks on a map of corridors."""

    name = "mtbdd"
    method_type = MtbddMethod
