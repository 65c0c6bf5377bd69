"""The multi-agent MDP after its exact reductions, state by state."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..budget import Budget
from ..semantics.rules import JointState, Local, RobotKind, Rules
from ..semantics.stuttering import is_stutter_invariant
from ..team.graph import RobotGraph
from .sites import SiteMap, SiteMove


class Reductions(NamedTuple):
    symmetry: bool = True  # robots with equal models are a multiset
    interleaving: bool = True  # one robot moves at a time
    regions: bool = True  # risk-free regions collapse


class State(NamedTuple):
    """After the robots have read the labels of their sites. None of them has broken the rule."""

    done: int
    sites: tuple[int, ...]
    codes: tuple[int, ...]


Choice = tuple[tuple[int, SiteMove], ...]  # the robots that take part in a step, with their moves
Arrivals = tuple[tuple[int, int], ...]  # (robot, site)


class JointModel:
    """Applies those of the `allowed` reductions that are exact for the mission.

    Where waiting changes nothing, the moves of a joint step may as well be made one after another,
    each knowing how the last one ended. Time then plays no part, so regions may collapse too.
    """

    def __init__(self, rules: Rules, budget: Budget, allowed: Reductions) -> None:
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
        maps = {m: SiteMap(rules, graph, self.interleaved, collapse) for m, graph in graphs.items()}
        self.maps = [maps[kind] for kind in rules.kinds]  # by robot
        alone = [[robot] for robot in range(len(self.maps))]
        self.groups = list(teams.values()) if allowed.symmetry else alone  # of robots alike
        self.reductions = Reductions(
            len(self.groups) < len(self.maps),
            self.interleaved and len(self.maps) > 1,
            any(sites.failed < len(sites.graph.nodes) for sites in self.maps),
        )
        self.start = self.state_of(rules.start)

    @property
    def iteration_ends(self) -> bool:
        """Whether value iteration reaches the exact values after finitely many sweeps.

        A robot that can wait is worth at least a failed one. So along an optimal move with one
        successor besides failure the value never falls, and going round a cycle gains nothing.
        """
        return self.interleaved and not any(sites.has_gambles for sites in set(self.maps))

    def state_of(self, joint: JointState) -> State:
        """A robot in a collapsed region is credited with all that it can collect there."""
        sites = tuple(own.site(local) for own, local in zip(self.maps, joint.robots, strict=True))
        codes = tuple(
            self.bits.apply(own.codes.merge, local.codes | joint.done) ^ joint.done if local else 0
            for own, local in zip(self.maps, joint.robots, strict=True)
        )
        state = State(joint.done, sites, codes)
        return self.after(state, tuple(enumerate(sites))) if self.interleaved else state

    def succeeded(self, state: State) -> bool:
        return state.done == self.bits.all_done and self.all_rest(state.sites)

    def all_rest(self, sites: Sequence[int]) -> bool:
        return all(own.rests[site] for own, site in zip(self.maps, sites, strict=True))

    def failures(self, sites: Sequence[int]) -> int:
        return sum(own.failed == site for own, site in zip(self.maps, sites, strict=True))

    def choices(self, sites: Sequence[int]) -> Iterator[Choice]:
        moves = [[(r, move) for move in self.maps[r].moves[site]] for r, site in enumerate(sites)]
        if self.interleaved:
            return ((move,) for own in moves for move in own)
        return itertools.product(*moves)

    def successors(self, state: State, choice: Choice) -> list[tuple[State, float]]:
        """Without the outcomes that break the safety rule."""
        return [(self.after(state, arrivals), chance) for arrivals, chance in outcomes(choice)]

    def after(self, state: State, arrivals: Arrivals) -> State:
        bits = self.bits
        done, sites, codes = state.done, list(state.sites), list(state.codes)
        for robot, site in arrivals:
            own = self.maps[robot]
            progress = bits.apply(own.effects[site], codes[robot] | state.done)
            done |= progress & bits.all_done
            sites[robot] = site
            codes[robot] = 0 if site == own.failed else progress & ~bits.all_done
        if done != state.done and bits.fields:
            codes = [bits.with_done(own, done) ^ done for own in codes]
        return State(done, tuple(sites), tuple(codes))


def outcomes(choice: Choice) -> list[tuple[Arrivals, float]]:
    found: list[tuple[Arrivals, float]] = [((), 1.0)]
    for robot, move in choice:
        found = [
            ((*arrivals, (robot, site)), so_far * chance)
            for arrivals, so_far in found
            for site, chance in move.outcomes
        ]
    return found


def violation(choice: Choice) -> float:
    """The chance that some robot breaks the safety rule. It is summed, so a tiny one is kept."""
    kept, broken = 1.0, 0.0
    for _, move in choice:
        broken += kept * move.violation
        kept *= math.fsum(chance for _, chance in move.outcomes)
    return broken


def _starts(rules: Rules, robots: list[int]) -> list[Local]:
    return sorted(local for robot in robots if (local := rules.start.robots[robot]))
