"""The values of the team MDP that starts in one joint state."""

from typing import NamedTuple

from ...semantics.rules import JointState
from ...team.regions import RegionGraph
from ...team.team import Team
from .base import Values

TeamState = tuple[int, int, int]  # turn, node, progress; the goal is in the turn after the last


class Turn(NamedTuple):
    """One robot's turn in the team MDP."""

    robot: int
    regions: RegionGraph
    node: int
    codes: int
    values: Values


class TeamValues:
    """The robots' values, joined by their switches. `probability` is that of the start."""

    def __init__(self, team: Team, start: JointState, turns: list[Turn]) -> None:
        self.team, self.start, self.turns = team, start, turns
        self.probability = self.value(self.entry(0, start.done))

    def entry(self, turn: int, done: int) -> TeamState:
        """Where the switch to this turn leads."""
        if turn == len(self.turns):
            return turn, 0, done
        node, codes = self.turns[turn].node, self.turns[turn].codes
        return turn, node, self.team.bits.with_done(codes, done)

    def value(self, state: TeamState, at_least: float = 0.0) -> float:
        """A value below `at_least` may come back as 0."""
        turn, node, progress = state
        if turn == len(self.turns):
            return float(progress == self.team.bits.all_done)
        return self.turns[turn].values.value(node, progress, at_least)

    def is_idle(self, state: TeamState, after: TeamState) -> bool:
        """Whether a robot's step ends at the same node, with no task better off."""
        turn, node, progress = state
        dominance = self.turns[turn].regions.dominance
        return after[1] == node and dominance.is_as_good(progress, after[2])
