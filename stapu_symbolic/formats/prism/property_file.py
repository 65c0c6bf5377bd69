"""Splits a property file, and picks the property that states the mission.

Only that one is parsed, so the others may be anything that PRISM takes.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError, did_you_mean
from .faults import Fault
from .parser import parse_named_expression, parse_property_part
from .syntax import Declarations, Expression, Query

_TOKEN = re.compile(r'//[^\n]*|"[^"\n]*"|[\w.]+|!=|<<|\S')
_DECLARATION = re.compile(r"(const|label|formula|rate|prob)\b")
_NAMED = re.compile(r'"([^"\n]*)"(?:\s|//.*)*:')
_WORD = re.compile(r'[\w."]')  # how a name, a number or a label starts

Span = tuple[int, int]


class Property(NamedTuple):
    """The chosen property of the file `text`, with what it may refer to."""

    declarations: Declarations
    queries: list[Query]
    is_partial: bool
    text: str
    named: dict[str, Span]

    def read(self, name: str) -> Expression:
        """A named property that another refers to. Raises a Fault or InputError."""
        start, end = self.named[name]
        if _is_query(self.text[start:end]):
            raise Fault(
                self.text.count("\n", 0, start) + 1,
                f'the mission refers to "{name}", and nested queries are not supported.',
            )
        return parse_named_expression(_cut(self.text, (start, end)), self.declarations.file)


def read_property(text: str, file: str, pick: str | int | None) -> Property:
    """`pick` is a name, or a number from 1. Raises InputError."""
    declarations = Declarations(file)
    spans = []
    for span in _statements(text):
        if _DECLARATION.match(text, span[0]):
            declarations.add(parse_property_part(_cut(text, span), file))
        else:
            spans.append(span)
    named = {found[1]: span for span in spans if (found := _NAMED.match(text, span[0]))}
    chosen = spans[_choose([text[start:end] for start, end in spans], file, pick)]
    parsed = parse_property_part(_cut(text, chosen), file)
    if isinstance(parsed, Query):
        return Property(declarations, [parsed], False, text, named)
    assert isinstance(parsed, list)
    return Property(declarations, parsed, True, text, named)


def _is_query(written: str) -> bool:
    return any(word in ("[", "{") for word in _TOKEN.findall(written))


def _cut(text: str, span: Span) -> str:
    """Blanks in place of what comes before keep the lines and columns."""
    start, end = span
    padding = "\n" * text.count("\n", 0, start) + " " * (start - 1 - text.rfind("\n", 0, start))
    return padding + text[start:end]


def _statements(text: str) -> Iterator[Span]:
    """As in PRISM, each ends with `;` or, if a property, where it can go no further."""
    start, end, depth, last = None, 0, 0, ""
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word.startswith("//") or (start is None and word == ";"):
            continue
        is_gap = depth <= 0 and _begins_another(last, word)
        if start is not None and is_gap and not _DECLARATION.match(text, start):
            yield start, end
            start, depth = None, 0
        start = token.start() if start is None else start
        depth += (word in ("(", "[", "{")) - (word in (")", "]", "}"))
        end, last = token.end(), word
        if word == ";":
            yield start, end
            start, depth = None, 0
    if start is not None:
        yield start, end


def _begins_another(last: str, word: str) -> bool:
    """Whether one operand follows another, with no operator between them."""
    is_call = word == "(" and last.isidentifier() and last not in ("true", "false")
    if is_call or last in ("P", "R"):  # `P max` is one word
        return False
    ends_operand = last in (")", "]") or _WORD.match(last)
    return bool(ends_operand and (word in ("(", "!", "<<") or _WORD.match(word)))


def _choose(properties: list[str], file: str, pick: str | int | None) -> int:
    if not properties:
        raise InputError(f'{file} has no property. Add one, such as Pmax=? [ F "goal" ].')
    queries = [number for number, written in enumerate(properties) if _is_query(written)]
    if pick is None and (len(properties) == 1 or len(queries) == 1):
        return queries[0] if queries else 0  # the others can only be names for expressions
    keys = {str(number + 1): number for number in range(len(properties))}
    for number, written in enumerate(properties):
        if named := _NAMED.match(written):
            keys[named[1]] = number
    if pick is not None and str(pick) in keys:
        return keys[str(pick)]
    listing = "".join(
        f"\n  {number}: {' '.join(written.split())[:80]}"
        for number, written in enumerate(properties[:20], 1)
    )
    if pick is None:
        problem = f"has {len(properties)} properties."
    else:
        hint = did_you_mean(str(pick), keys)
        problem = f"has no property {pick!r}.{hint if hint.endswith('?') else ''}"
    raise InputError(f"{file} {problem} Pick one by number or name with --property:{listing}")
