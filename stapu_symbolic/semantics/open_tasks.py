"""Which tasks may still be open at each step of one robot's branching run.

It is a data-flow analysis of each task alone (Kildall, 1973), so no product is built.
"""

from collections.abc import Iterable, Sequence

from .progress import DONE, Effect, TaskBits, members


class OpenTasks:
    """What may be so, as one integer, so that `|` merges two ways to a step.

    Bit t says that task t may be open. Above those bits, each task with codes has one for each.
    """

    def __init__(self, bits: TaskBits, tasks: int) -> None:
        self._bits, self._tasks = bits, tasks
        self._fields: dict[int, tuple[int, int]] = {}  # task: (lowest bit, mask at bit 0)
        offset = len(bits.dfas)
        for task in members(tasks & bits.coded):
            self._fields[task] = offset, (1 << bits.codes[task]) - 1
            offset += bits.codes[task]

    def flow(
        self, codes: int, successors: Sequence[Iterable[int]], effects: Sequence[Effect]
    ) -> list[int]:
        """For each step, the tasks that may be open there.

        The robot begins at step 0 with these codes. `effects` has that of arriving at each step.
        """
        known = [0] * len(successors)
        known[0] = self._tasks
        for task, (offset, _) in self._fields.items():
            known[0] |= 1 << offset + self._bits.code(codes, task)
        queue = [0]
        for number in queue:  # grows
            for target in successors[number]:
                after = self._after(effects[target], known[number])
                if after & ~known[target]:
                    known[target] |= after
                    queue.append(target)
        return [possible & self._tasks for possible in known]

    def _after(self, effect: Effect, possible: int) -> int:
        for task in members(effect.finishes & possible & self._bits.coded):
            offset, mask = self._fields[task]
            possible &= ~(mask << offset)
        possible &= ~effect.finishes
        for task, table in effect.tables:
            if possible >> task & 1:
                offset, mask = self._fields[task]
                codes = {table[code] for code in members(possible >> offset & mask)} - {DONE}
                possible &= ~(mask << offset) if codes else ~(mask << offset | 1 << task)
                possible |= sum(1 << code for code in codes) << offset
        return possible
