"""Whether a mission is about a dead end, which is then an ordinary state and not failure.

Taking any true expression for a label would let `G s!=7` abolish failure.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from ...logic.dfa import Dfa, safety_dfa, task_dfa
from ...logic.formula import Formula, Op
from .atoms import ResolvedAtom
from .terms import AMONG, Term


class Aims:
    """The values of atoms that can complete a task, or violate the safety rule."""

    def __init__(self, tasks: Sequence[Formula], safety: Formula | None) -> None:
        self._tasks: dict[tuple[str, bool], list[Formula]] = defaultdict(list)
        for task in tasks:
            for sought in set(_sought(task, True)):
                self._tasks[sought].append(task)
        self._safety = safety
        self._forbidden = set(_sought(safety, False)) if safety else set()
        self.shunned = {name for name, value in self._tasks if not value}
        self._can_complete = cache(lambda task, letter: bool(_deciding(task_dfa(task), letter)))

    def include(self, atom: ResolvedAtom, letter: frozenset[str]) -> bool:
        """For a dead end where the atoms `letter` hold, and on entering which `atom` changes."""
        value = atom.name in letter
        if any(self._can_complete(t, letter) for t in self._tasks.get((atom.name, value), ())):
            return True
        if (atom.name, value) not in self._forbidden:
            return False
        # `G (s=0 => (X s=1))` says where to go next. It does not forbid the robot to fail.
        return not _is_miss(atom.guard, value) or 0 in _deciding(safety_dfa(self._safety), letter)


def _deciding(dfa: Dfa, letter: frozenset[str]) -> set[int]:
    """The open states from which reading `letter` again and again brings the verdict."""
    before = defaultdict(list)
    for state in range(dfa.size):
        if state != dfa.final:
            before[dfa.step(state, letter)].append(state)
    found = [] if dfa.final is None else list(before[dfa.final])
    for state in found:
        found += before[state]
    return set(found)


def _sought(formula: Formula, verdict: bool) -> Iterator[tuple[str, bool]]:
    """The atoms, each with a value that can bring the formula to the verdict."""
    goals, seen = [(formula, verdict)], set()
    while goals:
        part, value = goals.pop()
        if (id(part), value) in seen:
            continue
        seen.add((id(part), value))
        if part.op is Op.ATOM:
            yield part.name, value
        for index, operand in enumerate(part.operands):
            if index == 0 and part.op in (Op.UNTIL, Op.RELEASE):
                continue  # it only keeps the verdict open
            flips = part.op is Op.NOT or (part.op is Op.IMPLIES and index == 0)
            goals.append((operand, value != flips))
            if part.op is Op.IFF:
                goals.append((operand, not value))


def _is_miss(term: Term, value: bool) -> bool:
    """Whether this value only says where the robot is not, as `s=4` does when it is false."""
    if term.op == "!":
        return _is_miss(term.operands[0], not value)
    if term.op in ("&", "|"):
        return all(_is_miss(operand, value) for operand in term.operands)
    return term.op == AMONG and not value
