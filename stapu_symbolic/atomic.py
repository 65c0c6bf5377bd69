"""Writes a file whole or not at all."""

import os
import uuid
from contextlib import suppress
from pathlib import Path

from .errors import InputError


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raises InputError now, and not after a long computation, if `path` cannot be written."""
    target = _target(path)
    if target.is_dir():
        raise InputError(f"{path}: is a folder. Give the name of a file.")
    if not target.parent.is_dir():
        raise InputError(f"{path}: the folder {target.parent} does not exist. Create it first.")
    if not _is_stream(path) and not os.access(target.parent, os.W_OK):
        raise InputError(f"{path}: the folder is not writable. Choose another.")


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Writes UTF-8. Raises InputError, and leaves an existing file as it was, if that fails."""
    try:
        if _is_stream(path):
            Path(path).write_text(text, encoding="utf-8")
        else:
            check_writable(path)
            _replace(_target(path), text)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None


def _target(path: str | os.PathLike[str]) -> Path:
    """The file that is replaced: a symbolic link stays, and leads to the new text."""
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            Path(path).stat()  # raises for a loop of links, or a name that is too long
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None
    return Path(path).resolve()


def _is_stream(path: str | os.PathLike[str]) -> bool:
    """Pipes and devices must be written to, never replaced."""
    return Path(path).is_char_device() or Path(path).is_fifo()


def _replace(target: Path, text: str) -> None:
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("x", encoding="utf-8", newline="\n") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
