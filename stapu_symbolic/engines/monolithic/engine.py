"""The plain symbolic baseline, and a check on the other engines.

Its values owe nothing to regions, dominance, round trips, pruning or reuse. It shares only the
order of the variables, and the extraction of a plan from finished values.
"""

from collections.abc import Iterator

from ...diagrams.weighted import Diagram
from ...errors import EngineError, PrecisionError
from ...markov.precision import check_range
from ...semantics.objective import Objective
from ...semantics.rules import JointState
from ...team.team import Team
from ..contract import Engine, Request, Solution
from ..values.base import Entry, Values
from ..values.exact import ExactValues, TooManyStates
from ..values.extraction.extractor import Extractor
from ..values.team_values import TeamValues, Turn
from .iteration import MonolithicIteration
from .model import TeamDiagrams

_LISTED = (
    "A cycle is too slow for one diagram, so the values come from exact policy iteration on the "
    "listed states."
)


class MonolithicValues(Values):
    """One robot's view of the value function, which is one diagram for the whole team."""

    def __init__(self, team: Team, robot: int, diagrams: TeamDiagrams, function: Diagram) -> None:
        self._robot, self._nodes, self._diagrams = robot, team.graph_of(robot).nodes, diagrams
        self.function = function

    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        state, safety = self._nodes[node]
        assignment = self._diagrams.assignment(self._robot, state, safety, progress)
        return self.function.evaluate(assignment)


class MonolithicEngine(Engine):
    """Exact, and silent until it is done. Each joint state is solved afresh."""

    name = "monolithic"

    def __init__(self, team: Team, objective: Objective) -> None:
        if objective is Objective.COST:
            raise EngineError(
                "the engine 'monolithic' does not minimise cost. Use the engine 'mtbdd', "
                "or leave out --minimize-cost."
            )
        super().__init__(team, objective)
        self.diagrams = TeamDiagrams(team)
        self.sweeps = 0
        self.has_listed = False  # whether iteration has given way to exact policy iteration
        self._extractor = Extractor(team.mission.is_move_or_fail)

    def improve(self, request: Request) -> Iterator[Solution]:
        values = self.values(request.state)
        chance = values.probability
        yield Solution(bound=chance)
        if chance:
            yield Solution(self._extractor.plan(values), chance, chance)

    def bound(self, state: JointState) -> float:
        return self.values(state).probability

    def size(self) -> int:
        return self.diagrams.manager.peak_nodes

    def notes(self) -> list[str]:
        return [_LISTED] if self.has_listed else []

    def values(self, state: JointState) -> TeamValues:
        """Raises PrecisionError if the probability cannot be found to the stated precision."""
        team = self.team
        iteration = MonolithicIteration(team, self.diagrams, self.diagrams.mdp(state))
        self.sweeps += iteration.sweeps
        turns = [
            Turn(
                robot,
                team.map_of(robot),
                team.graph_of(robot).node(local),
                local.codes,
                MonolithicValues(team, robot, self.diagrams, iteration.lower),
            )
            for robot, local in enumerate(state.robots)
            if local
        ]
        values = TeamValues(team, state, turns)
        if not iteration.has_converged:
            self.has_listed = True
            values = _exact(values)
        check_range(values.probability)
        return values


def _exact(lower: TeamValues) -> TeamValues:
    """The same turns, with values from policy iteration on the listed states."""
    turns: list[Turn] = []
    switch: Entry[Values] | None = None
    for turn in reversed(lower.turns):
        values = ExactValues(lower.team, turn.regions, switch)
        turns.append(turn._replace(values=values))
        switch = Entry(values, turn.node, turn.codes)
    try:
        return TeamValues(lower.team, lower.start, turns[::-1])
    except TooManyStates as error:
        cause = f"value iteration converges too slowly, and {error}"
        raise PrecisionError(cause, lower.probability, 1.0) from None
