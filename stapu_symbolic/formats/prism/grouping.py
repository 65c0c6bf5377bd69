"""Notes on `a^b^c` and `a => b => c`, which are not grouped alike by all tools and manuals."""

from collections.abc import Iterable

from .syntax import UNBRACKETED, Expression

_REMARKS = {
    "^": "`a^b^c` is read as `a^(b^c)`, as PRISM does, though its manual says `(a^b)^c`",
    "=>": "`a => b => c` is read as `a => (b => c)`, as PRISM does; older versions differ",
}


def first_unbracketed(tree: Iterable[object]) -> dict[str, int]:
    """By operator, the first line with such a run. `tree` is any nest of `syntax`."""
    lines: dict[str, int] = {}
    stack = list(tree)
    while stack:
        node = stack.pop()
        if isinstance(node, Expression) and node.operands and node.text == UNBRACKETED:
            lines[node.op] = min(node.line, lines.get(node.op, node.line))
        if isinstance(node, tuple | list):
            stack += node
    return lines


def grouping_notes(lines: dict[str, int], file: str) -> list[str]:
    """`file` is empty for an expression in a spec."""
    return [
        (f"{file}, line {line}: " if file else "") + f"{_REMARKS[op]}. Brackets settle it."
        for op, line in sorted(lines.items())
    ]
