"""Whether two missions mean the same, however their files order things."""

from collections.abc import Collection

from ..logic.formula import Formula, Op
from .mission import Mission
from .robot import Action, Robot, RobotModel


def difference(first: Mission, second: Mission, dropped: Collection[str] = ()) -> str | None:
    """The first thing in which the missions differ, in words. None if there is none.

    States, actions, tasks and robots are matched by name, and the `dropped` tasks are passed over.
    The robots' order counts only if an action branches, as the team probability then depends on it.
    """
    ours, theirs = ({robot.name: robot for robot in each.robots} for each in (first, second))
    if names := ours.keys() ^ theirs.keys():
        return f"only one of them has the robot {min(names)!r}"
    if list(ours) != list(theirs) and not first.is_move_or_fail:
        return "the robots are in another order"
    for name, robot in ours.items():
        if _ends(robot) != _ends(theirs[name]):
            return f"robot {name!r} has another start or finish"
    pairs = {(robot.model, theirs[name].model): name for name, robot in ours.items()}
    for (model, other), name in pairs.items():
        if (state := _differing_state(model, other)) is not None:
            return f"the moves or labels of robot {name!r} differ at {state!r}"
    tasks, other_tasks = (
        {task.name: (_unordered(task.formula), task.robots) for task in each.tasks}
        for each in (first, second)
    )
    for name in tasks | other_tasks:
        if name not in dropped and tasks.get(name) != other_tasks.get(name):
            return f"they differ in the task {name!r}"
    if _unordered(first.safety) != _unordered(second.safety):
        return "they differ in the safety rule"
    return None


def _ends(robot: Robot) -> tuple[str, set[str]]:
    states = robot.model.states
    return states[robot.start], {states[state] for state in robot.finish or ()}


def _differing_state(first: RobotModel, second: RobotModel) -> str | None:
    if names := first.index.keys() ^ second.index.keys():
        return min(names)
    return next((name for name in first.states if _at(first, name) != _at(second, name)), None)


def _at(model: RobotModel, name: str) -> object:
    state = model.index[name]
    return model.labels[state], {_by_names(model, action) for action in model.actions[state]}


def _by_names(model: RobotModel, action: Action) -> object:
    """Rounded, since the last digits of a sum depend on its order."""
    outcomes = frozenset((model.states[to], f"{chance:.14g}") for to, chance in action.outcomes)
    return action.name, f"{action.cost:.14g}", outcomes, f"{action.fail:.14g}"


def _unordered(formula: Formula | None) -> object:
    if formula is None:
        return None
    operands = map(_unordered, formula.operands)
    commutes = formula.op in (Op.AND, Op.OR, Op.IFF)
    return formula.op, formula.name, formula.steps, (frozenset if commutes else tuple)(operands)
