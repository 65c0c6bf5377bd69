"""Finds which plans may lead to which states, without listing the plans' exits."""

from array import array
from collections import defaultdict
from collections.abc import MutableSequence
from typing import Generic, NamedTuple, TypeVar

from ..semantics.rules import JointState

Source = TypeVar("Source")  # stands for a plan

_BUCKETS = 65_521  # a prime. A set of done tasks is filed by its remainder, to save memory


class Reach(NamedTuple):
    """What all the exits of one plan have in common."""

    done: int  # at least these tasks are done
    failed: int  # at least these robots have failed
    needs_failure: bool  # and so has another

    @classmethod
    def of(cls, start: JointState, needs_failure: bool) -> "Reach":
        return cls(start.done, _failed(start), needs_failure)

    def allows(self, done: int, failed: int) -> bool:
        if self.failed & ~failed or self.done & ~done:
            return False
        return failed != self.failed or not self.needs_failure


class ExitIndex(Generic[Source]):
    """A filter with no false negatives, by the sets of done tasks and of failed robots.

    A plan whose exits' sets of done tasks are not known is tried against every state.
    """

    def __init__(self) -> None:
        self._sources: list[tuple[Reach, Source]] = []
        self._numbers: dict[int | None, MutableSequence[int]] = defaultdict(lambda: array("I"))
        self._states: dict[int, list[tuple[int, JointState]]] = defaultdict(list)

    def add_state(self, state: JointState) -> None:
        self._states[state.done].append((_failed(state), state))

    def add_source(self, source: Source, reach: Reach, done_sets: set[int] | None) -> None:
        number = len(self._sources)
        self._sources.append((reach, source))
        for bucket in (None,) if done_sets is None else {done % _BUCKETS for done in done_sets}:
            self._numbers[bucket].append(number)

    def sources_for(self, state: JointState) -> list[Source]:
        """The plans that may have this exit."""
        done, failed = state.done, _failed(state)
        numbers = (n for bucket in (done % _BUCKETS, None) for n in self._numbers.get(bucket, ()))
        filed = map(self._sources.__getitem__, numbers)
        return [source for reach, source in filed if reach.allows(done, failed)]

    def states_for(self, reach: Reach, done_sets: set[int] | None) -> list[JointState]:
        """The states that may be exits of a plan."""
        return [
            state
            for done in (self._states if done_sets is None else done_sets)
            for failed, state in self._states.get(done, ())
            if reach.allows(done, failed)
        ]


def _failed(state: JointState) -> int:
    return sum(1 << robot for robot, local in enumerate(state.robots) if local is None)
