"""Values by exact policy iteration, for cycles so slow that no iteration would come to rest.

It lists the states that a query can reach, so it is for small missions only.
"""

import sys

from ...errors import LimitError
from ...markov.mdp import Choice, best_chances
from ...team.regions import RegionGraph
from ...team.team import Team
from .base import Entry, Values


class TooManyStates(LimitError):
    """The exact method would have to list more than `Tuning.most_exact_states`."""


class ExactValues(Values):
    """Works on the robot's nodes, with no regions. `value` may raise TooManyStates."""

    def __init__(self, team: Team, regions: RegionGraph, switch: Entry[Values] | None):
        self._team, self._graph, self._switch = team, regions.graph, switch
        self._known: dict[tuple[int, int], float] = {}

    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        if (node, progress) not in self._known:
            self._solve_from(node, progress)
        return self._known[node, progress]

    def _solve_from(self, start: int, start_progress: int) -> None:
        graph, bits = self._graph, self._team.bits
        states, numbers = [(start, start_progress)], {(start, start_progress): 0}
        most, mdp = self._team.tuning.most_exact_states, []
        for node, progress in states:  # grows as moves find new states
            self._team.budget.check()
            if len(states) > most:
                raise TooManyStates(f"an exact solution needs more than {most} states")
            choices = []
            for move in graph.moves[node]:
                successors = {}
                for target, chance in move.outcomes:
                    state = target, bits.apply(graph.effects[target], progress)
                    successors[numbers.setdefault(state, len(states))] = chance
                    if len(numbers) > len(states):
                        states.append(state)
                choices.append(Choice(successors, move.lost, 0.0, 0.0))
            mdp.append(choices)
        # Earliest progress first: the next robot's first solution then serves most later queries.
        for (node, progress), choices in zip(states, mdp, strict=True):
            if graph.rests[node]:
                choices.append(Choice({}, 1.0, self._after_switch(progress & bits.all_done), 0.0))
        for state, exact in zip(states, best_chances(mdp, self._team.budget), strict=True):
            self._known[state] = max(float(exact), sys.float_info.min) if exact else 0.0

    def _after_switch(self, done: int) -> float:
        bits = self._team.bits
        if self._switch is None:
            return float(done == bits.all_done)
        values, node, codes = self._switch
        return values.value(node, bits.with_done(codes, done))
