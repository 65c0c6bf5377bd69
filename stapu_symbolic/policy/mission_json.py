"""The mission inside a policy file."""

from typing import Any

from ..logic.parser import parse_formula
from ..model.mission import Mission, Task
from ..model.robot import Action, Position, Robot, RobotModel
from .json_values import items, number, text, whole

VERSIONS = (1, 2)


def version_for(mission: Mission) -> int:
    """1, unless the mission has something that a reader of version 1 would refuse or overlook."""
    formulas = [task.formula for task in mission.tasks]
    if mission.safety:
        formulas.append(mission.safety)
    is_new = (
        any(robot.finish is not None for robot in mission.robots)
        or any(task.robots is not None for task in mission.tasks)
        or any(formula.has_step_bounds for formula in formulas)
    )
    return 2 if is_new else 1


def encode_mission(mission: Mission) -> dict[str, Any]:
    keys = [(robot.model, robot.model.positions) for robot in mission.robots]
    models = list(dict.fromkeys(keys))
    return {
        "models": [_encode_model(model) for model, _ in models],
        "robots": [
            _encode_robot(robot, models.index(key))
            for robot, key in zip(mission.robots, keys, strict=True)
        ],
        "tasks": [_encode_task(task) for task in mission.tasks],
        "safety": mission.safety and str(mission.safety),
    }


def decode_mission(data: Any) -> Mission:
    models = [_decode_model(model) for model in items(data["models"])]
    robots = tuple(_decode_robot(robot, models) for robot in items(data["robots"]))
    tasks = tuple(map(_decode_task, items(data["tasks"])))
    safety = None if data["safety"] is None else parse_formula(text(data["safety"]))
    return Mission(robots, tasks, safety)


def _encode_robot(robot: Robot, model: int) -> dict[str, Any]:
    data: dict[str, Any] = {"name": robot.name, "model": model, "start": robot.start}
    if robot.finish is not None:
        data["finish"] = sorted(robot.finish)
    return data


def _decode_robot(data: Any, models: list[RobotModel]) -> Robot:
    name, model = text(data["name"]), models[whole(data["model"], len(models))]
    finish = frozenset(map(whole, items(data["finish"]))) if "finish" in data else None
    return Robot(name, model, whole(data["start"]), finish)


def _encode_task(task: Task) -> dict[str, Any]:
    data: dict[str, Any] = {"name": task.name, "formula": str(task.formula)}
    if task.robots is not None:
        data["robots"] = sorted(task.robots)
    return data


def _decode_task(data: Any) -> Task:
    name, formula = text(data["name"]), parse_formula(text(data["formula"]))
    robots = frozenset(map(text, items(data["robots"]))) if "robots" in data else None
    return Task(name, formula, robots)


def _encode_model(model: RobotModel) -> dict[str, Any]:
    return {
        "states": model.states,
        "labels": [sorted(labels) for labels in model.labels],
        "actions": model.actions,
        "positions": model.positions,
    }


def _decode_model(data: Any) -> RobotModel:
    return RobotModel(
        tuple(map(text, items(data["states"]))),
        tuple(frozenset(map(text, items(labels))) for labels in items(data["labels"])),
        tuple(tuple(map(_decode_action, items(actions))) for actions in items(data["actions"])),
        tuple(map(_decode_position, items(data["positions"]))),
    )


def _decode_action(data: Any) -> Action:
    name, cost, outcomes, fail = items(data)
    successors = tuple((whole(state), number(chance)) for state, chance in items(outcomes))
    return Action(text(name), number(cost), successors, number(fail))


def _decode_position(data: Any) -> Position | None:
    if data is None:
        return None
    x, y, floor = items(data)
    return Position(number(x), number(y), text(floor))
