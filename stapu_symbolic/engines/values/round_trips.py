"""Solves the team MDP without the surplus dead ends, and puts their round trips back as factors.

The values that result are exact at the start. Elsewhere they are those of plans that make the round
trips, so they are lower bounds from which a way to the goal always keeps the value. That is all
that finding one optimal plan needs; finding the cheapest needs more.
"""

import math
import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from ...markov.precision import check_range
from ...semantics.rules import JointState
from ...team.regions import RegionGraph
from ...team.team import Team
from .base import Values
from .dead_ends import DeadEnd, Hub, crowded_hubs, find_dead_ends
from .solver import TeamSolver
from .team_values import TeamValues


class RoundTrips:
    def __init__(self, team: Team, wanted: bool) -> None:
        self._team, self._map = team, team.maps[0]
        applies = wanted and len(team.maps) == 1 and team.mission.is_move_or_fail
        self._dead_ends = find_dead_ends(self._map) if applies else {}
        self.most_saved = 0  # the most dead ends that one team MDP was spared

    def reduced(self, state: JointState) -> JointState:
        """The state that the engine will be asked for."""
        robots = [robot for robot, local in enumerate(state.robots) if local]
        return self._without(state, self._hubs(state, robots))

    def solve(self, solver: TeamSolver, state: JointState, robots: Sequence[int]) -> TeamValues:
        hubs = self._hubs(state, robots)
        if not hubs:
            return solver.solve(state, robots)
        self.most_saved = max(self.most_saved, sum(len(hub.surplus) for hub in hubs))
        surplus = _Surplus(self._map, hubs)
        turns = [
            turn._replace(values=_WithTrips(turn.values, surplus, number))
            for number, turn in enumerate(solver.solve(self._without(state, hubs), robots).turns)
        ]
        values = TeamValues(self._team, state, turns)
        check_range(values.probability)
        return values

    def _hubs(self, state: JointState, robots: Sequence[int]) -> list[Hub]:
        if not self._dead_ends or not robots:
            return []
        starts = [self._map.graph.node(local) for r in robots if (local := state.robots[r])]
        return crowded_hubs(self._map, self._dead_ends, starts, state.done)

    def _without(self, state: JointState, hubs: list[Hub]) -> JointState:
        tasks = sum(end.tasks for hub in hubs for end in hub.surplus)
        return self._team.rules.join(state.done | tasks, state.robots)


class _Surplus:
    def __init__(self, regions: RegionGraph, hubs: list[Hub]) -> None:
        self.regions, self.hubs = regions, hubs
        self.tasks = sum(end.tasks for hub in hubs for end in hub.surplus)
        self.in_kept = {n: (hub, end) for hub in hubs for end in hub.kept for n in end.regions}
        self.in_surplus: dict[int, tuple[Hub, DeadEnd, int]] = {
            number: (hub, end, at + 1)
            for hub in hubs
            for end in hub.surplus
            for at, number in enumerate(end.regions)
        }
        self._by_chance: dict[float, int] = defaultdict(int)  # one task for each dead end
        for end in (end for hub in hubs for end in hub.surplus):
            self._by_chance[end.round_trip()] |= end.deepest & -end.deepest
        self.factor = lru_cache(maxsize=16)(self._factor)

    def _factor(self, done: int) -> float:
        return math.prod(p ** (tasks & ~done).bit_count() for p, tasks in self._by_chance.items())


class _WithTrips(Values):
    def __init__(self, reduced: Values, surplus: _Surplus, turn: int) -> None:
        self._reduced, self._surplus, self._turn = reduced, surplus, turn

    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        surplus, factor = self._surplus, 1.0
        region = surplus.regions.region_of[node]
        if region in surplus.in_surplus:
            hub, end, entered = surplus.in_surplus[region]
            is_open = end.deepest & ~progress
            factor = end.round_trip(entered) if is_open else math.prod(end.way_out[:entered])
            region, progress = hub.region, progress | end.tasks
            node = surplus.regions.regions[region].nodes[0]
        if not all(self._will_pass(hub, region, progress) for hub in surplus.hubs):
            return 0.0
        factor = max(factor * surplus.factor(progress & surplus.tasks), sys.float_info.min)
        value = self._reduced.value(node, progress | surplus.tasks, at_least / factor)
        return value and max(value * factor, sys.float_info.min)

    def _will_pass(self, hub: Hub, region: int, progress: int) -> bool:
        """Whether the hub's open round trips can still be made at no further risk."""
        if region == hub.region or not any(share & ~progress for share in hub.shares):
            return True
        own_hub, own_end = self._surplus.in_kept.get(region, (None, None))
        if own_hub is hub and hub.shares[self._turn] & ~progress:
            return False  # it may stay here for good, so its share comes first
        return any(end.deepest & ~progress for end in hub.kept if end is not own_end)
