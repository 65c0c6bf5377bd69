"""Finds the guards that may hold in a state, without trying them all.

A generated model has a command for each edge, so trying every guard in every state would take time
quadratic in the file.
"""

from collections.abc import Sequence
from typing import Generic, Protocol, TypeVar

from .terms import AMONG, State, Term

Pattern = dict[int, object]  # the values that some variables must have, by slot


class Guarded(Protocol):
    """A command, a reward, a label or an atom."""

    @property
    def guard(self) -> Term: ...


Item = TypeVar("Item", bound=Guarded)


class GuardIndex(Generic[Item]):
    """Finds the items that may apply in a state, by hashing on the equalities in their guards."""

    def __init__(self, items: Sequence[Item]) -> None:
        self._items = items
        self._tables: dict[tuple[int, ...], dict[tuple[object, ...], list[int]]] = {}
        for number, item in enumerate(items):
            for pattern in _patterns(item.guard):
                slots = tuple(sorted(pattern))
                table = self._tables.setdefault(slots, {})
                table.setdefault(tuple(pattern[slot] for slot in slots), []).append(number)

    def candidates(self, state: State) -> list[Item]:
        """Items, in their order, among which are all whose guards hold."""
        found: set[int] = set()
        for slots, table in self._tables.items():
            found.update(table.get(tuple([state[slot] for slot in slots]), ()))
        return [self._items[number] for number in sorted(found)]


def is_indexable(guard: Term) -> bool:
    return all(_patterns(guard))


def _patterns(guard: Term) -> list[Pattern]:
    """Every state that satisfies the guard matches one of these."""
    if guard.op == AMONG:
        slot, values = guard.value
        return [{slot: value} for value in values]
    if guard.op == "|":
        return [pattern for operand in guard.operands for pattern in _patterns(operand)]
    patterns: list[Pattern] = [{}]
    if guard.op == "&":
        for more in map(_patterns, guard.operands):
            if len(patterns) == 1 or len(more) == 1:  # a full product could be huge
                patterns = [old | new for old in patterns for new in more]
    return patterns
