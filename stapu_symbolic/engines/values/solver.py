"""Solves the team MDP from any joint state, and solves nothing twice.

A robot's values depend only on its map and on the robots after it. They are kept under that key.
A map belongs to one kind of robot, so it stands for the finish and the allowed tasks too. Of the
next robot the key has the values, the region and the codes. It also has the tasks that were taken
as done, and values are asked only about states in which those are.
"""

from collections import OrderedDict
from collections.abc import Hashable, Sequence
from typing import Any

from ...errors import PrecisionError
from ...markov.precision import check_range
from ...semantics.rules import JointState
from ...team.regions import RegionGraph
from ...team.team import Team
from .base import Entry, Reached, ValueMethod, Values, no_plan
from .exact import ExactValues, TooManyStates
from .team_values import TeamValues, Turn


def has_few_tasks(team: Team) -> bool:
    """Whether values over all the open tasks are cheap. They then serve every later state."""
    return team.bits.size - team.origin.done.bit_count() <= team.tuning.few_tasks


class TeamSolver:
    """Solves for the last robot first. An interruption leaves only whole results behind."""

    def __init__(self, method: ValueMethod[Any]) -> None:
        self.method = method
        self.team = method.team
        self.is_exact = False  # whether iteration has given way to exact policy iteration
        self._few_tasks = has_few_tasks(self.team)
        tuning = self.team.tuning
        self._room = tuning.values_kept_for_few if self._few_tasks else tuning.values_kept_for_many
        self._lower_bound = 0.0
        self._kept: OrderedDict[Hashable, Values] = OrderedDict()

    def solve(
        self, state: JointState, robots: Sequence[int], reached: Reached = no_plan
    ) -> TeamValues:
        """The surviving `robots` take their turns in the order given.

        Raises PrecisionError if the probability cannot be found to the stated precision.
        """
        turns = self._turns(state, robots, reached)
        try:
            values = TeamValues(self.team, state, turns)
        except TooManyStates as error:
            cause = f"value iteration converges too slowly, and {error}"
            raise PrecisionError(cause, self._lower_bound, 1.0) from None
        if not all(turn.values.converged for turn in turns):
            self.is_exact, self._lower_bound = True, values.probability
            self._kept.clear()
            try:
                return self.solve(state, robots)
            finally:
                self._lower_bound = 0.0
        check_range(values.probability)
        return values

    def _turns(self, state: JointState, robots: Sequence[int], reached: Reached) -> list[Turn]:
        places = [
            (robot, regions := self.team.map_of(robot), regions.graph.node(local), local.codes)
            for robot in robots
            if (local := state.robots[robot])
        ]
        nodes = [node for _, _, node, _ in places]
        together = (
            None if self._few_tasks else self.method.solve_together(nodes, state.done, reached)
        )
        if together:
            return [Turn(*place, values) for place, values in zip(places, together, strict=True)]
        given = state.done & self.team.origin.done if self._few_tasks else state.done
        turns: list[Turn] = []
        switch: Entry[Values] | None = None
        for robot, regions, node, codes in reversed(places):
            values = self._values(regions, switch, given)
            turns.append(Turn(robot, regions, node, codes, values))
            # All nodes of a region have the same values, so the first stands for them.
            switch = Entry(values, regions.regions[regions.region_of[node]].nodes[0], codes)
        return turns[::-1]

    def _values(self, regions: RegionGraph, switch: Entry[Values] | None, given: int) -> Values:
        key = regions, switch, given
        if key in self._kept:
            self.team.shortcuts_taken.add("reuse_values")
            self._kept.move_to_end(key)
            return self._kept[key]
        if self.is_exact:
            values: Values = ExactValues(self.team, regions, switch)
        else:
            values = self.method.solve(regions, switch, given)
        if self.team.tuning.reuse_values:
            self._kept[key] = values
        if len(self._kept) > self._room:
            self._kept.popitem(last=False)
        return values
