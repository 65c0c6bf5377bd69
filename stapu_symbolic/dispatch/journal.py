"""The state file: a line that says what it is for, and then one for each request that counted.

A dispatcher gives the same orders for the same requests, so making them again restores it.
"""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..atomic import write_text
from ..errors import InputError

FORMAT, VERSION = "stapu-dispatch", 1
_REMEDY = "Name another file to start a new run."

Entry = dict[str, Any]


class Journal:
    """A write-ahead log. A line counts once it is whole; one that a crash cut off is dropped."""

    def __init__(self, path: str, policy_digest: str, replan: bool) -> None:
        """Creates the file if need be. Raises InputError, and keeps it, if it does not fit."""
        self.path = path
        header = {"format": FORMAT, "version": VERSION, "policy": policy_digest, "replan": replan}
        try:
            if Path(path).exists() and not Path(path).is_file():
                raise InputError(f"{path}: is not a plain file. {_REMEDY}")
            if not Path(path).exists() or not Path(path).stat().st_size:
                write_text(path, json.dumps(header) + "\n")
            self._file = Path(path).open("r+b", buffering=0)  # noqa: SIM115 - until `close`
        except OSError as error:
            raise InputError(f"{path}: cannot be opened ({error.strerror}). {_REMEDY}") from None
        try:
            self._lock()
            content = self._file.readall()
            self._size = content.rfind(b"\n") + 1
            first, *lines = content[: self._size].splitlines() or [b""]
            self._check(_parsed(first), header)
            self.entries = [self._entry(line, number) for number, line in enumerate(lines, 2)]
        except BaseException:
            self.close()
            raise

    def append(self, entry: Entry) -> None:
        """It is on the disk when this returns. Raises InputError, and keeps none of it, if not."""
        line = (json.dumps(entry) + "\n").encode()
        try:
            self._file.truncate(self._size)
            self._file.seek(self._size)
            written = 0
            while written < len(line):
                written += self._file.write(line[written:])
            os.fsync(self._file.fileno())
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(self._size)
            raise InputError(
                f"{self.path}: cannot be written ({error.strerror}), so the request did not count. "
                "Make room, and send it again."
            ) from None
        self._size += len(line)

    def close(self) -> None:
        self._file.close()

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(
                    f"{self.path}: another `stapu dispatch` is using it. End that one first."
                ) from None
            except OSError:
                return  # a file system without locks

    def _check(self, found: Entry, header: Entry) -> None:
        if found.get("format") != FORMAT:
            raise InputError(f"{self.path}: not a state file of `stapu dispatch`. {_REMEDY}")
        if found.get("version") != VERSION:
            raise InputError(
                f"{self.path}: the format version is {found.get('version')!r}, and this release "
                f"reads version {VERSION}. Upgrade stapu-symbolic."
            )
        if found.get("policy") != header["policy"]:
            raise InputError(f"{self.path}: the state of a run of another policy. {_REMEDY}")
        if found.get("replan") != header["replan"]:
            how = "without" if found.get("replan") else "with"
            raise InputError(f"{self.path}: this run began {how} --no-replan. Resume it so.")

    def _entry(self, line: bytes, number: int) -> Entry:
        entry = _parsed(line)
        if not all(isinstance(entry.get(key), dict) for key in ("request", "orders")):
            raise InputError(f"{self.path}, line {number}: damaged. Restore the file. {_REMEDY}")
        return entry


def _parsed(line: bytes) -> Entry:
    """Empty unless the line is a JSON object."""
    try:
        data = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return data if isinstance(data, dict) else {}
