"""Reads a text file however an editor has saved it. Every reader starts here."""

import codecs
import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from .. import limits
from ..errors import InputError, LimitError, did_you_mean

StrPath = str | os.PathLike[str]

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_files_read: ContextVar[list[Path]] = ContextVar("files_read")


def read_text(path: StrPath, *, comment: str | None = None) -> str:
    """The file's text, with `\\n` line ends and composed accents.

    A code page cannot be told from the bytes, so it is refused, unless all the bytes in doubt stand
    in comments, which start with `comment`. Raises InputError or, if too large, LimitError.
    """
    text = _decode(_read_bytes(Path(path)), path)
    _files_read.get([]).append(Path(path))
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").removesuffix("\x1a")  # marks left by joining files, by DOS
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as plain text in UTF-8.")
    if not text.strip():
        raise InputError(f"{path} is empty. Check that it was saved.")
    if _UNDECODED.search(text):
        text = _without_code_page(text, path, comment)
    return unicodedata.normalize("NFC", text)


@contextmanager
def files_read() -> Iterator[list[Path]]:
    """A list of the files that are read within the block, so that none is then written over."""
    paths: list[Path] = []
    token = _files_read.set(paths)
    try:
        yield paths
    finally:
        _files_read.reset(token)


def file_beside(folder: Path, name: str) -> Path:
    """The file that a spec in `folder` calls `name`, though the spec came from another system."""
    slashed = name.replace("\\", "/")
    spellings = (name, slashed, unicodedata.normalize("NFD", slashed))
    paths = [folder / spelling for spelling in spellings]
    return next(filter(os.path.exists, paths), paths[0])


def excerpt(text: str, line: int, column: int) -> str:
    """Lines to append to a message: the text round a fault, and a caret under it."""
    written = "".join(text.split("\n")[line - 1 : line]).replace("\t", " ")
    start = max(0, column - 61)
    part = written[start : column + 30]
    shown = "".join(character if character.isprintable() else " " for character in part)
    hidden = next((character for character in part if not character.isprintable()), None)
    remark = f" The line has the invisible character U+{ord(hidden):04X}." if hidden else ""
    return f"{remark}\n  {shown}\n  {' ' * (column - 1 - start)}^"


def some(names: Sequence[str], spell: Callable[[str], str] = repr) -> str:
    """The first few names, for a message."""
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return ", ".join(map(spell, names[:5])) + more


def _read_bytes(path: Path) -> bytes:
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long
        raise InputError(f"{path} is a folder. Name a file in it.")
    try:
        size = path.stat().st_size
        if size <= limits.FILE_BYTES:
            with path.open("rb") as file:
                data = file.read(size or limits.FILE_BYTES + 1)  # a pipe has no size
            size = len(data)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file.{_neighbour(path)}") from None
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"{path} cannot be read: {cause}. Check the path.") from None
    if size > limits.FILE_BYTES:
        raise LimitError(f"{path} is larger than the limit of {limits.FILE_BYTES >> 20} MiB.")
    return data


def _neighbour(path: Path) -> str:
    try:
        hint = did_you_mean(path.name, (entry.name for entry in path.parent.iterdir()))
    except OSError:
        return f" There is no folder {path.parent}."
    return hint if hint.endswith("?") else " Check the path."


def _decode(data: bytes, path: StrPath) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:2].count(0) == 1:  # every format starts with an ASCII character
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    if encoding is None:
        return data.decode("utf-8", "surrogateescape")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        raise InputError(
            f"{path} starts as {encoding.upper()} text but is cut off or damaged. "
            "Save it again, as UTF-8."
        ) from None


def _without_code_page(text: str, path: StrPath, comment: str | None) -> str:
    for number, line in enumerate(text.split("\n"), 1):
        doubt = _UNDECODED.search(line)
        if doubt and not (comment and _opens_comment(line[: doubt.start()], comment)):
            raise InputError(
                f"{path}, line {number}: the byte 0x{ord(doubt[0]) & 0xFF:02X} is not UTF-8. The "
                "file may be in a Windows code page, which leaves its accents ambiguous. Save it "
                "with the encoding UTF-8."
            )
    return _UNDECODED.sub("?", text)


def _opens_comment(start_of_line: str, comment: str) -> bool:
    unquoted = re.sub(r""""[^"]*"?|'[^']*'?""", "_", start_of_line)
    return re.search(rf"(^|[\s;,]){re.escape(comment)}", unquoted) is not None
