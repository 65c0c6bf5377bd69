"""Typed expressions over a state's values, with their constant parts worked out."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

from ... import limits
from .faults import Fault, too_large
from .operators import ARITHMETIC, BOOL, DOUBLE, INT, bounded, is_special, result_type
from .syntax import CONDITIONAL, LITERAL, Value
from .tree_builder import too_deep

State = tuple[Value, ...]
VARIABLE, AMONG = "variable", "among"


class Term(NamedTuple):
    """`value` is a literal's value, a variable's slot in the state, or for AMONG a slot and a set.

    AMONG stands for `s=1 | s=2 | ...`. It is tested in one step, and guards are indexed by it.
    """

    op: str
    type: str
    operands: tuple["Term", ...] = ()
    value: Any = None
    depth: int = 1
    size: int = 1


def literal(value: Value, kind: str) -> Term:
    # A double keeps a type of its own, since powers of whole numbers follow other rules.
    is_exact = kind == DOUBLE and not is_special(value)
    return Term(LITERAL, kind, (), Fraction(value) if is_exact else value)


def parse_literal(text: str, line: int) -> Term:
    if text in ("true", "false"):
        return literal(text == "true", BOOL)
    with suppress(OverflowError, ValueError):
        if text.isdigit():
            return literal(bounded(int(text)), INT)
        if abs(int(text.lower().partition("e")[2] or 0)) < 400:
            return literal(bounded(Fraction(text)), DOUBLE)
    raise Fault(line, f"the number {text[:40]} is out of range. Use a more moderate one.")


def combine(op: str, operands: Sequence[Term], line: int) -> Term:
    """Raises a Fault if the types do not fit or the term is too large."""
    kind = result_type(op, [operand.type for operand in operands], line)
    if op in ("=", "!=") and (test := _as_among(operands)):
        return test if op == "=" else combine("!", [test], line)
    if op in ("min()", "max()") and len(operands) == 1:
        return operands[0]
    if op == "|":
        operands = _with_sets_joined(operands)
        if len(operands) == 1:
            return operands[0]
    depth = 1 + max(operand.depth for operand in operands)
    size = 1 + sum(operand.size for operand in operands)
    if depth > limits.EXPRESSION_NESTING:
        raise too_deep(line)
    if size > limits.EXPRESSION_TERMS:
        raise too_many_terms(line)
    term = Term(op, kind, tuple(operands), None, depth, size)
    if all(operand.op == LITERAL for operand in operands):
        # A fault counts only if it is reached: `n>0 ? 1/n : 0` is fine.
        with suppress(ArithmeticError, ValueError):
            return literal(evaluate(term, ()), kind)
    return term


def too_many_terms(line: int) -> Fault:
    return too_large(
        line,
        f"with its formulas written out, an expression has more than the limit of "
        f"{limits.EXPRESSION_TERMS:,} terms. Simplify the formulas.",
    )


def _as_among(sides: Sequence[Term]) -> Term | None:
    for variable, value in (sides, sides[::-1]):
        if variable.op == VARIABLE and value.op == LITERAL:
            return Term(AMONG, BOOL, (), (variable.value, frozenset([value.value])))
    return None


def _with_sets_joined(operands: Sequence[Term]) -> list[Term]:
    sets: dict[int, set[Value]] = {}
    for operand in operands:
        if operand.op == AMONG:
            sets.setdefault(operand.value[0], set()).update(operand.value[1])
    tests = [Term(AMONG, BOOL, (), (slot, frozenset(values))) for slot, values in sets.items()]
    return tests + [operand for operand in operands if operand.op != AMONG]


def evaluate(term: Term, state: State) -> Any:
    """Raises ArithmeticError or ValueError, which `arithmetic_cause` puts in words."""
    op, _, operands, value, _, _ = term
    if op == LITERAL:
        return value
    if op == AMONG:
        return state[value[0]] in value[1]
    if op == VARIABLE:
        return state[value]
    if op == "&":
        return all(evaluate(operand, state) for operand in operands)
    if op == "|":
        return any(evaluate(operand, state) for operand in operands)
    if op == "=>":
        return not evaluate(operands[0], state) or evaluate(operands[1], state)
    if op == CONDITIONAL:
        for at in range(0, len(operands) - 1, 2):
            if evaluate(operands[at], state):
                return evaluate(operands[at + 1], state)
        return evaluate(operands[-1], state)
    values = [evaluate(operand, state) for operand in operands]
    if term.type == DOUBLE and isinstance(values[0], int):
        values[0] = Fraction(values[0])
    return ARITHMETIC[op](values[0]) if len(values) == 1 else reduce(ARITHMETIC[op], values)
