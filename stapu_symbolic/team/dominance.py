"""Which task states are at least as good as others, given the labels that one robot can meet."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from ..markov.components import strong_components
from ..semantics.progress import DONE, Effect, Table, TaskBits, make_effect

_MOST_CODES = 64  # comparing all pairs of states of a larger DFA costs more than it saves


class Dominance:
    """Code q dominates code p if every continuation that completes the task from p does from q."""

    def __init__(self, bits: TaskBits, effects: Iterable[Effect]) -> None:
        self._bits = bits
        tables = defaultdict(set)
        for effect in set(effects):
            for task, table in effect.tables:
                tables[task].add(table)
        self._tables = {task: frozenset(own) for task, own in tables.items()}
        self._cycles = {task: _cycles(own) for task, own in self._tables.items()}

    def is_harmless(self, effect: Effect) -> bool:
        """Whether the effect leaves no task worse off, whatever its state."""
        return all(
            self._dominates(task, after, code)
            for task, table in effect.tables
            for code, after in enumerate(table)
        )

    def saturate(self, effects: Iterable[Effect]) -> Effect:
        """The effect of meeting these harmless effects again and again, until nothing improves."""
        finishes, tables = 0, defaultdict(list)
        for effect in set(effects):
            finishes |= effect.finishes
            for task, table in effect.tables:
                tables[task].append(table)
        best = {
            task: tuple(self._climb(task, code, sorted(own)) for code in range(len(own[0])))
            for task, own in sorted(tables.items())
        }
        moving = {task: table for task, table in best.items() if table != tuple(range(len(table)))}
        return make_effect(moving, finishes)

    def is_irreversible(self, before: int, after: int) -> bool:
        """Whether a step from one progress to the other can never be undone."""
        if (before ^ after) & self._bits.all_done:
            return True
        code = self._bits.code
        return before != after and any(
            cycle.get(code(before, task)) != cycle.get(code(after, task))
            for task, cycle in self._cycles.items()
        )

    def _climb(self, task: int, code: int, tables: list[Table]) -> int:
        while code != DONE:
            better = [
                table[code] for table in tables if not self._dominates(task, code, table[code])
            ]
            if not better:
                break
            code = better[0]
        return code

    def _dominates(self, task: int, upper: int, lower: int) -> bool:
        if upper in (lower, DONE):
            return True
        small = self._bits.codes[task] <= _MOST_CODES
        return small and (lower, upper) in _inclusions(self._tables[task])


@lru_cache(maxsize=256)
def _inclusions(tables: frozenset[Table]) -> frozenset[tuple[int, int]]:
    """The greatest set of pairs (p, q) of open codes that every table keeps in order."""
    codes = range(len(next(iter(tables))))
    pairs = {(lower, upper) for lower in codes for upper in codes}
    while broken := {
        (lower, upper)
        for lower, upper in pairs
        if any(t[upper] != DONE and (t[lower], t[upper]) not in pairs for t in tables)
    }:
        pairs -= broken
    return frozenset(pairs)


@lru_cache(maxsize=256)
def _cycles(tables: frozenset[Table]) -> dict[int, int]:
    return strong_components(dict(enumerate(zip(*tables, strict=True))))
