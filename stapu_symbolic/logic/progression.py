"""Builds a DFA for a co-safe formula by progression, without listing letters.

A state is a BDD over *obligations*: subformulas that must hold from the next letter on. Replacing
each obligation by its one-step unfolding, such as `F a = a | X F a`, gives a BDD with the atoms on
top. Its distinct cofactors below the atoms are the successors, and the paths to them the guards.
A step bound counts down: `F<=5 a = a | X F<=4 a`. The method is that of Bacchus and Kabanza.
"""

from dataclasses import dataclass, replace
from functools import reduce

from .. import limits
from ..diagrams.bdd import Bdd, BddManager, cofactors
from ..errors import LimitError
from .formula import Formula, Op
from .obligations import Obligations, is_eventual
from .steps import ANY_TIME


@dataclass(frozen=True)
class RawDfa:
    """A complete DFA that starts in state 0, before it is minimised. Its guards are BDDs."""

    manager: BddManager
    transitions: list[dict[int, Bdd]]  # by state: successor to guard, by least letter
    satisfied: int | None  # the state with no obligation left


def explore(formula: Formula, positive: bool) -> RawDfa:
    """Raises LimitError if the automaton is too large."""
    unfolder = _Unfolder(formula)
    states = [unfolder.obligations.variable(formula, positive)]
    numbers = {states[0]: 0}
    transitions = []
    edge_count = 0
    for state in states:
        edges = {}
        for successor, guard in unfolder.successors(state).items():
            if successor not in numbers:
                numbers[successor] = len(states)
                states.append(successor)
            edges[numbers[successor]] = guard
        _check_size(len(states), limits.DFA_STATES)
        edge_count += len(edges)
        _check_size(edge_count, limits.DFA_EDGES)
        transitions.append(edges)
    return RawDfa(unfolder.manager, transitions, numbers.get(unfolder.manager.true))


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise LimitError(
            f"the formula's automaton passes the limit of {limits.DFA_STATES:,} states, "
            f"{limits.DFA_EDGES:,} edges or {limits.DFA_DIAGRAM_NODES:,} diagram nodes. Split it "
            "into several tasks, give places that are treated alike one label, or use smaller "
            "step bounds."
        )


class _Unfolder:
    """Progresses the states of one formula. The atoms' variables lie above the obligations'."""

    def __init__(self, formula: Formula) -> None:
        self._atoms = {name: f"a{number}" for number, name in enumerate(formula.atoms())}
        count = 2 * sum(1 + (part.steps.last or part.steps.first) for part in formula.parts())
        self._counts_down = formula.has_step_bounds
        if self._counts_down:
            _check_size(count, limits.DFA_DIAGRAM_NODES)
        spare = [f"o{number}" for number in range(count)]
        self.manager = BddManager([*self._atoms.values(), *spare])
        self.obligations = Obligations(self.manager, spare)
        self._unfolded: dict[tuple[int, bool], Bdd] = {}
        self._advanced = {constant: constant for constant in self._constants()}

    def _constants(self) -> tuple[Bdd, Bdd]:
        return self.manager.false, self.manager.true

    def successors(self, state: Bdd) -> dict[Bdd, Bdd]:
        advanced = self._advance(state)
        tests: list[Bdd] = []
        leaves: list[Bdd] = []
        self._cut(advanced, set(), tests, leaves)
        _check_size(len(leaves), limits.DFA_STATES)
        paths = dict.fromkeys([*tests, *leaves], self.manager.false) | {advanced: self.manager.true}
        for test in reversed(tests):  # parents before children
            variable = self.manager.var(f"a{test.level}")
            for child, literal in zip(cofactors(test), (~variable, variable), strict=True):
                paths[child] |= paths[test] & literal
        if not self._counts_down:
            return {leaf: paths[leaf] for leaf in leaves}
        _check_size(len(self._advanced), limits.DFA_DIAGRAM_NODES)
        guards: dict[Bdd, Bdd] = {}
        for leaf in leaves:
            successor = self.obligations.simplified(leaf)
            guards[successor] = guards.get(successor, self.manager.false) | paths[leaf]
        return guards

    def _cut(self, node: Bdd, seen: set[Bdd], tests: list[Bdd], leaves: list[Bdd]) -> None:
        if node in seen:
            return
        seen.add(node)
        if node.var is None or node.level >= len(self._atoms):
            leaves.append(node)
            return
        for child in cofactors(node):
            self._cut(child, seen, tests, leaves)
        tests.append(node)

    def _advance(self, state: Bdd) -> Bdd:
        if state not in self._advanced:
            low, high = cofactors(state)
            now = self._unfold(*self.obligations.meaning[state.var])
            # States are monotone in their obligations: low implies high.
            self._advanced[state] = _bounded(self._advance(low) | (now & self._advance(high)))
        return self._advanced[state]

    def _unfold(self, formula: Formula, positive: bool) -> Bdd:
        key = (id(formula), positive)
        if key not in self._unfolded:
            self._unfolded[key] = self._unfold_once(formula, positive)
        return self._unfolded[key]

    def _unfold_once(self, formula: Formula, positive: bool) -> Bdd:
        op, operands = formula.op, formula.operands
        match op:
            case Op.TRUE | Op.FALSE:
                return self._constants()[(op is Op.TRUE) == positive]
            case Op.ATOM:
                variable = self.manager.var(self._atoms[formula.name])
                return variable if positive else ~variable
            case Op.NOT:
                return self._unfold(operands[0], not positive)
            case Op.NEXT:
                return self.obligations.variable(operands[0], positive)
            case Op.IFF:
                both = self._unfold(operands[0], True) & self._unfold(operands[1], positive)
                neither = self._unfold(operands[0], False) & self._unfold(operands[1], not positive)
                return _bounded(both | neither)
            case Op.IMPLIES:
                left = self._unfold(operands[0], not positive)
                right = self._unfold(operands[1], positive)
                return _bounded(left | right if positive else left & right)
        parts = [self._unfold(operand, positive) for operand in operands]
        if op in (Op.AND, Op.OR):
            conjoin = (op is Op.AND) == positive
            return reduce(lambda a, b: _bounded(a & b if conjoin else a | b), reversed(parts))
        if formula.steps != ANY_TIME:
            return _bounded(self._count_down(formula, positive, parts))
        again = self.obligations.variable(formula, positive)
        if op in (Op.EVENTUALLY, Op.ALWAYS):  # !G a = F !a
            return parts[0] | again
        if op is Op.WEAK_UNTIL:  # !(a W b) = !b U (!a & !b)
            return _bounded(parts[1] & (parts[0] | again))
        return _bounded(parts[1] | (parts[0] & again))  # a U b, and !(a R b) = !a U !b

    def _count_down(self, formula: Formula, positive: bool, parts: list[Bdd]) -> Bdd:
        """Unfolds `hold U goal` with a step bound, or its dual. F and G have no `hold`."""
        steps, eventual = formula.steps, is_eventual(formula, positive)
        unmet = self._constants()[not eventual]
        goal = unmet if steps.first else parts[-1]
        if steps.last == 0:
            return goal
        hold = parts[0] if formula.op is Op.UNTIL else ~unmet
        again = self.obligations.variable(replace(formula, steps=steps.next()), positive)
        return goal | (hold & again) if eventual else goal & (hold | again)


def _bounded(function: Bdd) -> Bdd:
    _check_size(function.dag_size, limits.DFA_DIAGRAM_NODES)
    return function
