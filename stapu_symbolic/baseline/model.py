"""The multi-agent MDP after its exact reductions, state by state."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..budget import Budget
from ..semantics.rules import JointState, Local, RobotKind, Rules
from ..semantics.stuttering import is_stutter_invariant
from ..team.graph import RobotGraph
from ..tuning import Tuning
from .reduced_robot import ReducedMove, ReducedRobot


class Reductions(NamedTuple):
    """The exact reductions that can be switched off, each with its precondition.

    `symmetry` keeps the states of robots of one `RobotKind` as a multiset. They must have the same
    model and finish, and be allowed the same tasks.

    `interleaving` moves one robot at a time. Reading a label again must change no automaton of any
    robot, in any state that it can reach. The moves of a joint step may then as well be made one
    after another, each knowing how the last one ended.

    `regions` collapses end components; see `RegionGraph` for what their labels must be like. Time
    must play no part, so it needs `interleaving`.
    """

    symmetry: bool = True
    interleaving: bool = True
    regions: bool = True


class ReducedState(NamedTuple):
    """After the robots have read the labels of their regions. None of them has broken the rule."""

    done: int
    regions: tuple[int, ...]
    codes: tuple[int, ...]


# The robots that take part in a step, with their moves.
JointAction = tuple[tuple[int, ReducedMove], ...]
Arrivals = tuple[tuple[int, int], ...]  # (robot, region)


class JointModel:
    """Applies those of the `allowed` reductions whose preconditions the mission meets."""

    def __init__(self, rules: Rules, budget: Budget, allowed: Reductions, tuning: Tuning) -> None:
        self.tuning = tuning
        self.rules, self.bits, self.budget = rules, rules.bits, budget
        teams: dict[RobotKind, list[int]] = {}
        for number, kind in enumerate(rules.kinds):
            teams.setdefault(kind, []).append(number)
        graphs = {
            kind: RobotGraph(rules, kind, _starts(rules, robots), budget)
            for kind, robots in teams.items()
        }
        self.interleaved = allowed.interleaving and all(
            is_stutter_invariant(rules, kind, graph.nodes) for kind, graph in graphs.items()
        )
        collapse = self.interleaved and allowed.regions
        by_kind = {
            kind: ReducedRobot(rules, graph, self.interleaved, collapse)
            for kind, graph in graphs.items()
        }
        self.robots = [by_kind[kind] for kind in rules.kinds]
        alone = [[robot] for robot in range(len(self.robots))]
        self.groups = list(teams.values()) if allowed.symmetry else alone  # of robots alike
        self.reductions = Reductions(
            len(self.groups) < len(self.robots),
            self.interleaved and len(self.robots) > 1,
            any(reduced.failed < len(reduced.graph.nodes) for reduced in self.robots),
        )
        self.start = self.state_of(rules.start)

    @property
    def iteration_ends(self) -> bool:
        """Whether value iteration reaches the exact values after finitely many sweeps.

        That needs interleaving, no branching, and robots that can always retire. Such a robot is
        worth at least a failed one, so along an optimal move the value never falls, and going
        round a cycle gains nothing. One that is cut off from its finish may circle until it fails.
        """
        return self.interleaved and all(
            reduced.can_always_retire and not reduced.has_branching for reduced in self.robots
        )

    def state_of(self, joint: JointState) -> ReducedState:
        """A robot in a collapsed region is credited with all that it can collect there."""
        regions, codes = [], []
        for reduced, local in zip(self.robots, joint.robots, strict=True):
            regions.append(reduced.region_of(local))
            progress = (local.codes if local else 0) | joint.done
            codes.append(self.bits.apply(reduced.codes.merge, progress) ^ joint.done)
        state = ReducedState(joint.done, tuple(regions), tuple(codes))
        return self.after(state, tuple(enumerate(regions))) if self.interleaved else state

    def succeeded(self, state: ReducedState) -> bool:
        return state.done == self.bits.all_done and self.all_rest(state.regions)

    def all_rest(self, regions: Sequence[int]) -> bool:
        return all(
            reduced.rests[region] for reduced, region in zip(self.robots, regions, strict=True)
        )

    def failures(self, regions: Sequence[int]) -> int:
        return sum(
            reduced.failed == region for reduced, region in zip(self.robots, regions, strict=True)
        )

    def choices(self, regions: Sequence[int]) -> Iterator[JointAction]:
        moves = [
            [(r, move) for move in self.robots[r].moves[region]] for r, region in enumerate(regions)
        ]
        if self.interleaved:
            return ((move,) for options in moves for move in options)
        return itertools.product(*moves)

    def successors(
        self, state: ReducedState, choice: JointAction
    ) -> list[tuple[ReducedState, float]]:
        """Without the outcomes that break the safety rule."""
        return [(self.after(state, arrivals), chance) for arrivals, chance in outcomes(choice)]

    def after(self, state: ReducedState, arrivals: Arrivals) -> ReducedState:
        bits = self.bits
        done, regions, codes = state.done, list(state.regions), list(state.codes)
        for robot, region in arrivals:
            reduced = self.robots[robot]
            progress = bits.apply(reduced.effects[region], codes[robot] | state.done)
            done |= progress & bits.all_done
            regions[robot] = region
            codes[robot] = 0 if region == reduced.failed else progress & ~bits.all_done
        if done != state.done and bits.fields:
            codes = [bits.with_done(code, done) ^ done for code in codes]
        return ReducedState(done, tuple(regions), tuple(codes))


def outcomes(choice: JointAction) -> list[tuple[Arrivals, float]]:
    found: list[tuple[Arrivals, float]] = [((), 1.0)]
    for robot, move in choice:
        found = [
            ((*arrivals, (robot, region)), so_far * chance)
            for arrivals, so_far in found
            for region, chance in move.outcomes
        ]
    return found


def violation(choice: JointAction) -> float:
    """The chance that some robot breaks the safety rule. It is summed, so a tiny one is kept."""
    kept, broken = 1.0, 0.0
    for _, move in choice:
        broken += kept * move.violation
        kept *= math.fsum(chance for _, chance in move.outcomes)
    return broken


def _starts(rules: Rules, robots: list[int]) -> list[Local]:
    return sorted(local for robot in robots if (local := rules.start.robots[robot]))
