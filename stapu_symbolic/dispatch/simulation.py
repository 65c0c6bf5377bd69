"""Runs a dispatcher against the robots' models, with each move taking its cost in time."""

import copy
import random
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..model.robot import Action
from ..policy.policy import Policy
from ..policy.simulation import RobotStep, draw, success_interval
from .dispatcher import Dispatcher


@dataclass(frozen=True)
class DispatchSimulation:
    """The three rates add up to 1. The means are over all runs, however they ended."""

    runs: int
    seed: int
    takeover_guarantee: float
    success_rate: float
    confidence_interval: tuple[float, float]  # 95%; its top counts cut-off runs as successes
    failure_rate: float
    cut_off_rate: float  # a robot had reached the cap on its steps
    mean_time: float
    longest_time: float
    mean_tasks_done: float
    mean_robots_lost: float
    mean_cost: float


class Shift(NamedTuple):
    """One run."""

    fleet: Dispatcher  # as it ended: still running if it was cut off
    time: float
    cost: float


def simulate_dispatch(
    policy: Policy, runs: int, seed: int, max_steps: int, replan: bool
) -> DispatchSimulation:
    fresh, chance = Dispatcher(policy, replan=replan), random.Random(seed)
    statuses, times, cost, done, lost = Counter[str](), [], 0.0, 0, 0
    for _ in range(runs):
        shift = play(policy, copy.deepcopy(fresh), chance, max_steps)
        statuses[shift.fleet.status] += 1
        times.append(shift.time)
        cost += shift.cost
        done += len(shift.fleet.done)
        lost += sum(state is None for state in shift.fleet.states.values())
    won, undecided = statuses["succeeded"], statuses["running"]
    return DispatchSimulation(
        runs=runs,
        seed=seed,
        takeover_guarantee=fresh.guarantee,
        success_rate=won / runs,
        confidence_interval=success_interval(won, undecided, runs),
        failure_rate=statuses["failed"] / runs,
        cut_off_rate=undecided / runs,
        mean_time=sum(times) / runs,
        longest_time=max(times),
        mean_tasks_done=done / runs,
        mean_robots_lost=lost / runs,
        mean_cost=cost / runs,
    )


def play(
    policy: Policy,
    fleet: Dispatcher,
    chance: random.Random,
    max_steps: int,
    after_report: Callable[[float, RobotStep], None] | None = None,
) -> Shift:
    """A robot reports when its move's cost has passed, on failure too. Older orders win ties."""
    names = {robot.name: robot.model.states for robot in policy.mission.robots}
    places, steps = fleet.states, Counter[str]()
    due: dict[str, tuple[float, Action]] = {}
    time = cost = 0.0
    while actions := fleet.ordered_actions():
        for robot, action in actions.items():
            if robot not in due:
                due[robot] = time + action.cost, action
        robot = min(due, key=lambda name: due[name][0])
        if steps[robot] == max_steps:
            break
        time, action = due.pop(robot)
        target, source = draw(chance, action), places[robot] or ""
        places[robot] = None if target is None else names[robot][target]
        fleet.report(robot, places[robot])
        steps[robot] += 1
        cost += action.cost
        if after_report:
            after_report(time, RobotStep(robot, source, action, places[robot]))
    return Shift(fleet, time, cost)
