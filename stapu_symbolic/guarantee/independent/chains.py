"""The outcome of a plan for general robots that each have tasks of their own."""

import math
from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property

from ...budget import Budget
from ...policy.plan import ASTRAY, Plan
from ...semantics.rules import JointState, Rules
from ...tuning import Tuning
from ..outcome import OutcomeMethod, PlanOutcome, UnlistedExits
from ..tracks import NEGLIGIBLE, Track, Tracks, tracks_of
from .profile import Profile, plan_totals


class Standing(Enum):
    """What a robot's track means for the plan; see `profile.py`."""

    BUSY = auto()
    RESTING = auto()  # settled
    SPARED = auto()  # settled
    FAILED = auto()  # it has broken the plan
    STRAYED = auto()  # it has broken the plan
    VIOLATED = auto()


_SETTLED = (Standing.RESTING, Standing.SPARED)
_INTACT = (Standing.BUSY, *_SETTLED)


def chains_outcome(
    rules: Rules, plan: Plan, budget: Budget, tuning: Tuning, in_full: Callable[[], PlanOutcome]
) -> PlanOutcome | None:
    """Follows each robot's chain by itself. The exits are left to `in_full`, on first use.

    None unless each robot's track alone tells its standing, and the plan is large enough to gain.
    Assumes that no robot waits for its part.
    """
    robots = tracks_of(rules, plan)
    if math.prod(len(robot.all) for robot in robots) < tuning.least_joint_tracks:
        return None
    standings, covered = [], plan.start.done
    for robot in robots:
        by_others = 0
        for other in robots:
            by_others |= other.may_do if other is not robot else 0
        if (found := _standings(rules, robot, by_others)) is None:
            return None
        standings.append(found)
        covered |= robot.part.owed(0)
    if covered != rules.bits.all_done:
        return None
    profiles = _profiles(robots, standings, budget, tuning.cycle_steps)
    if profiles is None:
        return None
    success, cost, onward = plan_totals(profiles)
    outcome = PlanOutcome(OutcomeMethod.CHAINS, success, cost, {})
    may_stray = any(Standing.STRAYED in found for found in standings)
    if may_stray or (len(robots) > 1 and any(Standing.FAILED in found for found in standings)):
        outcome.unlisted = DeferredExits(in_full, onward, needs_failure=not may_stray)
    return outcome


def _standings(rules: Rules, robot: Tracks, by_others: int) -> list[Standing] | None:
    """By track. None if one depends on the other robots, or a settled robot may unsettle."""
    part, owed = robot.part, robot.part.owed(0)
    if any(ends != {owed} for ends in part.contributions):
        return None

    def standing(track: Track) -> Standing | None:
        left = owed & ~track.done
        is_needed = left & ~by_others  # nobody else can complete the mission
        if track.local is None:
            return Standing.FAILED if is_needed else None if left else Standing.SPARED
        if rules.violates(track.local):
            return Standing.VIOLATED
        if is_needed or not rules.rests(robot.index, track.local):
            if track.cursor == ASTRAY:
                return Standing.STRAYED
            return Standing.BUSY if part.step(track.cursor) else None
        return None if left or track.cursor == ASTRAY else Standing.RESTING

    found = [known for known in map(standing, robot.all) if known]
    if len(found) < len(robot.all):
        return None
    if any(found[a] in _SETTLED and found[b] not in _SETTLED for a, b in robot.transitions):
        return None
    return found


def _profiles(
    robots: list[Tracks], standings: list[list[Standing]], budget: Budget, cycle_steps: int
) -> list[Profile] | None:
    """None if the robots are still under way after too many steps."""
    import numpy as np

    walks = []
    for robot, found in zip(robots, standings, strict=True):
        moves = [(a, b, p) for (a, b), p in robot.transitions.items() if found[a] in _INTACT]
        sources, targets, chances = map(np.array, zip(*moves, strict=True))
        costs = np.array([robot.costs.get(number, 0.0) for number in range(len(found))])
        groups = _INTACT, _SETTLED, [Standing.SPARED], [Standing.FAILED, Standing.STRAYED]
        rows = [np.array([s in group for s in found]) for group in (*groups, [Standing.FAILED])]
        busy = np.array([s is Standing.BUSY for s in found])
        readings = np.array([*rows, costs * rows[0], costs * rows[1], busy], float)
        walks.append((sources, targets, chances, readings))

    flows = [np.eye(1, len(found))[0] for found in standings]
    history: list[list[list[float]]] = [[] for _ in robots]
    for _ in range(cycle_steps + sum(map(len, standings))):
        budget.check()
        is_over = True
        for number, (sources, targets, chances, readings) in enumerate(walks):
            flow = flows[number]
            intact, settled, *others, under_way = (readings * flow).sum(axis=1).tolist()
            history[number].append([intact, settled, *others])
            is_over &= under_way <= NEGLIGIBLE * settled
            flows[number] = np.bincount(targets, flow[sources] * chances, len(flow))
        if is_over:
            return [Profile(*zip(*figures, strict=True)) for figures in history]
    return None


class DeferredExits(UnlistedExits):
    """Exits whose total is known. Finding them takes the joint states, so that is put off."""

    is_costly = True

    def __init__(
        self, in_full: Callable[[], PlanOutcome], total: float, needs_failure: bool
    ) -> None:
        self._in_full, self.needs_failure = in_full, needs_failure
        self.total = self.likeliest = total

    def chance(self, state: JointState) -> float | None:
        outcome = self._outcome
        return outcome.unlisted.chance(state) if outcome.unlisted else outcome.exits.get(state)

    def draw(self) -> list[JointState]:
        unlisted = self._outcome.unlisted
        if unlisted is None:
            self.exhausted = True
            return list(self._outcome.exits)
        states = unlisted.draw()
        self.likeliest, self.exhausted = unlisted.likeliest, unlisted.exhausted
        return states

    @cached_property
    def _outcome(self) -> PlanOutcome:
        return self._in_full()
