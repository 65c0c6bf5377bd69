"""Names in quotes that a property file defines: its labels, and its named properties."""

from collections.abc import Collection
from functools import cache

from ... import limits
from ...errors import did_you_mean
from .faults import Fault
from .program import labels_by_name
from .property_file import Property
from .syntax import BUILT_IN_LABELS, LABEL, Expression
from .terms import too_many_terms
from .tree_builder import too_deep


class References:
    """`model_labels` are those of all the models. The methods raise a Fault or InputError."""

    def __init__(self, stated: Property, model_labels: Collection[str]) -> None:
        self._labels = labels_by_name(stated.declarations)
        self._meaning = cache(
            lambda name: self._labels[name].value if name in self._labels else stated.read(name)
        )
        self.model_labels = frozenset(model_labels)
        self.names = {*model_labels, *BUILT_IN_LABELS, *self._labels, *stated.named}
        self._open: set[str] = set()  # the names that are being written out
        self._terms = 0
        for name, label in self._labels.items():
            if name in model_labels:
                raise Fault(label.line, f'a model has the label "{name}" already. Rename this one.')

    def written_out(self, expression: Expression, depth: int = 0) -> Expression:
        """The expression with no names in quotes but the models' labels and the built-in ones."""
        op, operands, line, name, _ = expression
        if depth > limits.EXPRESSION_NESTING:
            raise too_deep(line)
        self._terms = self._terms + 1 if depth else 1
        if self._terms > limits.EXPRESSION_TERMS:
            raise too_many_terms(line)
        if op != LABEL:
            parts = tuple(self.written_out(operand, depth + 1) for operand in operands)
            return expression._replace(operands=parts)
        if name not in self.names:
            raise Fault(line, f"undefined label {name!r}.{did_you_mean(name, self.names)}")
        if name in self.model_labels or (name in BUILT_IN_LABELS and name not in self._labels):
            return expression
        if name in self._open:
            raise Fault(line, f'"{name}" is defined by itself. Break the cycle.')
        self._open.add(name)
        meant = self.written_out(self._meaning(name), depth + 1)
        self._open.remove(name)
        return meant
