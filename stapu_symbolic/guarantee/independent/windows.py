"""Splits failure steps into cases, in each of which it is certain who has done what.

A robot may do another's task in passing. Whether the other's failure breaks the plan then depends
on when the first one failed. A *window* is a range of failure steps between two such tasks.
"""

from collections.abc import Sequence

from .timetable import Timetable


def completions(table: Timetable, tables: Sequence[Timetable]) -> list[tuple[int, int]]:
    """The steps in which the robot completes tasks that a run may go on without, with those tasks.

    That is so where the robot may have failed owing nothing, and no robot that cannot has done
    them yet.
    """
    found = []
    for step in range(table.spare_from, len(table.done)):
        if table.done[step] != table.done[step - 1]:
            tasks = table.done[step] & ~table.done[step - 1]
            for other in tables:
                tasks &= ~other.done[min(step - 1, other.spare_from - 1)]
            if tasks:
                found.append((step, tasks))
    return found


def windows(first: int, cuts: Sequence[int], last: int) -> list[range]:
    """The steps from `first` to `last`, cut after each of the `cuts`."""
    edges = [first, *(cut + 1 for cut in cuts if first <= cut < last), last + 1]
    return list(map(range, edges, edges[1:])) if first <= last else []


def done_by_others(
    table: Timetable, step: int, tables: Sequence[Timetable], failure_steps: Sequence[int]
) -> int:
    """The tasks that the other robots have done after the step, given their failure steps."""
    done = 0
    for other, failure_step in zip(tables, failure_steps, strict=True):
        if other is not table:
            done |= other.done[min(step, failure_step - 1)]
    return done
