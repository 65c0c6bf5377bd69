"""The marks of the tasks on the map, each with the robots that the first plan sends there."""

from collections import Counter
from typing import NamedTuple

from .canvas import Canvas
from .task_places import ROLES, Role

_FEW_PLACES = 4  # a task with more places to choose from is named only where it is done


class TaskMark(NamedTuple):
    spot: int
    at: complex
    role: Role
    tasks: list[int]
    robots: list[int]  # that have one of the tasks, and pass the place
    named: bool  # whether it deserves a tag


def task_marks(
    canvas: Canvas, routes: list[list[int]], shares: list[int], stops: set[int]
) -> list[TaskMark]:
    """`routes` and `stops` hold spots. `templates/map.js` finds the robots in the same way."""
    passed = [set(route) for route in routes]
    choices = Counter(
        (task, role)
        for spot in canvas.spots
        for role, tasks in spot.tasks.items()
        for task in tasks
    )
    marks = []
    for number, spot in enumerate(canvas.spots):
        roles = [role for role in ROLES if role in spot.tasks]
        for row, role in enumerate(roles):
            tasks = spot.tasks[role]
            robots = [
                robot
                for robot, share in enumerate(shares)
                if number in passed[robot] and any(share >> task & 1 for task in tasks)
            ]
            at = spot.at + 1j * (2 * row - len(roles) + 1) * 0.85 * canvas.sizes.mark
            named = number in stops or any(choices[task, role] <= _FEW_PLACES for task in tasks)
            marks.append(TaskMark(number, at, role, tasks, robots, named))
    return marks
