"""The routes to draw: where the robots go from the start if none fails."""

from collections.abc import Hashable
from typing import NamedTuple, cast

from ...policy.policy import Policy
from ...semantics.rules import JointState
from ..likeliest_way import usual_outcomes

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
