"""What a user may have meant by a name that is unknown, or that stands in an operator's place."""

import re
from collections.abc import Collection
from difflib import SequenceMatcher, get_close_matches

from ..errors import did_you_mean
from .formula import quote

_OPERATOR_WORDS = {
    "and": "&",
    "or": "|",
    "not": "!",
    "implies": "->",
    "iff": "<->",
    "next": "X",
    "eventually": "F",
    "finally": "F",
    "always": "G",
    "globally": "G",
    "never": "G !",
    "until": "U",
    "unless": "W",
    "release": "R",
    "v": "R",  # ltl2ba and Spin
    **{letter.lower(): letter for letter in "XFGUWR"},
}


def operator_hint(word: str) -> str | None:
    """A sentence without its full stop, if the name `word` looks like operators."""
    meant = _OPERATOR_WORDS.get(word.lower())
    if re.fullmatch(r"[FGX]{2,}", word):
        meant = " ".join(word)
    if meant is None or meant == word:
        return None
    return f"`{word}` is read as a name. Write `{meant}` for the operator"


def atom_hint(name: str, known: Collection[str]) -> str:
    """As `did_you_mean`, but it keeps the operators that are glued to a name, as in `Fdesk`."""
    if any(other.casefold() == name.casefold() for other in known):
        return did_you_mean(name, known)
    if name.lower() in ("true", "false"):
        return f" Did you mean `{name.lower()}`?"
    spaced = _unglued(name, known)
    return f" Did you mean `{spaced}`, with a space?" if spaced else did_you_mean(name, known)


def _unglued(name: str, known: Collection[str]) -> str | None:
    for at, letter in enumerate(name):
        if letter in "UWR" and name[:at] in known and name[at + 1 :] in known:
            return f"{quote(name[:at])} {letter} {quote(name[at + 1 :])}"
    # The reading that leaves the least to correct wins; on a tie, the one with fewer operators.
    readings = []
    for count in range(min(len(name) - len(name.lstrip("FGX")), 5) + 1):
        for close in get_close_matches(name[count:], known, n=1):
            likeness = SequenceMatcher(None, name[count:], close).ratio()
            readings.append((-likeness, count, close))
    _, count, close = min(readings, default=(0, 0, ""))
    return " ".join([*name[:count], quote(close)]) if count else None
