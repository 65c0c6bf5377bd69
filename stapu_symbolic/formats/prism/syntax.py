"""PRISM files as they are written: names are not yet looked up, nor types checked."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

Value = bool | int | Fraction | float  # decimals stay exact, so that 1-0.7-0.3 is 0

LITERAL, NAME, LABEL, NEGATIVE, CONDITIONAL = "literal", "name", "label", "negative", "?"
TEMPORAL = frozenset("XFGUWR")
# The operands of BOUNDED are an F, G or U and the bound's numbers. Its text is `<=`, INTERVAL, ...
BOUNDED, INTERVAL = "bounded", "[]"
UNBRACKETED = "unbracketed"  # the text of a run of `^` or of `=>`, which is grouped to the right
BUILT_IN_LABELS = ("init", "deadlock")
_LOOSEST_FIRST = f"U,W,R ? => <=> | & ! =,!= <,<=,>,>= +,- *,/ ^ {NEGATIVE}"
BINDING = {op: rank for rank, ops in enumerate(_LOOSEST_FIRST.split()) for op in ops.split(",")}


class Expression(NamedTuple):
    """`op` is an operator, a function's name or a leaf's kind.

    A run of one operator is one node, so that a long sum is not deep. The operands of a conditional
    are pairs of condition and value, and then the last value.
    """

    op: str
    operands: tuple["Expression", ...]
    line: int
    text: str = ""  # of a leaf
    depth: int = 1


class Constant(NamedTuple):
    name: str
    type: str
    value: Expression | None
    line: int


class Definition(NamedTuple):
    """A formula or a label."""

    kind: str
    name: str
    value: Expression
    line: int


class WrittenVariable(NamedTuple):
    name: str
    bounds: tuple[Expression, Expression] | None  # None for a Boolean
    initial: Expression | None
    line: int


class WrittenBranch(NamedTuple):
    weight: Expression | None
    assignments: tuple[tuple[str, Expression], ...]


class WrittenCommand(NamedTuple):
    action: str  # empty if it has none
    guard: Expression
    branches: tuple[WrittenBranch, ...]
    line: int


class Module(NamedTuple):
    """A module or, with a `base`, a renamed copy of one."""

    name: str
    variables: tuple[WrittenVariable, ...]
    commands: tuple[WrittenCommand, ...]
    line: int
    renaming: tuple[tuple[str, str], ...] = ()
    base: str = ""  # the module that this one copies


class WrittenReward(NamedTuple):
    action: str | None  # None for a state reward
    guard: Expression
    value: Expression


class Rewards(NamedTuple):
    """A reward structure."""

    name: str
    items: tuple[WrittenReward, ...]


class Query(NamedTuple):
    """`Pmax=? [path]`, or `Rmin=? [path]` with its reward structure."""

    path: Expression
    reward: str | int | None  # a reward structure's name, or its number from 1


@dataclass
class Declarations:
    """What a model declares. A property file has only the first three kinds."""

    file: str
    constants: list[Constant] = field(default_factory=list)
    formulas: list[Definition] = field(default_factory=list)
    labels: list[Definition] = field(default_factory=list)
    globals: list[WrittenVariable] = field(default_factory=list)
    modules: list[Module] = field(default_factory=list)
    rewards: list[Rewards] = field(default_factory=list)
    unbracketed: dict[str, int] = field(default_factory=dict)  # see `first_unbracketed`

    def add(self, item: object) -> None:
        match item:
            case Constant():
                self.constants.append(item)
            case Definition():
                (self.labels if item.kind == "label" else self.formulas).append(item)
            case WrittenVariable():
                self.globals.append(item)
            case Module():
                self.modules.append(item)
            case Rewards():
                self.rewards.append(item)
