"""Faults that know their line, and gain their file's name on the way out."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import InputError, LimitError, StapuError


class Fault(Exception):
    """An error at a line of a file that is not yet known. `faults_in` makes a `kind` of it."""

    def __init__(self, line: int, message: str, kind: type[StapuError] = InputError) -> None:
        super().__init__(message)
        self.line = line
        self.kind = kind


class UnknownName(InputError):
    """An expression names what its model does not declare. Another robot's model may."""


@contextmanager
def faults_in(file: str) -> Iterator[None]:
    """Turns a `Fault` into an InputError or LimitError. With no `file`, it names no place."""
    try:
        yield
    except Fault as fault:
        place = f"{file}, line {fault.line}: " if file else ""
        raise fault.kind(f"{place}{fault}") from None


def too_large(line: int, message: str) -> Fault:
    return Fault(line, message, LimitError)
