"""A mission's sizes and formulas, and what looks wrong with it."""

from typing import Any

from ..budget import Budget
from ..model.mission import Mission, Task
from ..model.robot import Robot
from ..semantics.progress import members
from ..semantics.rules import Rules
from ..team.team import Team
from .words import counted, large, listed, printable

_NAMES = 40  # characters


def mission_fields(mission: Mission) -> dict[str, Any]:
    return {
        "robots": len(mission.robots),
        "tasks": len(mission.tasks),
        "team_states": mission.team_states,
        "joint_states": mission.joint_states,
        "move_or_fail": mission.is_move_or_fail,
        "formulas": {task.name: str(task.formula) for task in mission.tasks},
        "safety": mission.safety and str(mission.safety),
    }


def mission_text(mission: Mission) -> str:
    rule = mission.safety and f"{mission.safety}   [{counted(mission.safety_dfa.size, 'state')}]"
    lines = [
        f"Robots: {len(mission.robots)}",
        *map(_robot, mission.robots),
        f"Tasks: {len(mission.tasks)}",
        *map(_task, mission.tasks),
        f"Safety rule: {rule or 'none'}",
        f"Team states: {large(mission.team_states)}",
        f"Joint states: {large(mission.joint_states)}",
    ]
    return "\n".join(map(printable, lines))


def mission_warnings(mission: Mission) -> list[str]:
    """A sentence for each robot or task that rules out success, and each task done already."""
    rules = Rules(mission)
    warnings = Team(rules, rules.start, Budget()).obstacles.findings(rules.start)
    for number in members(rules.start.done):
        task = mission.tasks[number]
        cause = "its formula always holds"
        if not rules.bits.initial >> number & 1:
            robot = next(
                robot
                for robot, kind in zip(mission.robots, rules.kinds, strict=True)
                if rules.bits.apply(rules.effect(kind, robot.start), 0) >> number & 1
            )
            cause = f"robot {robot.name!r} starts at {robot.model.states[robot.start]!r}"
        warnings.append(f"task {task.name!r} is already done at the start: {cause}.")
    return warnings


def _robot(robot: Robot) -> str:
    model = robot.model
    kind = "move-or-fail" if model.is_move_or_fail else "general"
    sizes = counted(len(model.states), "state"), counted(sum(map(len, model.actions)), "action")
    way = f"starts at {model.states[robot.start]}"
    if robot.finish is not None:
        ends = [model.states[state] for state in sorted(robot.finish)]
        way += f", ends at {'one of ' * (len(ends) > 1)}{listed(ends, _NAMES)}"
    return f"  {robot.name}: {way}; {kind}, {', '.join(sizes)}"


def _task(task: Task) -> str:
    crew = "" if task.robots is None else f"   only for {listed(sorted(task.robots), _NAMES)}"
    return f"  {task.name}: {task.formula}   [{counted(task.dfa.size, 'state')}]{crew}"
