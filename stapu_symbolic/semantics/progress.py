"""The states of all task DFAs, packed into one integer: a robot's *progress*.

Bit t says that task t is done. Above those bits, each task has a field for its *code*: the number
of its DFA state, counted without the final one. The code of a task that is done is 0. A visit has
two states and so no field. These bits are also the variables of the decision diagrams.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..logic.dfa import Dfa

DONE = -1  # in place of a code

Table = tuple[int, ...]  # for each code of one task, the next code or DONE


class Effect(NamedTuple):
    """What reading labels does to the tasks. Tasks that it cannot change are left out."""

    finishes: int  # the tasks that it completes from every state
    tables: tuple[tuple[int, Table], ...]  # the other tasks

    def code_after(self, task: int, code: int) -> int:
        if code == DONE or self.finishes >> task & 1:
            return DONE
        return next((table[code] for other, table in self.tables if other == task), code)


class TaskBits:
    """The layout of a progress for these DFAs, and what labels do to it."""

    def __init__(self, dfas: Sequence[Dfa]) -> None:
        self.dfas = tuple(dfas)
        self.all_done = (1 << len(dfas)) - 1
        self.initial = sum(1 << task for task, dfa in enumerate(dfas) if dfa.final == 0)
        self.codes = [dfa.size - (dfa.final is not None) for dfa in dfas]  # how many, by task
        self.fields: dict[int, tuple[int, int]] = {}  # task: (lowest bit, mask at bit 0)
        self.size = len(dfas)
        for task, codes in enumerate(self.codes):
            if width := max(codes - 1, 0).bit_length():
                self.fields[task] = self.size, (1 << width) - 1
                self.size += width
        self.coded = sum(1 << task for task in self.fields)  # the tasks that have a field
        self._readers = defaultdict(list)
        for task, dfa in enumerate(dfas):
            for atom in dfa.atoms:
                self._readers[atom].append(task)
        self._atoms = frozenset(self._readers)
        self._tables: dict[tuple[int, tuple[bool, ...]], Table | None] = {}
        self._effects: dict[tuple[frozenset[str], int], Effect] = {}
        # The tasks that change even where none of their atoms holds, such as those with `X`.
        self._restless = {task for task in range(len(dfas)) if self._table(task, frozenset())}

    def code_bits(self, task: int) -> range:
        offset, mask = self.fields.get(task, (0, 0))
        return range(offset, offset + mask.bit_length())

    def code(self, progress: int, task: int) -> int:
        if progress >> task & 1:
            return DONE
        offset, mask = self.fields.get(task, (0, 0))
        return progress >> offset & mask

    def code_of_state(self, task: int, state: int) -> int:
        final = self.dfas[task].final
        return DONE if state == final else state - (final is not None and state > final)

    def state_of_code(self, task: int, code: int) -> int:
        final = self.dfas[task].final
        if final is None:
            return code
        return final if code == DONE else code + (code >= final)

    def with_done(self, progress: int, done: int) -> int:
        """Marks more tasks as done, which clears their codes."""
        if progress > self.all_done:
            for task in members(done & self.coded & ~progress):
                offset, mask = self.fields[task]
                progress &= ~(mask << offset)
        return progress | done

    def effect(self, labels: frozenset[str], barred: int = 0) -> Effect:
        """Of reading the labels, on the tasks that are not in the mask `barred`."""
        labels &= self._atoms
        if (labels, barred) not in self._effects:
            tasks = self._restless.union(*(self._readers[label] for label in labels))
            tables = {t: self._table(t, labels) for t in sorted(tasks) if not barred >> t & 1}
            moving = {task: table for task, table in tables.items() if table}
            self._effects[labels, barred] = make_effect(moving)
        return self._effects[labels, barred]

    def apply(self, effect: Effect, progress: int) -> int:
        """The progress after the effect."""
        done = effect.finishes
        for task, table in effect.tables:
            code = self.code(progress, task)
            if code == DONE:
                continue
            if table[code] == DONE:
                done |= 1 << task
            else:
                progress += (table[code] - code) << self.fields[task][0]
        return self.with_done(progress, done) if done else progress

    def _table(self, task: int, labels: frozenset[str]) -> Table | None:
        """None if the labels change nothing. Tasks of one shape share their transitions."""
        dfa = self.dfas[task]
        key = id(dfa.transitions), tuple([atom in labels for atom in dfa.atoms])
        if key not in self._tables:
            codes = range(self.codes[task])
            states = (dfa.step(self.state_of_code(task, code), labels) for code in codes)
            table = tuple(self.code_of_state(task, state) for state in states)
            self._tables[key] = None if table == tuple(codes) else table
        return self._tables[key]


def make_effect(tables: dict[int, Table], finishes: int = 0) -> Effect:
    """Moves the tasks whose tables complete them from every code into `finishes`."""
    for task, table in tables.items():
        if table[0] == DONE and set(table) == {DONE}:
            finishes |= 1 << task
    return Effect(finishes, tuple(item for item in tables.items() if not finishes >> item[0] & 1))


def members(mask: int) -> Iterator[int]:
    """The numbers of the bits that are set, in increasing order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
