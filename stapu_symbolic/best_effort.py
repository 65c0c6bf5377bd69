"""Leaves out the tasks that have no chance, so that the others can be planned."""

from dataclasses import replace

from .model.mission import Mission
from .semantics.progress import members
from .team.team import Team


def hopeless_tasks(team: Team) -> tuple[str, ...]:
    """The names of those that no robot can do from the team's origin.

    There are none to leave out if a robot cannot come to rest, as that rules out every plan.
    """
    if team.obstacles.stranded_robots(team.origin):
        return ()
    tasks = team.mission.tasks
    return tuple(tasks[task].name for task in members(team.obstacles.hopeless_tasks(team.origin)))


def without(mission: Mission, names: tuple[str, ...]) -> Mission:
    return replace(mission, tasks=tuple(task for task in mission.tasks if task.name not in names))
