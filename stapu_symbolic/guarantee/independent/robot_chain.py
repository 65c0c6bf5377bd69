"""One robot's Markov chain over time, as if the other robots never ended the plan."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...budget import Budget
from ...semantics.rules import Local
from ..tracks import NEGLIGIBLE, Tracks
from .profile import Profile
from .standing import BREAKING, INTACT, SETTLED, Standing

Chances = NDArray[np.float64]


class Appearance(NamedTuple):
    """All that an exit shows of a track."""

    local: Local | None
    done: int
    standing: Standing


class RobotChain:
    """A run leaves the chain one step after the robot has broken the plan or the safety rule.

    A *flow* has the chance of each track after some step. A *history* has a flow in each row.
    """

    def __init__(self, tracks: Tracks, standings: list[Standing]) -> None:
        self.index, self.size = tracks.index, len(standings)
        moves = [(a, b, p) for (a, b), p in tracks.transitions.items() if standings[a] in INTACT]
        self._sources, self._targets, self._chances = map(np.array, zip(*moves, strict=True))
        self._costs = np.array([tracks.costs.get(number, 0.0) for number in range(self.size)])
        numbers: dict[Appearance, int] = {}
        self._appearance_of = [
            numbers.setdefault(Appearance(track.local, track.done, standing), len(numbers))
            for track, standing in zip(tracks.all, standings, strict=True)
        ]
        self.appearances = list(numbers)
        self.busy, self.settled = self._having([Standing.BUSY]), self._having(SETTLED)

    def first_flow(self) -> Chances:
        return np.eye(1, self.size).ravel()

    def next_flow(self, flow: Chances) -> Chances:
        moving = flow[self._sources] * self._chances
        return np.asarray(np.bincount(self._targets, moving, self.size), float)

    def profile(self, history: Chances) -> Profile:
        intact = self.busy + self.settled
        readings = (
            intact,
            self.settled,
            self._having([Standing.SPARED]),
            self._having(BREAKING),
            self._having([Standing.FAILED]),
            self._costs * intact,
            self._costs * self.settled,
        )
        return Profile(*((history * reading).sum(axis=1).tolist() for reading in readings))

    def by_appearance(self, steps: int) -> Chances:
        """For each appearance, a row with its chance after each step."""
        rows, flow = np.empty((len(self.appearances), steps)), self.first_flow()
        appearance_of = np.array(self._appearance_of)
        for step in range(steps):
            rows[:, step] = np.bincount(appearance_of, flow)
            flow = self.next_flow(flow)
        return rows

    def _having(self, wanted: Collection[Standing]) -> Chances:
        has = np.array([appearance.standing in wanted for appearance in self.appearances], float)
        return has[self._appearance_of]


def follow_together(
    chains: Sequence[RobotChain], budget: Budget, cycle_steps: int
) -> list[Chances] | None:
    """The robots' histories, to one horizon. None if they are under way for too many steps.

    However unlikely an exit is, it must be found. Once the robots' sets of possible tracks are
    together what they were before, later steps only repeat them, and so bring no new exit.
    """
    histories = [[chain.first_flow()] for chain in chains]
    seen = set()
    for _ in range(cycle_steps + sum(chain.size for chain in chains)):
        budget.check()
        is_over = True
        for chain, history in zip(chains, histories, strict=True):
            history.append(flow := chain.next_flow(history[-1]))
            is_over = is_over and bool(flow @ chain.busy <= NEGLIGIBLE * (flow @ chain.settled))
        possible = b"".join(np.packbits(history[-1] > 0).tobytes() for history in histories)
        if is_over and possible in seen:
            return [np.array(history) for history in histories]
        seen.add(possible)
    return None
