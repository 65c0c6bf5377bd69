"""How much room a text needs."""

import unicodedata


def text_width(text: str, size: float = 12) -> float:
    """A generous guess, since the reader's font is unknown."""
    wide = sum(unicodedata.east_asian_width(c) in "WF" or c in "mwMW%" for c in text)
    narrow = sum(c in "iljtfr.,:;' -()" for c in text)
    return size * (0.65 * len(text) + 0.35 * wide - 0.27 * narrow)
