"""Drops the team states that cannot be on an optimal plan, as iterative-deepening A* would.

A state's risk (-ln of its value) plus a lower bound on the risk of getting there is a lower bound
for every plan through it. An attempt keeps the states for which that is within a limit. If it finds
a plan within the limit, no optimal plan has lost a state, and the value is exact.

Such values are exact on the optimal plans from one start only, so they are never kept for reuse.
`can_prune` has what the bounds assume.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...diagrams.weighted import Diagram
from ...team.team import Team
from .iteration import Trim
from .relaxation import Relaxation

_MARGIN = 1e-9  # on a limit, so that rounding drops no plan that just meets it


class Pruning:
    """The attempts for the robots at `nodes`, in the order of their turns, with rising limits."""

    def __init__(self, team: Team, nodes: Sequence[int], done: int) -> None:
        regions = team.maps[0]
        starts = [regions.region_of[node] for node in nodes]
        relaxation = Relaxation(team, starts, team.bits.all_done & ~done)
        self._bounds = []
        for turn in range(len(nodes)):
            team.budget.reserve(40 * len(regions.regions) * team.bits.size)
            base, extra = relaxation.bounds(turn)
            by_task = np.zeros((len(base), team.bits.size))
            for task, risks in extra.items():
                by_task[:, task] = risks
            self._bounds.append((base.tolist(), by_task.tolist()))
        limits = [relaxation.least * (1 + slack) for slack in team.tuning.pruning_slacks]
        chances = {chance for region in regions.regions for chance in region.moves.values()} - {1}
        if len(chances) == 1:  # every plan's risk is a multiple of this one
            unit = -math.log(*chances)
            limits = [unit * math.ceil(limit / unit - 1e-6) for limit in limits]
        self._limits = sorted(set(limits), reverse=True)
        self._limit = -math.inf  # of the last attempt
        self._found = math.inf  # the least risk of a known plan

    def next_attempt(self, reached: float) -> list[Trim] | None:
        """For each turn, what to keep. None if the bounds have proved too weak to be of use.

        `reached` is the probability of a plan from elsewhere. No optimal plan is riskier than a
        known one, so that caps the limit.
        """
        self._note(reached)
        limit = min(self._limits.pop() if self._limits else math.inf, self._found) + _MARGIN
        if limit == math.inf or limit <= self._limit:
            return None
        self._limit = limit
        return [_trim(base, by_task, limit + _MARGIN) for base, by_task in self._bounds]

    def is_optimal(self, value: float) -> bool:
        """Judges the team value that the last attempt has found."""
        self._note(value)
        return bool(value) and -math.log(value) <= self._limit

    def _note(self, probability: float) -> None:
        if probability:
            self._found = min(self._found, -math.log(probability))


def _trim(base: list[float], by_task: list[list[float]], limit: float) -> Trim:
    def trim(region: int, value: Diagram) -> Diagram:
        return value.prune(by_task[region], limit - base[region])

    return trim
