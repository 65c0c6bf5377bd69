"""The task DFAs as BDDs over the bits of a robot's progress. Both symbolic engines work from this.

A DFA step and a switch are substitutions: the value before the step is the value after it, with
each bit replaced by its next value. Values never depend on the code of a task that is done.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..diagrams.bdd import Bdd, BddManager
from ..semantics.progress import DONE, Effect, TaskBits, members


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

    def goal(self, given: int = 0) -> Bdd:
        """All tasks are done. Those in `given` are taken as done: their bits are not read."""
        open_tasks = members(self.bits.all_done & ~given)
        return self.manager.cube({self.names[task]: True for task in open_tasks})

    def point(self, progress: int) -> Bdd:
        return self.manager.cube(self._values(range(self.bits.size), progress))

    def step(self, effect: Effect) -> Update:
        if effect not in self._steps:
            update = Update({self.names[task]: True for task in members(effect.finishes)}, {})
            for task, table in effect.tables:
                self._add_table(update, task, table)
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

    def _add_table(self, update: Update, task: int, table: Sequence[int]) -> None:
        manager, code_bits = self.manager, self.bits.code_bits(task)
        done = manager.var(self.names[task])
        code_functions = [manager.false] * len(code_bits)
        for code in range(1 << len(code_bits)):
            after = table[code if code < len(table) else 0]  # unused codes behave like 0
            if after == DONE:
                done |= self.has_code(task, code)
            else:
                for k in members(after):
                    code_functions[k] |= self.has_code(task, code)
        for bit, function in zip([task, *code_bits], [done, *code_functions], strict=True):
            if function != manager.var(self.names[bit]):
                update.functions[self.names[bit]] = function
