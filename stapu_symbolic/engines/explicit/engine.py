"""Chooses the method for each map, and answers queries from the arrays."""

import sys

import numpy as np

from ...errors import LimitError
from ...team.regions import RegionGraph
from ...team.team import Team
from ..values.base import Entry, ValueMethod, Values
from ..values.engine import ValueEngine
from .layers import Layers, stops_of
from .space import Arrays, Space, Vector
from .sweeps import Sweeps


class ArrayValues(Values):
    """Reads the arrays, one task state at a time."""

    def __init__(
        self, method: "ExplicitMethod", regions: RegionGraph, space: Space, arrays: Arrays
    ):
        self._method, self.regions, self.space, self.arrays = method, regions, space, arrays
        self.converged = arrays.converged
        self.states = len(regions.graph.nodes) * space.size
        self.team_states = self.states  # with those of the robots after it
        self._columns: dict[int, list[float]] = {}

    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        if progress not in self._columns:
            with self._method.watching():
                self._columns[progress] = self.arrays.by_region(self.space.index(progress)).tolist()
        value = self._columns[progress][self.regions.region_of[node]]
        return value or self._method.zero


class ExplicitMethod(ValueMethod[ArrayValues]):
    """`solve` raises LimitError if one array over the task states is past the memory limit."""

    size_unit = "states"

    def __init__(self, team: Team) -> None:
        super().__init__(team)
        self.zero = 0.0  # what a 0 in the arrays may stand for
        self._largest = 0
        self._spaces: dict[int, tuple[Space, dict[RegionGraph, Layers | Sweeps]]] = {}

    def solve(
        self, regions: RegionGraph, switch: Entry[ArrayValues] | None, given: int
    ) -> ArrayValues:
        space, method = self._method(regions, given)
        with self.watching():
            arrays = method.solve(_switch_values(space, switch))
        values = ArrayValues(self, regions, space, arrays)
        values.team_states += switch.values.team_states if switch else 0
        self._largest = max(self._largest, values.team_states)
        self.updates += arrays.updates
        return values

    def size(self) -> int:
        return self._largest

    def count(self, values: list[ArrayValues]) -> int:
        return sum(one.states for one in values)

    def watching(self) -> np.errstate:
        """Notes an underflow, after which a 0 may be a value too small for a float."""
        return np.errstate(under="call", call=lambda *_: setattr(self, "zero", sys.float_info.min))

    def _method(self, regions: RegionGraph, given: int) -> tuple[Space, Layers | Sweeps]:
        budget = self.team.budget
        if given not in self._spaces:
            if len(self._spaces) >= self.team.tuning.spaces_kept:
                del self._spaces[next(iter(self._spaces))]
            self._spaces[given] = Space(self.team, given), {}
        space, methods = self._spaces[given]
        if 8 * space.size > budget.limit:
            raise LimitError(
                f"the engine 'explicit' needs arrays over 2^{space.size.bit_length() - 1} task "
                "states, which is past the memory limit. Use the engine 'mtbdd' or 'auto'."
            )
        if regions not in methods:
            stops = stops_of(self.team, regions, space)
            if stops is None:
                methods[regions] = Sweeps(self.team, regions, space)
            else:
                methods[regions] = Layers(self.team, regions, space, stops)
                self.team.shortcuts_taken.add("solve_in_layers")
        if space.shares_digits:
            self.team.shortcuts_taken.add("share_digits")
        return space, methods[regions]


def _switch_values(space: Space, switch: Entry[ArrayValues] | None) -> Vector:
    """By task state. With visits alone, a switch leaves the state as it is."""
    if switch is None:
        goal = np.zeros(space.size)
        goal[-1] = 1.0
        return goal
    after = switch.values
    entry = after.arrays.by_state(after.regions.region_of[switch.node])
    return entry if max(space.radices, default=0) <= 2 else entry[space.switch(switch.codes)]


class ExplicitEngine(ValueEngine):
    """Takes every mission whose task states fit in memory, on a map of any shape."""

    name = "explicit"
    method_type = ExplicitMethod
