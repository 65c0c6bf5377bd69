"""One plan: what each robot does from a joint state on, until success or a reallocation state.

A robot's place in its part is a *cursor*: the number of a step, WAITING or ASTRAY.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from ..semantics.rules import JointState

WAITING = -1  # the robot's part depends on an outcome that is still open
ASTRAY = -2  # the robot met an outcome for which its part has no step


class Step(NamedTuple):
    """A node of one robot's part: where the robot is, and what it does there."""

    state: int
    action: int | None = None  # its number among the state's actions; None: wait
    successors: tuple[int, ...] = ()  # steps in distinct states; the outcome selects one
    done: int = 0  # at an end: the tasks that the robot has contributed

    @property
    def is_end(self) -> bool:
        """The switch: from here on the robot waits."""
        return self.action is None and not self.successors


@dataclass(frozen=True)
class Part:
    """One robot's share of a plan: a graph of steps, which is a route if nothing branches.

    The robot begins at step 0, unless its part depends on which tasks the robots before it leave.
    Then `entries` gives the first step for each set of tasks that they may have done.
    """

    steps: tuple[Step, ...]
    entries: Mapping[int, int] = field(default_factory=dict)

    def step(self, cursor: int) -> Step | None:
        """None if the robot has nothing to do but wait."""
        return None if cursor < 0 or self.steps[cursor].is_end else self.steps[cursor]

    def follow(self, cursor: int, target: int) -> int:
        """The cursor after the robot has arrived in the state `target`."""
        step = self.step(cursor)
        if step is None:
            return cursor
        return next((n for n in step.successors if self.steps[n].state == target), ASTRAY)

    def owed(self, cursor: int) -> int:
        """The tasks that the plan may count on this robot for."""
        return reduce(or_, self.contributions[cursor], 0) if cursor >= 0 else 0

    def entry(self, possible: frozenset[int]) -> int:
        """The first step, if it is the same for all `possible` sets of done tasks, else WAITING."""
        first = {self.entries.get(done, WAITING) for done in possible}
        return first.pop() if len(first) == 1 else WAITING

    def hand_over(self, possible: frozenset[int], cursor: int) -> frozenset[int]:
        """The sets of done tasks that the next robot may find, given those that this one may."""
        handed: set[int] = set()
        for done in possible:
            step = self.entries.get(done, ASTRAY) if cursor == WAITING else cursor
            if step >= 0:
                handed.update(done | tasks for tasks in self.contributions[step])
        return frozenset(handed)

    @cached_property
    def is_route(self) -> bool:
        """Whether each step leads to the next one in `steps`, and the last is the end."""
        steps = enumerate(self.steps[:-1], 1)
        return self.steps[-1].is_end and all(step.successors == (n,) for n, step in steps)

    @cached_property
    def contributions(self) -> list[frozenset[int]]:
        """For each step, the values of `done` at the ends that can follow it."""
        if self.is_route:
            return [frozenset({self.steps[-1].done})] * len(self.steps)
        found = [frozenset({step.done} if step.is_end else ()) for step in self.steps]
        predecessors: list[list[int]] = [[] for _ in self.steps]
        for number, step in enumerate(self.steps):
            for successor in step.successors:
                predecessors[successor].append(number)
        changed = [number for number, step in enumerate(self.steps) if step.is_end]
        while changed:
            number = changed.pop()
            for earlier in predecessors[number]:
                if not found[number] <= found[earlier]:
                    found[earlier] |= found[number]
                    changed.append(earlier)
        return found


@dataclass(frozen=True)
class Plan:
    """A policy of the team MDP from `start`, split into one part for each robot."""

    start: JointState
    parts: tuple[Part | None, ...]  # None for a robot that had failed before

    @property
    def has_unique_switches(self) -> bool:
        """Whether the tasks that each robot leaves to the next are certain."""
        parts = [part for part in self.parts if part]
        return not any(part.entries or len(part.contributions[0]) > 1 for part in parts)

    @cached_property
    def has_loops(self) -> bool:
        """False only if every part surely ends within as many steps as it has."""
        steps = (pair for part in self.parts if part for pair in enumerate(part.steps))
        return any(after <= number for number, step in steps for after in step.successors)

    def first_cursors(self) -> tuple[int, ...]:
        return self._release([WAITING if part and part.entries else 0 for part in self.parts])

    def advance(self, cursors: Sequence[int], state: JointState) -> tuple[int, ...] | None:
        """The cursors after a step that led to `state`; None if the plan can go no further.

        That is so when a robot has gone astray, or has failed with a task still owed, or when no
        robot has a step left. A robot that fails keeps its cursor.
        """
        moved = list(cursors)
        for robot, (part, local) in enumerate(zip(self.parts, state.robots, strict=True)):
            if part and local:
                moved[robot] = part.follow(cursors[robot], local.state)
            if part and not local and part.owed(cursors[robot]) & ~state.done:
                return None
        if ASTRAY in moved:
            return None
        released = self._release(moved)
        return released if any(self.steps(released, state)) else None

    def steps(self, cursors: Sequence[int], state: JointState) -> list[Step | None]:
        """The step that each robot takes next; None if it has failed, has finished or must wait."""
        robots = zip(self.parts, cursors, state.robots, strict=True)
        return [part.step(cursor) if part and local else None for part, cursor, local in robots]

    def _release(self, cursors: list[int]) -> tuple[int, ...]:
        """Lets the waiting robots begin whose part has become known."""
        possible = frozenset({self.start.done})
        for robot, part in enumerate(self.parts):
            if part and WAITING in cursors[robot:]:
                if cursors[robot] == WAITING:
                    cursors[robot] = part.entry(possible)
                possible = part.hand_over(possible, cursors[robot])
        return tuple(cursors)
