"""Which task states are at least as good as others, given the labels that one robot can meet."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from ..budget import Budget
from ..markov.components import strong_components
from ..semantics.progress import DONE, Effect, Table, TaskBits, make_effect

Pair = tuple[int, int]  # two codes: the one that is to dominate, and the other


class Dominance:
    """Code q *dominates* code p if every continuation that completes the task from p does from q.

    That is language inclusion, over the words made of `effects`. So these must be all the effects
    that the robot can meet, and the answers hold for that robot alone. No other robot is affected,
    since a switch passes on nothing but the done tasks. With `compare` off, a code is dominated
    only by itself and by DONE.
    """

    def __init__(
        self,
        bits: TaskBits,
        effects: Iterable[Effect],
        budget: Budget | None = None,
        compare: bool = True,
    ) -> None:
        self._bits = bits
        by_task = defaultdict(set)
        for effect in set(effects):
            for task, table in effect.tables:
                by_task[task].add(table)
        alphabets = {task: frozenset(tables) for task, tables in by_task.items()}
        orders = {tables: _CodeOrder(tables, budget, compare) for tables in {*alphabets.values()}}
        self._orders = {task: orders[tables] for task, tables in alphabets.items()}

    def is_harmless(self, effect: Effect) -> bool:
        """Whether the effect leaves no task worse off, whatever its state."""
        return all(
            self._orders[task].dominates(after, code)
            for task, table in effect.tables
            for code, after in enumerate(table)
        )

    def saturate(self, effects: Iterable[Effect]) -> Effect:
        """The effect of meeting these harmless effects again and again, until nothing improves.

        Each code either stays, or goes to one that is strictly better and stays there.
        """
        finishes, by_task = 0, defaultdict(set)
        for effect in set(effects):
            finishes |= effect.finishes
            for task, table in effect.tables:
                by_task[task].add(table)
        best = {task: self._orders[task].climbed(sorted(by_task[task])) for task in sorted(by_task)}
        moving = {task: table for task, table in best.items() if table != tuple(range(len(table)))}
        return make_effect(moving, finishes)

    def is_as_good(self, progress: int, other: int) -> bool:
        """Whether the same tasks are done in both, and each code dominates that of the `other`."""
        if progress == other or (progress ^ other) & self._bits.all_done:
            return progress == other
        code = self._bits.code
        return all(
            order.dominates(code(progress, task), code(other, task))
            for task, order in self._orders.items()
        )

    def is_milestone(self, before: int, after: int) -> bool:
        """Whether a task gets done between the two, or changes in a way that cannot be undone.

        Time that runs out, as under a step bound, is no milestone. A route has finitely many.
        """
        if (before ^ after) & self._bits.all_done:
            return True
        code = self._bits.code
        return before != after and any(
            cycle.get(code(before, task)) != cycle.get(code(after, task))
            for task, cycle in self._cycles.items()
        )

    @cached_property
    def _cycles(self) -> dict[int, dict[int, int]]:
        """The strong components of each task's codes, unless time alone changes it for good."""
        cycles = {task: order.cycles for task, order in self._orders.items()}
        for task, idle in self._bits.effect(frozenset()).tables:
            cycle = cycles.get(task, {})
            if any(cycle.get(code) != cycle.get(after) for code, after in enumerate(idle)):
                del cycles[task]
        return cycles


class _CodeOrder:
    """Dominance for the tasks that have these tables. Each pair is compared on first use.

    Transitivity answers most pairs. Under a bound of k steps, that spares a search of k² pairs.
    """

    def __init__(self, tables: frozenset[Table], budget: Budget | None, compare: bool) -> None:
        self._tables, self._budget, self._compare = sorted(tables), budget, compare
        # What is known so far: for each code, a set of codes as a mask.
        codes = range(len(self._tables[0]))
        self._above = [1 << code for code in codes]  # those that dominate it
        self._below = [1 << code for code in codes]  # those that it dominates
        self._not_above = [0 for _ in codes]

    @cached_property
    def cycles(self) -> dict[int, int]:
        return strong_components(dict(enumerate(zip(*self._tables, strict=True))))

    def dominates(self, upper: int, lower: int) -> bool:
        known = self._recall(upper, lower)
        return self._search((upper, lower)) if known is None else known

    def climbed(self, tables: list[Table]) -> Table:
        """For each code, where it ends if these harmless tables are applied while they gain."""
        return tuple(self._climb(code, tables) for code in range(len(tables[0])))

    def _climb(self, code: int, tables: list[Table]) -> int:
        while code != DONE:
            gains = (table[code] for table in tables if not self.dominates(code, table[code]))
            if (better := next(gains, None)) is None:
                break
            code = better
        return code

    def _recall(self, upper: int, lower: int) -> bool | None:
        """The answer, if it needs no search."""
        if upper in (lower, DONE):
            return True
        if lower == DONE or not self._compare:
            return False
        if self._below[upper] & self._above[lower]:  # some code lies between them
            return self._record((upper, lower), True)
        if self._above[upper] & self._not_above[lower]:  # even a better code does not dominate
            return self._record((upper, lower), False)
        return None

    def _record(self, pair: Pair, dominates: bool) -> bool:
        upper, lower = pair
        if dominates:
            self._above[lower] |= 1 << upper
            self._below[upper] |= 1 << lower
        else:
            self._not_above[lower] |= 1 << upper
        return dominates

    def _search(self, start: Pair) -> bool:
        """True if no word completes the task from the lower code and not from the upper."""
        came_from: dict[Pair, Pair | None] = {start: None}
        stack = [start]
        while stack:
            if self._budget:
                self._budget.check()
            pair = stack.pop()
            for table in self._tables:
                after = table[pair[0]], table[pair[1]]
                if after in came_from or (known := self._recall(*after)):
                    continue
                if known is False:
                    refuted: Pair | None = pair
                    while refuted:
                        self._record(refuted, False)
                        refuted = came_from[refuted]
                    return False
                came_from[after] = pair
                stack.append(after)
        for pair in came_from:
            self._record(pair, True)
        return True
