"""Solves the team MDP without the surplus dead ends, and puts their round trips back as factors.

The values that result are exact at the start. Elsewhere they are those of plans that make the round
trips, so they are lower bounds from which a way to the goal always keeps the value. That is all
that finding one optimal plan needs; finding the cheapest needs more.

`dead_ends.py` has the argument, and what it assumes.
"""

import sys
from collections.abc import Sequence

from ...markov.precision import chance_of, check_range
from ...semantics.progress import members
from ...semantics.rules import JointState
from ...team.regions import RegionGraph
from ...team.team import Team
from .base import Reached, Values
from .dead_ends import Hub, crowded_hubs, find_dead_ends
from .solver import TeamSolver
from .team_values import TeamValues


class RoundTrips:
    """Applies only to move-or-fail robots of one kind, and only if it is `wanted`."""

    def __init__(self, team: Team, wanted: bool) -> None:
        self._team, self._map = team, team.maps[0]
        applies = len(team.maps) == 1 and team.mission.is_move_or_fail
        is_on = wanted and team.tuning.round_trips
        self._dead_ends = find_dead_ends(self._map) if applies and is_on else {}
        self.most_saved = 0  # the most dead ends that one team MDP was spared

    def reduced(self, state: JointState) -> JointState:
        """The state that the engine will be asked for."""
        robots = [robot for robot, local in enumerate(state.robots) if local]
        return self._without(state, self._hubs(state, robots))

    def solve(
        self, solver: TeamSolver, state: JointState, robots: Sequence[int], reached: Reached
    ) -> TeamValues:
        """As `solver.solve`."""
        hubs = self._hubs(state, robots)
        if not hubs:
            return solver.solve(state, robots, reached)
        self.most_saved = max(self.most_saved, sum(len(hub.surplus) for hub in hubs))
        self._team.shortcuts_taken.add("round_trips")
        surplus = _Surplus(self._map, hubs)
        factor = chance_of(surplus.risk(state.done))
        reduced = solver.solve(self._without(state, hubs), robots, lambda: reached() / factor)
        turns = [
            turn._replace(values=_WithTrips(turn.values, surplus, number))
            for number, turn in enumerate(reduced.turns)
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
    """The surplus dead ends of one team MDP, and the risk of the trips that are still to make."""

    def __init__(self, regions: RegionGraph, hubs: list[Hub]) -> None:
        self.regions, self.hubs = regions, hubs
        ends = [end for hub in hubs for end in hub.surplus]
        self.tasks = sum(end.tasks for end in ends)
        self.in_kept = {n: (hub, end) for hub in hubs for end in hub.kept for n in end.regions}
        self.in_surplus = {
            number: (hub, end, depth)
            for hub in hubs
            for end in hub.surplus
            for depth, number in enumerate(end.regions, start=1)
        }
        self._end_of = {task: end for end in ends for task in members(end.tasks)}
        self._done, self._risk = 0, sum(end.trip_risk(0) for end in ends)

    def risk(self, progress: int) -> int:
        """Of the round trips to all open tasks. It updates the last answer, as queries are near."""
        done = progress & self.tasks
        changed = done ^ self._done
        while changed:
            end = self._end_of[changed.bit_length() - 1]
            self._risk += end.trip_risk(done) - end.trip_risk(self._done)
            changed &= ~end.tasks
        self._done = done
        return self._risk


class _WithTrips(Values):
    """One robot's values in the whole team MDP, from those without the surplus."""

    def __init__(self, reduced: Values, surplus: _Surplus, turn: int) -> None:
        self._reduced, self._surplus, self._turn = reduced, surplus, turn

    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        surplus = self._surplus
        region, risk = surplus.regions.region_of[node], surplus.risk(progress)
        if region in surplus.in_surplus:  # the robot ends this trip first
            hub, end, depth = surplus.in_surplus[region]
            risk += end.trip_risk(progress, depth) - end.trip_risk(progress)
            region, progress = hub.region, progress | end.tasks
            node = surplus.regions.regions[region].nodes[0]
        if not all(self._will_pass(hub, region, progress) for hub in surplus.hubs):
            return 0.0
        factor = chance_of(risk)
        value = self._reduced.value(node, progress | surplus.tasks, at_least / factor)
        return max(value * factor, sys.float_info.min) if value else 0.0

    def _will_pass(self, hub: Hub, region: int, progress: int) -> bool:
        """Whether the hub's open round trips can still be made at no further risk."""
        if region == hub.region or not any(share & ~progress for share in hub.shares):
            return True
        entered_from, entered = self._surplus.in_kept.get(region, (None, None))
        if entered_from is hub and hub.shares[self._turn] & ~progress:
            return False  # it may stay here for good, so its share comes first
        return any(end.deepest & ~progress for end in hub.kept if end is not entered)
