"""LTL text to `Formula`."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken

from ..errors import InputError
from .formula import Formula, Op, atom
from .hints import operator_hint
from .steps import ANY_TIME, parse_steps


def _build(op: Op) -> Callable[[object, list[Formula]], Formula]:
    return lambda _, operands: Formula(op, tuple(operands))


def _build_bounded(op: Op) -> Callable[[object, list[Any]], Formula]:
    def build(_: object, parts: list[Any]) -> Formula:
        *left, bound, right = parts
        return Formula(op, (*left, right), steps=parse_steps(bound) if bound else ANY_TIME)

    return build


class _ToFormula(Transformer[Token, Formula]):
    """Builds the formula while Lark parses. The names are those of the rules in `ltl.lark`."""

    equivalence = _build(Op.IFF)
    implication = _build(Op.IMPLIES)
    any = _build(Op.OR)
    all = _build(Op.AND)
    until = _build_bounded(Op.UNTIL)
    weak_until = _build(Op.WEAK_UNTIL)
    release = _build(Op.RELEASE)
    negation = _build(Op.NOT)
    next = _build(Op.NEXT)
    eventually = _build_bounded(Op.EVENTUALLY)
    always = _build_bounded(Op.ALWAYS)
    true = _build(Op.TRUE)
    false = _build(Op.FALSE)

    def name(self, tokens: list[Token]) -> Formula:
        return atom(str(tokens[0]))

    def quoted(self, tokens: list[Token]) -> Formula:
        return atom(re.sub(r"""\\(["'\\])""", r"\1", tokens[0][1:-1]))


@cache
def _parser() -> Lark:
    # The basic lexer reads whole words, so that `a Up` is not taken for `a U p`.
    return Lark.open(
        "ltl.lark", rel_to=__file__, parser="lalr", lexer="basic", transformer=_ToFormula()
    )


def parse_formula(text: str) -> Formula:
    """Raises InputError, with the column, for a fault, and LimitError for too large a bound."""
    try:
        formula = _parser().parse(text)
    except UnexpectedInput as error:
        raise InputError(_explain(text, error)) from None
    assert isinstance(formula, Formula)
    return formula


def _explain(text: str, error: UnexpectedInput) -> str:
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        position = len(text.rstrip())
        cause = "it ends too early. Add the missing operand or closing bracket"
    else:
        position = error.pos_in_stream or 0
        found = str(error.token) if isinstance(error, UnexpectedToken) else text[position]
        cause = _cause(found, text[:position])
    start = max(0, position - 60)
    excerpt = re.sub(r"\s", " ", text[start : position + 30])
    return (
        f"the formula does not parse at column {position + 1}: {cause}.\n"
        f"  {excerpt}\n  {' ' * (position - start)}^"
    )


def _cause(found: str, before: str) -> str:
    last_word = re.search(r"(\w*)\s*\Z", before[-100:])
    previous = last_word[1] if last_word else ""
    if hint := operator_hint(found) or operator_hint(previous):
        return hint
    if found[0] in "<>=[≤≥" and previous in ("F", "G", "U", "X", "W", "R"):
        return "only F, G and U take a step bound, written as in `F<=12 ward` or `F[2..5] ward`"
    return (
        f"{found!r} is unexpected. Check the operators and brackets, and put a name in quotes "
        "if it is an operator's letter or has more than letters, digits and _"
    )
