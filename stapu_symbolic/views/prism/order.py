"""The order in which a model declares its tasks' variables."""

from ...budget import Budget
from ...model.mission import Task
from ...semantics.rules import Rules
from ...team.team import Team


def ordered_tasks(rules: Rules) -> list[tuple[int, Task]]:
    """The tasks with their numbers from 1, in the order that the engines give their variables.

    PRISM and Storm order a diagram's variables as they are declared, so the spec's order would
    handicap their symbolic engines. No value depends on it.
    """
    order = Team(rules, rules.start, Budget()).task_order
    return [(task + 1, rules.mission.tasks[task]) for task in order]
