"""The run to draw: where the robots go from the start if none fails."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import cast

from ...policy.allocation import task_shares
from ...policy.plan import WAITING
from ...policy.policy import Policy
from ...semantics.rules import JointState
from ..likeliest_way import usual_outcomes

HORIZON = 20_000  # steps; the routes are cut off there


@dataclass
class Journey:
    """One robot's share of the run. The lists have an entry for the start and for each step."""

    tasks: int  # as a mask
    states: list[int]  # empty if it had failed before
    clock: list[float] = field(default_factory=lambda: [0.0])  # its costs, and time spent waiting
    ahead: int = 0  # those of its tasks that are open and fall to it in this run
    waits: int = 0  # the steps before it learns its part
    moves: int = 0
    survival: float = 1.0  # the chance that none of those moves fails


def forecast(policy: Policy) -> tuple[list[Journey], set[int]]:
    """The run in which every action has its `usual_outcomes`, and the plans that it follows."""
    robots, run = policy.mission.robots, policy.start()
    journeys = [
        Journey(share, [local.state] if local else [])
        for share, local in zip(task_shares(policy), policy.origin.robots, strict=True)
    ]
    usual: dict[tuple[int, int], list[int | None]] = {}
    seen: set[Hashable] = set()
    followed = set()
    while run.status == "running" and run.key not in seen and len(seen) < HORIZON:
        seen.add(run.key)
        state, plan, cursors = cast(tuple[JointState, int, tuple[int, ...]], run.key)
        followed.add(plan)
        observed = dict[str, str | None]()
        for number, part in enumerate(policy.plans[plan].parts):
            robot, journey, cursor = robots[number], journeys[number], cursors[number]
            if part is None or state.robots[number] is None:
                continue
            if policy.team_probability is None:  # the joint optimum's plans may be one step long
                journey.tasks |= part.owed(cursor)
            if len(seen) == 1 or journey.waits or policy.team_probability is None:
                journey.ahead |= part.owed(cursor) & ~state.done
            step, time = part.step(cursor), journey.clock[-1]
            target: int | None = journey.states[-1]
            if cursor == WAITING:
                journey.waits = len(journey.clock)
                time = max(earlier.clock[-1] for earlier in journeys[: number + 1])
            elif step and step.action is not None:
                if (plan, number) not in usual:
                    usual[plan, number] = usual_outcomes(robot.model, part)
                target, action = usual[plan, number][cursor], robot.model.actions[step.state]
                observed[robot.name] = None if target is None else robot.model.states[target]
                time += action[step.action].cost
                journey.moves += 1
                journey.survival *= 1 - action[step.action].fail
            if target is not None:
                journey.states.append(target)
                journey.clock.append(time)
        run.observe(observed)
    return journeys, followed
