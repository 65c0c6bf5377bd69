"""Checked access to nested data, so that every fault names its file, line and key."""

import math
import numbers
import os
import re
import reprlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import NamedTuple, SupportsFloat, SupportsInt

from ...errors import InputError, LimitError, did_you_mean
from ...model.robot import MOST_COST

KeyPath = tuple[str | int, ...]


class Source(NamedTuple):
    """Where a document came from, and how to find the line of a key in it."""

    name: str
    lines: Callable[[], Iterable[tuple[KeyPath, int]]] = tuple  # called only to report a fault
    untyped: bool = False  # numbers come as text

    def line_of(self, path: KeyPath) -> int | None:
        """The line of the value or, if it is absent, of the nearest value round it."""
        depth, nearest = 0, None
        with suppress(RecursionError):  # the fault matters more than its line
            for start, line in self.lines() if path else ():
                if len(start) > depth and path[: len(start)] == start:
                    depth, nearest = len(start), line
                    if start == path:
                        break
        return nearest


class Field(NamedTuple):
    """A value of a TOML, YAML or JSON document, or of Python data, and where it stands.

    A key that is absent has the value None. The accessors raise InputError for a wrong type.
    """

    value: object
    source: Source
    path: KeyPath = ()

    @property
    def given(self) -> bool:
        return self.value is not None

    @property
    def is_table(self) -> bool:
        return isinstance(self.value, dict | Mapping)

    @property
    def is_true(self) -> bool:
        """For a flag in another tool's file, which YAML leaves as text."""
        return str(self.value).lower() in ("true", "yes", "on", "y", "1")

    @property
    def where(self) -> str:
        line = self.source.line_of(self.path)
        keys = "".join(map(_spell, self.path)).removeprefix(".")
        return ", ".join(filter(None, [self.source.name, f"line {line}" if line else "", keys]))

    def error(self, message: str) -> InputError:
        return InputError(f"{self.where}: {message}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Adds this field's place to the errors raised inside."""
        try:
            yield
        except (InputError, LimitError) as error:
            raise type(error)(f"{self.where}: {error}") from None

    def expected(self, kind: str) -> InputError:
        if not self.given:
            return self.error(f"this is missing. Add it, as {kind}.")
        shown = str(self.value).lower() if isinstance(self.value, bool) else _brief(self.value)
        return self.error(f"this must be {kind}, not {shown}.")

    def key(self, name: str) -> "Field":
        return Field(self._mapping().get(name), self.source, (*self.path, name))

    def table(self, *allowed: str) -> "Field":
        """Itself, once it is known to have none but the `allowed` keys."""
        for name, field in self.items():
            if name not in allowed:
                raise field.error(f"unknown key {name!r}.{did_you_mean(name, allowed)}")
        return self

    def items(self) -> Iterator[tuple[str, "Field"]]:
        for key, value in self._mapping().items():
            if not _is_name(key):
                raise self.error(f"the key {_brief(key)} is not a name. Give it as text.")
            name = str(key)
            yield name, Field(value, self.source, (*self.path, name))

    def entries(self) -> list["Field"]:
        if not self.given:
            return []
        if not isinstance(self.value, list | tuple):
            raise self.expected("a list")
        return [Field(value, self.source, (*self.path, at)) for at, value in enumerate(self.value)]

    def one_or_more(self) -> list["Field"]:
        """The entries of a list or, from Python, a set. A single value stands for a list of it."""
        if isinstance(self.value, set | frozenset):
            return self._replace(value=sorted(self.value, key=str)).entries()
        return self.entries() if isinstance(self.value, list | tuple | None) else [self]

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.expected("text in quotes")
        return self.value

    def file_name(self) -> str:
        return os.fsdecode(self.value) if isinstance(self.value, os.PathLike) else self.text()

    def name(self) -> str:
        if not _is_name(self.value):
            raise self.expected("a name in quotes")
        return str(self.value)

    def one_of(self, known: Collection[str], kind: str) -> str:
        name = self.name()
        if name not in known:
            raise self.error(f"unknown {kind} {name!r}.{did_you_mean(name, known)}")
        return name

    def flag(self) -> bool:
        if self.source.untyped and str(self.value).lower() in ("true", "false"):
            return self.is_true
        if self.given and not isinstance(self.value, bool):
            raise self.expected("true or false")
        return bool(self.value)

    def integer(self) -> int:
        number = self.number("a whole number")
        if not number.is_integer():
            raise self.expected("a whole number")
        return int(self.value) if isinstance(self.value, int) else int(number)

    def number(self, kind: str = "a number", low: float = -1e300, high: float = 1e300) -> float:
        value, number = self.value, math.nan
        with suppress(ValueError, OverflowError, TypeError):
            if isinstance(value, str):
                number = float(value) if self.source.untyped else number
            elif isinstance(value, SupportsFloat) and not isinstance(value, bool):
                number = float(value)
        if not low <= number <= high:
            raise self.expected(kind)
        return number

    def probability(self) -> float:
        return self.number("a probability, a number from 0 to 1", 0, 1)

    def cost(self) -> float:
        return self.number(
            f"a cost, a finite number of 0 or more, up to {MOST_COST:g}", 0, MOST_COST
        )

    def _mapping(self) -> Mapping[object, object]:
        if not self.given:
            return {}
        if not isinstance(self.value, dict | Mapping):
            raise self.expected("a table of keys and values")
        return self.value


def _is_name(value: object) -> bool:
    """Whole numbers pass for names, as people number their places."""
    if isinstance(value, str):
        return bool(value.strip())
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    return whole and isinstance(value, SupportsInt) and abs(int(value)) < 2**64


def _spell(key: str | int) -> str:
    if isinstance(key, int):
        return f"[{key}]"
    return f".{key}" if re.fullmatch(r"[\w-]+", key) else f'."{key}"'


def _brief(value: object) -> str:
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return "a number this long"
