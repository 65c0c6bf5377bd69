"""Where a command's output goes: the shared options, and a check before any work is done."""

import os
from collections.abc import Iterable
from pathlib import Path

import click

from ..atomic import check_writable
from ..errors import InputError

_INPUTS = "stapu.inputs"  # the key in click's `Context.meta`

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
output_option = click.option(
    "-o", "--output", metavar="FILE", help="Write here, not to standard output."
)


def protect_inputs(paths: Iterable[Path]) -> None:
    """Makes `check_outputs` refuse these files, for the rest of the command."""
    click.get_current_context().meta.setdefault(_INPUTS, []).extend(paths)


def check_outputs(*paths: str | None, inputs: Iterable[str | None] = ()) -> None:
    """Raises InputError if a file cannot be written, or is an input or another output.

    The inputs are `inputs`, and all the files from which the mission was read.
    """
    read = [*click.get_current_context().meta.get(_INPUTS, ()), *inputs]
    taken = {_identity(name): f"reads it as {name}" for name in read if name}
    for path in (path for path in paths if path is not None):
        check_writable(path)
        if use := taken.get(_identity(path)):
            raise InputError(
                f"{path}: this command already uses that file: it {use}. Choose another name."
            )
        taken[_identity(path)] = "writes another output there"


def _identity(path: str | Path) -> object:
    """Equal for all names of one file: through links, or in another case of letters."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino
