"""Guards as formulas, whose length follows the size of the BDD and not its number of paths."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...diagrams.guard import Guard
from ...logic.formula import quote

_LONGEST_REPEAT = 60  # characters of a part that a case split may repeat


class _GuardText(NamedTuple):
    text: str
    operator: str = ""  # the outermost one


class GuardWriter:
    """A long part that would be repeated gets a name, `#1` and so on, in `definitions`."""

    def __init__(self, atoms: Sequence[str]) -> None:
        self._atoms = [quote(atom) for atom in atoms]
        self.definitions: dict[str, str] = {}  # formula: its name

    def write(self, guard: Guard) -> str:
        if guard.root < 2:
            return "true" if guard.root else "false"
        self._nodes = dict(enumerate(guard.nodes, 2))
        self._known: dict[tuple[int, int, int], _GuardText] = {}
        return self._formula(guard.root, 0, 1).text

    def _formula(self, node: int, false: int, true: int) -> _GuardText:
        """The part of the BDD from `node` down to two nodes that stand in for the terminals."""
        key = node, false, true
        if key not in self._known:
            # If all paths to true pass the node d, then f = f[d := true] & d. Dually for `|`.
            if len(cuts := self._cuts(node, true, false)) > 2:
                formula = _join("&", [self._formula(a, false, b) for a, b in pairwise(cuts)])
            elif len(cuts := self._cuts(node, false, true)) > 2:
                formula = _join("|", [self._formula(a, b, true) for a, b in pairwise(cuts)])
            else:
                formula = self._case_split(node, false, true)
            self._known[key] = formula
        return self._known[key]

    def _cuts(self, node: int, target: int, other: int) -> list[int]:
        """The nodes on every path from `node` to `target`. Children have lower numbers."""
        cuts, frontier = [], {node}
        while frontier != {target}:
            highest = max(frontier)
            if len(frontier) == 1:
                cuts.append(highest)
            frontier = (frontier | {*self._nodes[highest][1:]}) - {highest, other}
        return [*cuts, target]

    def _case_split(self, node: int, false: int, true: int) -> _GuardText:
        atom, low, high = self._nodes[node]
        holds, fails = _GuardText(self._atoms[atom]), _GuardText(f"!{self._atoms[atom]}")
        if {low, high} == {false, true}:
            return holds if high == true else fails
        cases = (holds, high), (fails, low)
        return _join(
            "|", [_join("&", [test, self._short(rest, false, true)]) for test, rest in cases]
        )

    def _short(self, node: int, false: int, true: int) -> _GuardText:
        formula = self._formula(node, false, true)
        if len(formula.text) <= _LONGEST_REPEAT:
            return formula
        return _GuardText(
            self.definitions.setdefault(formula.text, f"#{len(self.definitions) + 1}")
        )


def _join(operator: str, parts: list[_GuardText]) -> _GuardText:
    texts = (part.text if part.operator in ("", operator) else f"({part.text})" for part in parts)
    return _GuardText(f" {operator} ".join(texts), operator)
