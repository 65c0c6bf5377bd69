"""Who does what in the first plan, on about one screen however large the mission."""

import math
from collections.abc import Iterator

from ..policy.allocation import task_shares
from ..policy.policy import Policy
from ..semantics.progress import members
from .part_text import Line, part_lines
from .words import counted, listed

_MOST_ROBOTS = 20  # with something to do; the others are counted
_FEW_ROBOTS = 6  # up to here, a route may take two lines
_ONE_LINE, _TWO_LINES = 92, 176  # characters
_TASK_NAMES = 60  # characters


def robot_lines(policy: Policy, *, in_full: bool) -> Iterator[Line]:
    """A robot's name is at depth 0, and its route from depth 2 on."""
    robots, shares = policy.mission.robots, task_shares(policy)
    parts = policy.plans[0].parts if policy.plans else [None] * len(robots)
    alive = [robot for robot, local in enumerate(policy.origin.robots) if local]
    idle = [r for r in alive if not shares[r] and not ((part := parts[r]) and part.steps[1:])]
    if in_full or len(idle) == 1:
        idle = []
    shown = [robot for robot in alive if robot not in idle]
    room = math.inf if in_full else _TWO_LINES if len(shown) <= _FEW_ROBOTS else _ONE_LINE
    left_out = [] if in_full else shown[_MOST_ROBOTS:]

    for robot in shown[: len(shown) - len(left_out)]:
        names = [policy.mission.tasks[task].name for task in members(shares[robot])]
        tasks = listed(names, math.inf if in_full else _TASK_NAMES)
        yield 0, f"{robots[robot].name}: {tasks or 'no tasks'}"
        if part := parts[robot]:
            lines = part_lines(policy, robot, part, shares[robot], room)
            yield from ((depth + 2, text) for depth, text in lines)
        elif local := policy.origin.robots[robot]:
            yield 2, f"stays at {robots[robot].model.states[local.state]}"
    if left_out:
        yield 0, f"and {counted(len(left_out), 'more robot')}; --verbose lists all"
    if idle:
        yield 0, f"{listed([robots[r].name for r in idle], _TASK_NAMES)}: no tasks, and no moves"
    if failed := [robot.name for number, robot in enumerate(robots) if number not in alive]:
        yield 0, f"{listed(failed, math.inf if in_full else _TASK_NAMES)}: failed"
