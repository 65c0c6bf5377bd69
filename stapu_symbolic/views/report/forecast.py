"""The routes to draw: where the robots go from the start if none fails."""

import heapq
import math
from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple, cast

from ...model.robot import RobotModel
from ...policy.plan import Part
from ...policy.policy import Policy
from ...semantics.rules import JointState

HORIZON = 20_000  # steps; the routes are cut off there


class Forecast(NamedTuple):
    routes: list[list[int]]  # by robot, the states that it passes
    owed: list[int]  # by robot, the tasks that the plans on the way count on it for


def forecast(policy: Policy) -> Forecast:
    """The run in which every action has its `usual_outcomes`."""
    robots, run = policy.mission.robots, policy.start()
    routes = [[local.state] if local else [] for local in policy.origin.robots]
    owed = [0] * len(robots)
    usual: dict[tuple[int, int], list[int | None]] = {}
    seen: set[Hashable] = set()
    while run.status == "running" and run.key not in seen and len(seen) < HORIZON:
        seen.add(run.key)
        _, plan, cursors = cast(tuple[JointState, int, tuple[int, ...]], run.key)
        acting, observed = run.actions(), dict[str, str | None]()
        for number, (robot, part) in enumerate(zip(robots, policy.plans[plan].parts, strict=True)):
            if part is None or robot.name not in acting:
                continue
            owed[number] |= part.owed(cursors[number])
            if (plan, number) not in usual:
                usual[plan, number] = usual_outcomes(robot.model, part)
            target = usual[plan, number][cursors[number]]
            observed[robot.name] = None if target is None else robot.model.states[target]
            routes[number] += [] if target is None else [target]
        run.observe(observed)
    return Forecast(routes, owed)


def usual_outcomes(model: RobotModel, part: Part) -> list[int | None]:
    """For each step, the next state on the likeliest way to the end of the part.

    The likeliest outcome alone would not do: it may be a retry, or a door that stays shut.
    None stands for an action that always fails.
    """
    surprise = _surprise_to_end(model, part)
    usual: list[int | None] = []
    for step in part.steps:
        ahead = {part.steps[number].state: surprise.get(number) for number in step.successors}
        ranked = [
            (
                ahead.get(target) is None,
                target == step.state,
                (ahead.get(target) or 0) - math.log(chance),
                target,
            )
            for target, chance in _outcomes(model, step.state, step.action)
        ]
        usual.append(min(ranked)[-1] if ranked else None)
    return usual


def _surprise_to_end(model: RobotModel, part: Part) -> dict[int, float]:
    """Dijkstra, backwards from the ends, on -log of the probabilities."""
    earlier = defaultdict(list)
    for number, step in enumerate(part.steps):
        chances = dict(_outcomes(model, step.state, step.action))
        for successor in step.successors:
            if chance := chances.get(part.steps[successor].state):
                earlier[successor].append((number, -math.log(chance)))
    queue = [(0.0, number) for number, step in enumerate(part.steps) if step.is_end]
    found: dict[int, float] = {}
    while queue:
        surprise, number = heapq.heappop(queue)
        if number not in found:
            found[number] = surprise
            for before, more in earlier[number]:
                heapq.heappush(queue, (surprise + more, before))
    return found


def _outcomes(model: RobotModel, state: int, action: int | None) -> tuple[tuple[int, float], ...]:
    return ((state, 1.0),) if action is None else model.actions[state][action].outcomes
