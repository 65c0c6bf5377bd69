"""DOT statements. Every attribute is quoted, so users' names stay text."""

import re
from collections.abc import Iterable

from ..words import printable

_LINE_LENGTH = 60
_LONGEST_STRING = 1000  # characters: Graphviz refuses one quoted string of more than 16 kB
_WORD = re.compile(r'\s*(?:"(?:\\.|[^"\\])*"|\S)+')  # a quoted name is one word
_ENTITY = re.compile(r"&(?=#?\w*;)")  # Graphviz would read `&lt;` as `<`

Text = str | list[str]  # one line, or several


def digraph(title: Text, statements: Iterable[str]) -> str:
    heading = statement("graph", label=title, labelloc="t")
    return "".join(["digraph {\n", *(f"  {line}\n" for line in [heading, *statements]), "}\n"])


def statement(subject: str, **attributes: Text) -> str:
    """`subject` is a node, or an edge as in `a -> b`."""
    listed = ", ".join(f"{name}={_quoted(value)}" for name, value in attributes.items())
    return f"{subject} [{listed}];" if listed else f"{subject};"


def wrapped(text: str) -> list[str]:
    lines = [""]
    for word in _WORD.findall(text):
        if lines[-1] and len(lines[-1]) + len(word) > _LINE_LENGTH:
            lines.append(word.lstrip())
        else:
            lines[-1] += word
    return lines


def _quoted(text: Text) -> str:
    lines = [text] if isinstance(text, str) else text
    plain = "\n".join(_ENTITY.sub("&amp;", printable(line)) for line in lines)
    pieces = (plain[at : at + _LONGEST_STRING] for at in range(0, len(plain), _LONGEST_STRING))
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n"})
    return '"' + '" + "'.join(piece.translate(escapes) for piece in pieces) + '"'
