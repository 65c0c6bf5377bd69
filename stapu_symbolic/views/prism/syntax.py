"""Names, numbers and expressions that PRISM and Storm both read."""

import re
from collections.abc import Iterable, Sequence
from decimal import MAX_PREC, Decimal, localcontext
from itertools import groupby
from typing import NamedTuple

GOAL_LABEL = "success"
MAXIMUM_PROPERTY = f'Pmax=? [ F "{GOAL_LABEL}" ]'
_NAME_LENGTH = 24

Branch = tuple[float, Sequence[str]]  # a probability and the updates that it brings


class PrismExport(NamedTuple):
    """The text of a PRISM model, and the query whose value is ours."""

    model: str
    property: str


def assemble(title: str, kind: str, query: str, sections: Iterable[Sequence[str]]) -> PrismExport:
    """The file of a model of type `kind`. Its header repeats the property."""
    blocks = [[f"// {title}", f"// Property: {query}"], [kind], *sections]
    return PrismExport("\n\n".join("\n".join(block) for block in blocks if block) + "\n", query)


def identifier(prefix: str, number: int, name: str) -> str:
    """The prefix rules out keywords and the number rules out clashes; `name` is only a hint."""
    hint = "_".join(re.findall(r"[A-Za-z0-9]+", name))[:_NAME_LENGTH]
    hint = hint.replace("endmodule", "end_module")  # Storm sees this keyword even inside a name
    return f"{prefix}{number}_{hint}" if hint else f"{prefix}{number}"


def quoted(name: str) -> str:
    """A user's text for a comment: one line of ASCII."""
    return ascii(name)


def variable(name: str, values: int, initial: int | str) -> str:
    """Declares a variable over `range(values)`. PRISM refuses a range of one value."""
    return f"  {name} : [0..{max(values - 1, 1)}] init {initial};"


def command(guard: str, effect: str, *, action: str = "", comment: str = "") -> str:
    return f"  [{action}] {guard} -> {effect};" + (f" // {comment}" if comment else "")


def update(name: str, value: int | str) -> str:
    return f"({name}'={value})"


def certainly(updates: Sequence[str]) -> str:
    return " & ".join(updates) or "true"


def distribution(branches: Sequence[Branch], rest: Branch | None = None) -> str:
    """A command's effect, with probabilities that add up to exactly 1, as exact solvers demand.

    Each is the shortest decimal that gives the float back, but for one that takes up the
    rounding: `rest` if something is left for it, else the largest.
    """
    has_rest = rest is not None and rest[0] > 0
    branches = [*branches, rest] if rest and has_rest else branches
    if len(branches) == 1:
        return certainly(branches[0][1])
    chances = [Decimal(repr(float(chance))) for chance, _ in branches]
    with localcontext(prec=MAX_PREC):
        excess = sum(chances) - 1
        adjusted = -1 if has_rest and chances[-1] > excess else chances.index(max(chances))
        chances[adjusted] = (chances[adjusted] - excess).normalize()
    return " + ".join(
        f"{chance:g}:{certainly(updates)}"
        for chance, (_, updates) in zip(chances, branches, strict=True)
    )


def all_of(conditions: Iterable[str]) -> str:
    return _joined(conditions, " & ", neutral="true", absorbing="false")


def any_of(conditions: Iterable[str]) -> str:
    return _joined(conditions, " | ", neutral="false", absorbing="true")


def _joined(conditions: Iterable[str], operator: str, neutral: str, absorbing: str) -> str:
    parts = [condition for condition in conditions if condition != neutral]
    if absorbing in parts:
        return absorbing
    if len(parts) > 1:
        return f"({operator.join(parts)})"
    return parts[0] if parts else neutral


def choice(condition: str, then: int | str, otherwise: int | str) -> str:
    return str(then) if then == otherwise else f"({condition} ? {then} : {otherwise})"


def among(name: str, values: Iterable[int]) -> str:
    """The condition that a variable has one of `values`, with runs written as ranges."""
    conditions = []
    for _, pairs in groupby(enumerate(sorted(values)), lambda pair: pair[1] - pair[0]):
        run = [value for _, value in pairs]
        if len(run) > 2:
            conditions.append(f"({name}>={run[0]} & {name}<={run[-1]})")
        else:
            conditions += [f"{name}={value}" for value in run]
    return any_of(conditions)


def lookup(name: str, table: Sequence[int], first: int = 0) -> str:
    """The expression `table[name - first]`. Halving keeps it shallow enough for the parsers."""
    if all(value == index for index, value in enumerate(table, first)):
        return name
    if len(set(table)) == 1:
        return str(table[0])
    half = len(table) // 2
    low, high = lookup(name, table[:half], first), lookup(name, table[half:], first + half)
    return choice(f"{name}<{first + half}", low, high)
