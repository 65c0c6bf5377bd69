"""What the automata allow, given only the labels that one robot can meet."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from .progress import DONE, Effect, Table, make_effect
from .rules import RobotKind, Rules


class EqualCodes:
    """Merges the codes of a task that none of these effects can tell apart. The least stands in."""

    def __init__(self, effects: Iterable[Effect]) -> None:
        tables = defaultdict(set)
        for effect in set(effects):
            for task, table in effect.tables:
                tables[task].add(table)
        self._least = {task: _least_equivalent(tables[task]) for task in sorted(tables)}
        self.merge = Effect(0, tuple(self._least.items()))

    def after(self, effect: Effect) -> Effect:
        """The same effect, from merged codes to merged codes."""
        tables = {
            task: tuple(DONE if code == DONE else self._least[task][code] for code in table)
            for task, table in effect.tables
        }
        moving = {task: table for task, table in tables.items() if table != self._least[task]}
        return make_effect(moving, effect.finishes)


def is_stutter_invariant(rules: Rules, kind: RobotKind, nodes: Collection[tuple[int, int]]) -> bool:
    """Whether reading a label a second time never changes an automaton, as without `X`.

    `nodes` are the pairs of a state and a safety state that the robot can reach.
    """
    labels = kind.model.labels
    effects = {rules.effect(kind, state) for state, _ in nodes}
    codes = EqualCodes(effects)
    return all(
        rules.safety_step(safety, labels[state]) == safety for state, safety in nodes
    ) and all(
        code == DONE or table[code] == code
        for effect in effects
        for _, table in codes.after(effect).tables
        for code in table
    )


def _least_equivalent(tables: Collection[Table]) -> Table:
    """Moore's partition refinement."""
    steps = list(zip(*tables, strict=True))
    least = (0,) * len(steps)
    while True:
        first: dict[tuple[int, ...], int] = {}
        finer = tuple(
            first.setdefault(tuple(DONE if to == DONE else least[to] for to in targets), code)
            for code, targets in enumerate(steps)
        )
        if finer == least:
            return least
        least = finer
