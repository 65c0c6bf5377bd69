"""Atoms of a mission that are expressions over a model's variables, such as `s=14`."""

from collections.abc import Mapping
from typing import NamedTuple

from ...errors import InputError
from .faults import Fault, UnknownName, faults_in
from .operators import BOOL, arithmetic_cause
from .program import Program
from .syntax import Expression
from .terms import AMONG, VARIABLE, State, Term, evaluate


class Atom(NamedTuple):
    """An expression as written, before any model's names are looked up."""

    expression: Expression
    file: str  # empty if the expression stands in a spec


class ResolvedAtom(NamedTuple):
    """An atom as one model reads it."""

    name: str
    guard: Term
    line: int
    file: str

    def holds(self, program: Program, state: State) -> bool:
        """`state` has one more value at its end: whether no action is possible."""
        try:
            return bool(evaluate(self.guard, state))
        except (ArithmeticError, ValueError) as error:
            where = f"in state {program.describe(state[:-1])} of {program.file}"
            with faults_in(self.file):
                raise Fault(
                    self.line, f"{self.name}, {where}: {arithmetic_cause(error)}."
                ) from None


def resolve_atoms(
    programs: list[Program], atoms: Mapping[str, Atom]
) -> tuple[list[tuple[ResolvedAtom, ...]], list[str]]:
    """For each program the atoms that it can read, and notes on those that it cannot.

    Raises InputError if no program can read an atom.
    """
    labels = [_labels(program) if atoms else {} for program in programs]
    resolved: list[list[ResolvedAtom]] = [[] for _ in programs]
    notes = []
    for name, (expression, file) in atoms.items():
        unread: list[tuple[str, InputError]] = []
        for program, known, readable in zip(programs, labels, resolved, strict=True):
            try:
                with faults_in(file):
                    term = program.scope.condition(expression, known)
            except UnknownName as error:
                unread.append((program.file, error))
                continue
            readable.append(ResolvedAtom(name, term, expression.line, file))
        if len(unread) == len(programs):
            raise InputError(str(unread[0][1]))
        if unread:
            files = ", ".join(dict.fromkeys(file for file, _ in unread))
            notes.append(f"`{name}` is false in every state of {files}, which lacks a name in it.")
    return list(map(tuple, resolved)), notes


def _labels(program: Program) -> dict[str, Term]:
    """The model's labels and PRISM's built-in ones, over a state as `ResolvedAtom.holds` has it."""
    starts = [
        Term(AMONG, BOOL, (), (slot, frozenset([value])))
        for slot, value in enumerate(program.initial)
    ]
    built_in = {
        "init": Term("&", BOOL, tuple(starts)),
        "deadlock": Term(VARIABLE, BOOL, (), len(program.variables)),
    }
    return built_in | {label.name: label.guard for label in program.labels}
