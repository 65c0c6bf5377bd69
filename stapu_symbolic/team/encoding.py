"""The task DFAs as BDDs over the bits of a robot's progress. Both symbolic engines work from this.

A DFA step and a switch are substitutions: the value before the step is the value after it, with
each bit replaced by its next value. Values never depend on the code of a task that is done.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..diagrams.bdd import Bdd, BddManager
from ..semantics.progress import DONE, Effect, Table, TaskBits, members


class Update(NamedTuple):
    """Next values of variables; the others stay. No function reads a variable in `constants`."""

    constants: dict[str, bool]
    functions: dict[str, Bdd]


def task_variables(bits: TaskBits, task_order: Sequence[int]) -> dict[str, int]:
    """The variables from the root down, each with its bit in a progress."""
    variables = {}
    for task in task_order:
        variables[f"done{task}"] = task
        variables |= {f"code{task}_{k}": bit for k, bit in enumerate(bits.code_bits(task))}
    return variables


class Encoding:
    """`manager` must hold the variables; it may hold others too."""

    def __init__(self, bits: TaskBits, variables: dict[str, int], manager: BddManager) -> None:
        self.bits = bits
        self.variables = variables
        self.manager = manager
        self.names = sorted(variables, key=variables.__getitem__)  # by bit
        self._steps: dict[Effect, Update] = {}
        self._tables: dict[tuple[int, Table], dict[str, Bdd]] = {}

    def goal(self, given: int = 0) -> Bdd:
        """All tasks are done. Those in `given` are taken as done: their bits are not read."""
        open_tasks = members(self.bits.all_done & ~given)
        return self.manager.cube({self.names[task]: True for task in open_tasks})

    def point(self, progress: int) -> Bdd:
        return self.manager.cube(self._values(range(self.bits.size), progress))

    def step(self, effect: Effect) -> Update:
        """What the effect does to the variables."""
        if effect not in self._steps:
            update = Update({self.names[task]: True for task in members(effect.finishes)}, {})
            for task, table in effect.tables:
                update.functions.update(self._next_values(task, table))
            self._steps[effect] = update
        return self._steps[effect]

    def switch(self, codes: int) -> Update:
        """Done tasks stay done, and the others take the next robot's codes."""
        return Update(self._values(range(len(self.bits.dfas), self.bits.size), codes), {})

    def before(self, update: Update, after: Bdd) -> Bdd:
        """The progress values that the update takes into the set `after`."""
        manager = self.manager
        return manager.substitute(manager.restrict(after, update.constants), update.functions)

    def has_code(self, task: int, code: int) -> Bdd:
        code_bits = self.bits.code_bits(task)
        return self.manager.cube(self._values(code_bits, code << code_bits.start))

    def _values(self, bits: range, progress: int) -> dict[str, bool]:
        return {self.names[bit]: bool(progress >> bit & 1) for bit in bits}

    def _next_values(self, task: int, table: Table) -> dict[str, Bdd]:
        """The task's variables that the table changes."""
        if (task, table) not in self._tables:
            code_bits = self.bits.code_bits(task)
            names = [self.names[bit] for bit in code_bits]
            unused = (1 << len(code_bits)) - len(table)  # these codes behave like 0
            table_in_full = (*table, *[table[0]] * unused)
            ends = self._function(names, [after == DONE for after in table_in_full])
            functions = {self.names[task]: self.manager.var(self.names[task]) | ends}
            for k, name in enumerate(names):
                truth = [after != DONE and bool(after >> k & 1) for after in table_in_full]
                functions[name] = self._function(names, truth)
            changed = {name: f for name, f in functions.items() if f != self.manager.var(name)}
            self._tables[task, table] = changed
        return self._tables[task, table]

    def _function(self, names: list[str], truth: list[bool]) -> Bdd:
        """From its truth table, by Shannon expansion. The first name is the lowest bit of a row."""
        if all(truth) or not any(truth):
            return self.manager.true if truth[0] else self.manager.false
        low, high = self._function(names[1:], truth[0::2]), self._function(names[1:], truth[1::2])
        return self.manager.ite(self.manager.var(names[0]), high, low)
