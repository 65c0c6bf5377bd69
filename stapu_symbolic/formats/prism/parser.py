"""PRISM text to `syntax`. What the grammar leaves out is refused by name."""

import re
from functools import cache
from typing import Any

from lark import Lark, UnexpectedInput, UnexpectedToken

from ..text import excerpt
from .faults import Fault, faults_in
from .grouping import first_unbracketed
from .syntax import Declarations, Expression
from .tree_builder import NEEDS_BRACKETS, TreeBuilder

_MODEL_TYPES = "dtmc|probabilistic|ctmc|stochastic|ctmdp|ma|pta|pomdp|popta|smg|csg|tsg|lts"
# Patterns for the text just before and just after the point where parsing stopped.
_UNSUPPORTED = (
    ("", rf"({_MODEL_TYPES})\b", "the model type `{}` is not supported. A robot is an `mdp`"),
    (
        r"(\A|;|endmodule|endrewards|mdp)",
        r"init\b",
        "`init ... endinit` is not supported. Give each variable its own `init`",
    ),
    ("", r"system\b", "`system ... endsystem` is not supported. Let the modules run in parallel"),
    ("", r"(observables?|player)\b", "`{}` is not supported. A robot is a fully observed `mdp`"),
    (r"\binvariant", "", "`invariant` is not supported. A robot is an `mdp`, with no clocks"),
    (":", r"(clock|double)\b", "`{}` variables are not supported. Use a range such as [0..9]"),
    (":", r"int\b", "unbounded `int` variables are not supported. Use a range such as [0..9]"),
    (r"(->|\+)", r"\[", "probability intervals are not supported. Give one probability"),
    (r"\b[FGUWR]", r"[<>=\[{^]", "only F, G and U take a step bound, as in F<=12 or F[2,5]"),
    (r"\b[FGX]", "", NEEDS_BRACKETS),
    (
        "",
        r"(multi|filter|P(?:min)?|R?max|S|E|A)\b",
        "`{}` is not supported. State the mission with Pmax=?, R{{...}}min=? or partial(...)",
    ),
    (r'(\A|"\s*:)', r"[\w(!]", "this property is no query. Write one such as Pmax=? [ F s=1 ]"),
    (r"\b(P|[PR]m(ax|in))\s*[<>=]+\s*[\d.]*", r"[\[?]", "nested queries are not supported"),
)


@cache
def _parser() -> Lark:
    return Lark.open(
        "prism.lark",
        rel_to=__file__,
        parser="lalr",
        start=["model", "property_part", "expression", "named_expression"],
        transformer=TreeBuilder(),
    )


def parse_model(text: str, file: str) -> Declarations:
    """Raises InputError."""
    model = Declarations(file)
    items = _parse(text, file, "model")
    for item in items:
        model.add(item)
    if text.count("^") > 1 or text.count("=>") > 1:  # most models can be spared the walk
        model.unbracketed = first_unbracketed(items)
    return model


def parse_property_part(text: str, file: str) -> object:
    """A declaration, a query, or the list of queries in `partial`. Raises InputError."""
    return _parse(text, file, "property_part")


def parse_named_expression(text: str, file: str) -> Expression:
    """The expression of a property such as `"there": s=1;`. Raises InputError."""
    expression: Expression = _parse(text, file, "named_expression")
    return expression


def parse_expression(text: str) -> Expression:
    """Raises InputError."""
    expression: Expression = _parse(text, "", "expression")
    return expression


def _parse(text: str, file: str, start: str) -> Any:
    with faults_in(file):
        try:
            return _parser().parse(text, start=start)
        except UnexpectedInput as error:
            ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
            position = len(text.rstrip()) if ended else error.pos_in_stream or 0
            line = text.count("\n", 0, position) + 1
            column = position - text.rfind("\n", 0, position)
            cause = _cause(text[:position], text[position:])
            raise Fault(line, f"{cause}.{excerpt(text, line, column)}") from None


def _cause(before: str, after: str) -> str:
    before = re.sub(r"//.*", "", before).rstrip()[-40:]
    for behind, ahead, message in _UNSUPPORTED:
        if re.search(rf"{behind}\Z", before) and (found := re.match(ahead, after)):
            return message.format(*found.groups())
    if word := re.match(r"\w{1,40}|\S", after):
        return f"{word[0]!r} is unexpected. Check the brackets, operators and `;` up to here"
    return "the text ends too early. Add what is missing, such as a bracket, `;` or `endmodule`"
