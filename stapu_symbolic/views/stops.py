"""Where on its route a robot works on its tasks."""

from collections.abc import Sequence
from typing import NamedTuple

from ..policy.policy import Policy
from ..semantics.progress import members


class TaskStop(NamedTuple):
    """Tasks are given by their numbers."""

    position: int  # in the route
    advances: list[int]  # and leaves open, as a pick-up does
    completes: list[int]


def task_stops(policy: Policy, robot: int, route: Sequence[int], tasks: int) -> list[TaskStop]:
    """The stops for the mask `tasks`, on a route of states that begins at the policy's origin.

    A step that changes a task only as any step would, by using up a bound, is no stop.
    """
    rules, bits, local = policy.rules, policy.rules.bits, policy.origin.robots[robot]
    if local is None:
        return []
    kind, blank = rules.kinds[robot], bits.effect(frozenset())
    progress = local.codes | policy.origin.done
    stops = []
    for position, state in enumerate(route):
        if position:
            before, progress = progress, bits.apply(rules.effect(kind, state), progress)
        else:  # the start's label has been read, but what it did belongs to this robot
            before = bits.initial if policy.origin == rules.start else progress
        advances = []
        for task, _ in rules.effect(kind, state).tables:
            if tasks >> task & 1 and not progress >> task & 1:
                old, new = bits.code(before, task), bits.code(progress, task)
                idle = next((table[old] for other, table in blank.tables if other == task), old)
                if new not in (old, idle):
                    advances.append(task)
        completes = list(members(tasks & progress & ~before))
        if advances or completes:
            stops.append(TaskStop(position, advances, completes))
    return stops
