"""Runs a policy against the robots' models, using only what a user of `Run` has."""

import copy
import math
import random
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import NamedTuple

from ..model.robot import Action, Robot
from ..tuning import Tuning
from .policy import Policy
from .run import Run

_Z_95 = 1.959963984540054  # 95% of a normal distribution is within so many standard deviations


@dataclass(frozen=True)
class Simulation:
    """The four rates add up to 1. The means are over all runs, however they ended."""

    runs: int
    seed: int
    guarantee: float
    success_rate: float
    confidence_interval: tuple[float, float]  # 95%; its top counts cut-off runs as successes
    failure_rate: float
    uncovered_rate: float
    cut_off_rate: float  # still running at the step cap, so neither won nor lost
    mean_cost: float
    mean_steps: float


class RobotStep(NamedTuple):
    """What one robot did in one step."""

    robot: str
    source: str
    action: Action
    target: str | None  # None: it failed


class Ending(NamedTuple):
    status: str  # that of the run: "running" if it was cut off
    cost: float
    steps: int


def simulate_lock_step(policy: Policy, runs: int, seed: int, max_steps: int) -> Simulation:
    player = Player(policy, seed)
    statuses, cost, steps = Counter[str](), 0.0, 0
    for _ in range(runs):
        ending = player.play(max_steps)
        statuses[ending.status] += 1
        cost += ending.cost
        steps += ending.steps
    won, undecided = statuses["succeeded"], statuses["running"]
    return Simulation(
        runs=runs,
        seed=seed,
        guarantee=policy.guarantee,
        success_rate=won / runs,
        confidence_interval=success_interval(won, undecided, runs),
        failure_rate=statuses["failed"] / runs,
        uncovered_rate=statuses["uncovered"] / runs,
        cut_off_rate=undecided / runs,
        mean_cost=cost / runs,
        mean_steps=steps / runs,
    )


class _Moment:
    """A run that is never changed, with the orders that it gives and the moments seen after it."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.running = run.status == "running"
        self.orders: list[tuple[Robot, str, Action]] = []
        self.after: dict[tuple[int | None, ...], _Moment] = {}
        names, states = run.actions(), run.states
        for robot in run.policy.mission.robots:
            if robot.name in names and (source := states[robot.name]) is not None:
                own = robot.model.actions[robot.model.index[source]]
                self.orders.append(
                    (robot, source, next(a for a in own if a.name == names[robot.name]))
                )
        self.cost = sum(action.cost for _, _, action in self.orders)  # paid on failure too

    def moves(self, targets: tuple[int | None, ...]) -> list[RobotStep]:
        return [
            RobotStep(robot.name, source, action, None if to is None else robot.model.states[to])
            for (robot, source, action), to in zip(self.orders, targets, strict=True)
        ]


class Player:
    """Plays runs. They repeat most of their steps, so it remembers where each observation led."""

    def __init__(self, policy: Policy, seed: int, tuning: Tuning | None = None) -> None:
        self._policy, self._tuning = policy, tuning or Tuning()
        self._chance = random.Random(seed)
        self._moments: dict[Hashable, _Moment] = {}
        self._remembered = 0

    def play(
        self, max_steps: int, after_step: Callable[[Run, list[RobotStep]], None] | None = None
    ) -> Ending:
        now, cost, steps = self._moment(self._policy.start()), 0.0, 0
        while now.running and steps < max_steps:
            targets = tuple([draw(self._chance, action) for _, _, action in now.orders])
            following = now.after.get(targets) or self._observe(now, targets)
            if after_step:
                after_step(following.run, now.moves(targets))
            now, cost, steps = following, cost + now.cost, steps + 1
        return Ending(now.run.status, cost, steps)

    def _observe(self, now: _Moment, targets: tuple[int | None, ...]) -> _Moment:
        self._remembered += 1
        if self._remembered > self._tuning.remembered_steps:
            self._moments, self._remembered = {}, 0
        run = copy.deepcopy(now.run)
        run.observe({move.robot: move.target for move in now.moves(targets)})
        now.after[targets] = self._moment(run)
        return now.after[targets]

    def _moment(self, run: Run) -> _Moment:
        if run.key not in self._moments:
            self._moments[run.key] = _Moment(run)
        return self._moments[run.key]


def draw(chance: random.Random, action: Action) -> int | None:
    """Uses only `random()`, whose sequence Python keeps the same from release to release."""
    left = chance.random() - action.fail
    if left < 0 or not action.outcomes:
        return None
    for target, probability in action.outcomes:
        left -= probability
        if left < 0:
            return target
    return action.outcomes[-1][0]  # the probabilities may add up to a little less than 1


def success_interval(won: int, undecided: int, runs: int) -> tuple[float, float]:
    """Runs that were cut off count as failures at the bottom, and as successes at the top."""
    return wilson(won, runs)[0], wilson(won + undecided, runs)[1]


def wilson(successes: int, trials: int) -> tuple[float, float]:
    """The 95% score interval, which stays sound at rates near 0 and 1."""
    centre = successes + _Z_95**2 / 2
    spread = _Z_95 * math.sqrt(successes * (trials - successes) / trials + _Z_95**2 / 4)
    low, high = ((centre + side * spread) / (trials + _Z_95**2) for side in (-1, 1))
    return 0.0 if successes == 0 else low, 1.0 if successes == trials else high
