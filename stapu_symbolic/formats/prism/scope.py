"""Looks up the names in expressions: constants, formulas and variables."""

from collections.abc import Mapping, Sequence

from ... import limits
from ...errors import InputError, did_you_mean
from . import syntax
from .faults import Fault, UnknownName, faults_in
from .operators import BOOL, DOUBLE, INT, arithmetic_cause
from .syntax import Constant, Declarations, Definition, Expression, Value, WrittenVariable
from .terms import VARIABLE, Term, combine, evaluate, literal, parse_literal
from .tree_builder import too_deep

Renaming = Mapping[str, str]
_KINDS = {BOOL: "true or false", INT: "a whole number", DOUBLE: "a number"}


class Scope:
    """The names of one model and of the property file. `given` has the open constants' values."""

    def __init__(
        self,
        files: Sequence[Declarations],
        variables: Sequence[WrittenVariable],
        given: Mapping[str, Term],
    ) -> None:
        self._given = given
        self._variables: dict[str, Term] = {}
        self._definitions: dict[str, tuple[str, Constant | Definition]] = {}
        self._resolved: dict[tuple[str, frozenset[tuple[str, str]]], Term | None] = {}
        self._literals: dict[str, Term] = {}
        self._labels: Mapping[str, Term] | None = None  # only a mission's atoms may use labels
        with faults_in(files[0].file):
            for slot, variable in enumerate(variables):
                self._check_new(variable.name, variable.line)
                kind = INT if variable.bounds else BOOL
                self._variables[variable.name] = Term(VARIABLE, kind, (), slot)
        for file in files:
            definitions: list[Constant | Definition] = [*file.constants, *file.formulas]
            with faults_in(file.file):
                for definition in definitions:
                    self._check_new(definition.name, definition.line)
                    self._definitions[definition.name] = file.file, definition

    def _check_new(self, name: str, line: int) -> None:
        if name in self._variables or name in self._definitions:
            raise Fault(line, f"the name {name!r} is declared twice. Rename one.")

    def check(self, file: Declarations) -> None:
        """Resolves the definitions in order, so that a long chain of them is not deep."""
        definitions: list[Constant | Definition] = [*file.constants, *file.formulas]
        for definition in definitions:
            self._defined(definition.name, {}, 0)

    def term(self, expression: Expression, kind: str, renaming: Renaming | None = None) -> Term:
        """Raises a Fault unless the expression has the type `kind`."""
        return _typed(self._resolve(expression, renaming or {}, 0), kind, expression.line)

    def condition(self, expression: Expression, labels: Mapping[str, Term]) -> Term:
        """A mission's atom, in which these labels may stand. Raises a Fault."""
        self._labels = labels
        try:
            return self.term(expression, BOOL)
        finally:
            self._labels = None

    def value(self, expression: Expression, kind: str, renaming: Renaming | None = None) -> Value:
        """Raises a Fault unless the expression is constant."""
        return _constant_value(self.term(expression, kind, renaming), expression.line)

    def _resolve(self, expression: Expression, renaming: Renaming, depth: int) -> Term:
        op, operands, line, text, _ = expression
        if depth > limits.EXPRESSION_NESTING:
            raise too_deep(line)
        if op == syntax.LITERAL:
            if text not in self._literals:
                self._literals[text] = parse_literal(text, line)
            return self._literals[text]
        if op == syntax.NAME:
            return self._named(text, line, renaming, depth)
        if op == syntax.LABEL:
            return self._label(text, line)
        if renaming and op.endswith("()"):  # PRISM renames functions too
            op = f"{renaming.get(op[:-2], op[:-2])}()"
        return combine(op, [self._resolve(part, renaming, depth + 1) for part in operands], line)

    def _label(self, name: str, line: int) -> Term:
        if self._labels is None:
            raise Fault(line, f'the label "{name}" cannot stand in an expression. Use a formula.')
        if name not in self._labels:
            hint = did_you_mean(name, self._labels)
            raise Fault(line, f"undefined label {name!r}.{hint}", UnknownName)
        return self._labels[name]

    def _named(self, name: str, line: int, renaming: Renaming, depth: int) -> Term:
        name = renaming.get(name, name)
        if name in self._variables:
            return self._variables[name]
        if name not in self._definitions:
            hint = did_you_mean(name, [*self._variables, *self._definitions])
            raise Fault(
                line, f"undefined constant, formula or variable {name!r}.{hint}", UnknownName
            )
        return self._defined(name, renaming, depth + 1)

    def _defined(self, name: str, renaming: Renaming, depth: int) -> Term:
        file, definition = self._definitions[name]
        # PRISM writes formulas out before it copies a module, so a renaming reaches into them.
        renaming = renaming if isinstance(definition, Definition) else {}
        key = name, frozenset(renaming.items())
        if term := self._resolved.get(key):
            return term
        with faults_in(file):
            if key in self._resolved:
                raise Fault(definition.line, f"{name!r} is defined by itself. Break the cycle.")
            self._resolved[key] = None
            try:
                if isinstance(definition, Definition):
                    term = self._resolve(definition.value, renaming, depth)
                else:
                    term = self._constant(definition, depth)
            except (Fault, InputError):
                del self._resolved[key]  # the caller may go on to other expressions
                raise
        self._resolved[key] = term
        return term

    def _constant(self, constant: Constant, depth: int) -> Term:
        name, kind, expression, line = constant
        if expression is not None:
            term = self._resolve(expression, {}, depth)
        elif name in self._given:
            term = self._given[name]
        else:
            raise Fault(
                line,
                f"the constant {name!r} has no value. Set it with --const {name}=VALUE, or in "
                "the robot's `constants` in a spec.",
            )
        return literal(_constant_value(_typed(term, kind, line, repr(name)), line), kind)


def _typed(term: Term, kind: str, line: int, what: str = "an expression here") -> Term:
    if term.type != kind and (term.type, kind) != (INT, DOUBLE):
        hint = " Use floor() or ceil()." if (term.type, kind) == (DOUBLE, INT) else ""
        raise Fault(line, f"{what} must be {_KINDS[kind]}, but has the type {term.type}.{hint}")
    return term


def _constant_value(term: Term, line: int) -> Value:
    try:
        value: Value = evaluate(term, ())
    except IndexError:  # it looked for a variable in the empty state
        raise Fault(
            line, "a constant, a bound or an initial value cannot use a variable."
        ) from None
    except (ArithmeticError, ValueError) as error:
        raise Fault(line, f"{arithmetic_cause(error)}. Check the constants.") from None
    return value
