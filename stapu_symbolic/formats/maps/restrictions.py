"""A topological map's restrictions, read as conditions on a robot's traits.

Topological navigation writes them as Boolean expressions in `&`, `|` and `~`, such as
`robot_short | robot_tall`. They are parsed, never run, and only once a robot has traits.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...errors import InputError
from ...logic.formula import Formula, Op
from ...logic.parser import parse_formula
from ..documents.fields import Field

_CONSTANTS = {"true": True, "none": True, "false": False}
_ROBOT_TYPE = "robot_"  # how topological navigation names a condition on the kind of robot


class Restriction(NamedTuple):
    """One condition on a node or an edge, not yet parsed."""

    text: Field
    at_run_time: bool  # it may speak of the moment, as `obstacleFree_1` does


@dataclass
class Restrictions:
    """All of a place's or an arc's restrictions must hold. Of duplicate arcs, one will do."""

    places: dict[str, list[Restriction]] = field(default_factory=dict)
    moves: dict[tuple[str, str], list[list[Restriction]]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any(True for _ in self._all())

    @cached_property
    def traits(self) -> frozenset[str]:
        """The names that speak of the robot, in lower case. Raises InputError."""
        return frozenset(
            name
            for restriction in self._all()
            for name in self._names(restriction)
            if not restriction.at_run_time or name.startswith(_ROBOT_TYPE)
        )

    @cached_property
    def circumstances(self) -> frozenset[str]:
        """The other names, which only a running robot can judge. They are taken to be kind."""
        names = (name for restriction in self._all() for name in self._names(restriction))
        return frozenset(names) - self.traits

    def barred(self, traits: Collection[str]) -> tuple[set[str], set[tuple[str, str]]]:
        """The places and the moves that are closed to a robot. Raises InputError."""
        held = {trait.lower() for trait in traits}
        values = {name: name in held for name in self.traits} | _CONSTANTS
        verdicts = {text: _can_be(formula, True, values) for text, formula in self._parsed.items()}

        def allowed(restrictions: list[Restriction]) -> bool:
            return all(verdicts[restriction.text.value] for restriction in restrictions)

        places = {place for place, restrictions in self.places.items() if not allowed(restrictions)}
        return places, {move for move, arcs in self.moves.items() if not any(map(allowed, arcs))}

    def _all(self) -> Iterable[Restriction]:
        for restrictions in self.places.values():
            yield from restrictions
        for arcs in self.moves.values():
            for restrictions in arcs:
                yield from restrictions

    @cached_property
    def _parsed(self) -> dict[object, Formula]:
        formulas: dict[object, Formula] = {}
        for restriction in self._all():
            if restriction.text.text() not in formulas:
                formulas[restriction.text.value] = _parse(restriction.text)
        return formulas

    def _names(self, restriction: Restriction) -> set[str]:
        return set(self._parsed[restriction.text.text()].atoms()) - _CONSTANTS.keys()


def read_restrictions(owner: Field) -> list[Restriction]:
    """Those of a node or an edge, but for the ones that plainly allow everyone."""
    found = []
    for key in ("restrictions", "restrictions_planning", "restrictions_runtime"):
        text = owner.key(key)
        if isinstance(text.value, bool):  # as JSON has it
            text = text._replace(value=str(text.value))
        if text.value and str(text.value).strip().lower() not in ("", "true", "none"):
            found.append(Restriction(text, key == "restrictions_runtime"))
    return found


def _parse(text: Field) -> Formula:
    try:
        formula = parse_formula(text.text().lower())  # no letter is a temporal operator then
    except InputError:
        formula = None
    if formula is None or not _is_boolean(formula):
        raise text.expected("a condition on traits, made of names, &, |, ~ and brackets")
    return formula


def _is_boolean(formula: Formula) -> bool:
    connects = formula.op in (Op.NOT, Op.AND, Op.OR)
    return not formula.operands or (connects and all(map(_is_boolean, formula.operands)))


def _can_be(formula: Formula, wanted: bool, values: dict[str, bool]) -> bool:
    """Whether the formula can have the `wanted` value, if a name without a value can have any."""
    if formula.op is Op.NOT:
        return _can_be(formula.operands[0], not wanted, values)
    if not formula.operands:
        return values.get(formula.name or formula.op.value, wanted) == wanted
    combine = all if (formula.op is Op.AND) == wanted else any
    return combine(_can_be(operand, wanted, values) for operand in formula.operands)
