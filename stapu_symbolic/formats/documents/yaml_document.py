"""YAML text to a `Field`, safely.

The data is put together from PyYAML's events, because `safe_load` would turn places named `no` or
`010` into other values, has no bound on aliases, and crashes the process on deep nesting. Tags are
ignored, so nothing in a file is ever run, and every scalar but null stays text.
"""

from collections.abc import Iterator
from typing import Any

import yaml

from ... import limits
from ...errors import InputError, LimitError
from ..text import excerpt
from .fields import Field, KeyPath, Source

_NULLS = {"", "~", "null", "Null", "NULL"}


def parse_yaml(text: str, file: str) -> Field:
    """Raises InputError or, if the aliases stand for too much, LimitError."""
    try:
        value = _Builder(text, file).document()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        line, column = (mark.line + 1, mark.column + 1) if mark else (1, 1)
        raise InputError(
            f"{file}, line {line}: broken YAML: {error.problem}. Check the quotes and brackets, "
            f"and indent with spaces.{excerpt(text, line, column)}"
        ) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, max(0, text.find(chr(error.character)))) + 1
        raise InputError(f"{file}, line {line}: broken YAML: {error.reason}. Remove it.") from None

    def lines() -> list[tuple[KeyPath, int]]:
        builder = _Builder(text, file)
        builder.document(())
        return builder.lines

    return Field(value, Source(file, lines, untyped=True))


class _Builder:
    """Puts one document together from the parser's events, counting what aliases stand for."""

    def __init__(self, text: str, file: str) -> None:
        loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
        self._events: Iterator[Any] = yaml.parse(text, loader)
        self._file = file
        self._anchors: dict[str, tuple[object, int]] = {}  # the value and its size
        self._size = 0  # values so far, with aliases written out
        self._aliased = 0
        self.lines: list[tuple[KeyPath, int]] = []

    def document(self, path: KeyPath | None = None) -> object:
        """With a `path`, `lines` is filled as well."""
        document = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self._value(next(self._events), 0, path)
                if document is not None and value is not None:
                    raise InputError(f"{self._at(event)}: a second document starts. Keep one map.")
                document = document if value is None else value
        return document

    def _at(self, event: Any) -> str:
        return f"{self._file}, line {event.start_mark.line + 1}"

    def _value(self, event: Any, depth: int, path: KeyPath | None) -> object:
        if path:
            self.lines.append((path, event.start_mark.line + 1))
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before = self._size
        self._size += 1
        value: object
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif depth >= limits.YAML_NESTING:
            raise InputError(f"{self._at(event)}: nested more than {limits.YAML_NESTING} deep.")
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(depth + 1, path)
        else:
            value = self._mapping(depth + 1, path)
        if event.anchor:
            self._anchors[event.anchor] = value, self._size - before
        return value

    def _alias(self, event: Any) -> object:
        if event.anchor not in self._anchors:
            raise InputError(
                f"{self._at(event)}: the alias *{event.anchor} follows no complete anchor. "
                f"Define &{event.anchor} before it."
            )
        value, size = self._anchors[event.anchor]
        self._size += size
        self._aliased += size
        if self._aliased > limits.YAML_ALIAS_VALUES:
            raise LimitError(
                f"{self._at(event)}: the aliases stand for more than the limit of "
                f"{limits.YAML_ALIAS_VALUES:,} values. Remove the aliases of aliases."
            )
        return value

    def _sequence(self, depth: int, path: KeyPath | None) -> list[object]:
        values: list[object] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            values.append(self._value(event, depth, None if path is None else (*path, len(values))))
        return values

    def _mapping(self, depth: int, path: KeyPath | None) -> dict[str, object]:
        table: dict[str, object] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._value(event, depth, None)
            if not isinstance(key, str):
                raise InputError(f"{self._at(event)}: a key must be text. Put it in quotes.")
            if key in table:
                raise InputError(f"{self._at(event)}: the key {key!r} is given twice. Keep one.")
            table[key] = self._value(
                next(self._events), depth, None if path is None else (*path, key)
            )
        merged = table.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise InputError(f"{self._at(event)}: `<<` above must name an anchor of a mapping.")
            table.update({key: value for key, value in other.items() if key not in table})
        return table
