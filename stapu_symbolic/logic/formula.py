"""LTL formulas as trees, and their text with full brackets."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import Enum

from .. import limits
from ..errors import InputError
from .steps import ANY_TIME, Steps


class Op(Enum):
    """The kinds of node. An operator's value is how it is printed."""

    ATOM = "atom"
    TRUE = "true"
    FALSE = "false"
    NOT = "!"
    AND = "&"
    OR = "|"
    IMPLIES = "->"
    IFF = "<->"
    NEXT = "X"
    EVENTUALLY = "F"
    ALWAYS = "G"
    UNTIL = "U"
    WEAK_UNTIL = "W"
    RELEASE = "R"


_RESERVED = {"X", "F", "G", "U", "W", "R", "true", "false"}


@dataclass(frozen=True, slots=True)
class Formula:
    """AND and OR take two operands or more. Raises InputError if the nesting is too deep."""

    op: Op
    operands: tuple["Formula", ...] = ()
    name: str = ""  # of an atom
    steps: Steps = ANY_TIME  # of F, G and U
    depth: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        depth = 1 + max((operand.depth for operand in self.operands), default=0)
        if depth > limits.FORMULA_NESTING:
            raise InputError(
                f"the formula is nested more than {limits.FORMULA_NESTING} deep. "
                "Split it into several tasks."
            )
        object.__setattr__(self, "depth", depth)

    def __str__(self) -> str:
        return self.render(quote)

    def render(self, atom_text: Callable[[str], str]) -> str:
        """Text that parses back to this formula, with a bracket round every operator's operand."""
        if self.op is Op.ATOM:
            return atom_text(self.name)
        parts = [
            f"({operand.render(atom_text)})" if operand.operands else operand.render(atom_text)
            for operand in self.operands
        ]
        operator = f"{self.op.value}{self.steps}"
        if len(parts) > 1:
            return f" {operator} ".join(parts)
        return ("" if self.op is Op.NOT else " ").join([operator, *parts])

    @property
    def has_step_bounds(self) -> bool:
        return any(part.steps != ANY_TIME for part in self.parts())

    def parts(self) -> Iterator["Formula"]:
        """Itself and all its subformulas, from left to right."""
        stack = [self]
        while stack:
            formula = stack.pop()
            yield formula
            stack.extend(reversed(formula.operands))

    def atoms(self) -> tuple[str, ...]:
        """The atoms' names, from left to right, each once."""
        return tuple(dict.fromkeys(part.name for part in self.parts() if part.op is Op.ATOM))


def atom(name: str) -> Formula:
    return Formula(Op.ATOM, name=name)


def quote(name: str) -> str:
    """The name as a formula must spell it."""
    if re.fullmatch(r"\w+", name) and name not in _RESERVED:
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
