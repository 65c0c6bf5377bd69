"""The variables of a progression's states: formulas that must hold from the next letter on."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from ..diagrams.bdd import Bdd, BddManager, cofactors
from .formula import Formula, Op

Obligation = tuple[Formula, bool]  # a formula, or with False its negation


def is_eventual(formula: Formula, positive: bool) -> bool:
    """Whether an F, G or U, or its negation, waits for something to happen."""
    return (formula.op is not Op.ALWAYS) == positive


class Obligations:
    """Gives each obligation one of the manager's variables `spare`, on first use."""

    def __init__(self, manager: BddManager, spare: Iterable[str]) -> None:
        self._manager = manager
        self._spare = iter(spare)
        self._names: dict[Obligation, str] = {}
        self.meaning: dict[str | None, Obligation] = {}
        # Obligations that differ only in their deadline form a chain, the strongest first.
        self._ranks: dict[str, tuple[int, float]] = {}  # the chain's number, and the place in it
        self._chains: dict[object, int] = {}

    def variable(self, formula: Formula, positive: bool) -> Bdd:
        name = self._names.get((formula, positive))
        if name is None:
            name = self._names[formula, positive] = next(self._spare)
            self.meaning[name] = formula, positive
            if formula.op in (Op.EVENTUALLY, Op.ALWAYS, Op.UNTIL) and not formula.steps.first:
                key = formula.op, formula.operands, positive
                last = math.inf if formula.steps.last is None else formula.steps.last
                rank = last if is_eventual(formula, positive) else -last
                self._ranks[name] = self._chains.setdefault(key, len(self._chains)), rank
        return self._manager.var(name)

    def simplified(self, state: Bdd) -> Bdd:
        """An equivalent state without the deadlines that others make needless.

        `F<=3 a` implies `F<=7 a`, so their conjunction is the first and their disjunction the
        second. Without this, `G (a -> F<=k b)` would have a state for each set of deadlines.
        """
        manager = self._manager
        chains = defaultdict(list)
        for name in sorted(self._ranks.keys() & _support(state), key=self._ranks.__getitem__):
            chains[self._ranks[name][0]].append(name)
        rivals = [chain for chain in chains.values() if len(chain) > 1]
        possible = manager.intersection(
            ~manager.var(stronger) | manager.var(weaker)
            for chain in rivals
            for stronger, weaker in pairwise(chain)
        )
        for name in (name for chain in rivals for name in chain):
            for value in (False, True):
                simpler = manager.restrict(state, {name: value})
                if simpler & possible == state & possible:
                    state = simpler
                    break
        return state


def _support(function: Bdd) -> set[str]:
    """In time that follows the function's size, not the manager's."""
    seen, stack = set(), [function]
    while stack:
        node = stack.pop()
        if node.var is not None and node not in seen:
            seen.add(node)
            stack += cofactors(node)
    return {node.var for node in seen if node.var}
