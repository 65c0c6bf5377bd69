"""Finds which plans may lead to which states, without listing the plans' exits."""

from collections import defaultdict
from typing import Generic, TypeVar

from ..semantics.rules import JointState

Source = TypeVar("Source")  # stands for a plan


class ExitIndex(Generic[Source]):
    """A filter with no false negatives, by the sets of done tasks and of failed robots.

    A plan whose exits' sets of done tasks are not known is tried against every state.
    """

    def __init__(self) -> None:
        self._sources: dict[int | None, list[tuple[int, bool, Source]]] = defaultdict(list)
        self._states: dict[int, list[tuple[int, JointState]]] = defaultdict(list)

    def add_state(self, state: JointState) -> None:
        self._states[state.done].append((_failed(state), state))

    def add_source(
        self, source: Source, start: JointState, done_sets: set[int] | None, needs_failure: bool
    ) -> None:
        entry = _failed(start), needs_failure, source
        for done in (None,) if done_sets is None else done_sets:
            self._sources[done].append(entry)

    def sources_for(self, state: JointState) -> list[Source]:
        """The plans that may have this exit."""
        failed = _failed(state)
        return [
            source
            for done in (state.done, None)
            for before, needs_failure, source in self._sources.get(done, ())
            if not before & ~failed and (before != failed or not needs_failure)
        ]

    def states_for(
        self, start: JointState, done_sets: set[int] | None, needs_failure: bool
    ) -> list[JointState]:
        """The states that may be exits of a plan."""
        before = _failed(start)
        if done_sets is None:
            done_sets = {done for done in self._states if not start.done & ~done}
        return [
            state
            for done in done_sets
            for failed, state in self._states.get(done, ())
            if not before & ~failed and (before != failed or not needs_failure)
        ]


def _failed(state: JointState) -> int:
    return sum(1 << robot for robot, local in enumerate(state.robots) if local is None)
