"""Patrolling Sim `.graph` files: values separated by white space.

The header is the vertex count, the picture's width and height, metres per pixel and, in newer
files, an x and y offset. Each vertex is its id, x and y in pixels, a neighbour count, and for each
neighbour its id, a compass direction and a cost.
"""

import math
import re

from ...errors import InputError
from ...model.robot import Position
from .place_graph import PlaceGraph, check_state_count


class _Words:
    """The file's words, one at a time. `what` is how a message names the one expected."""

    def __init__(self, text: str, file: str) -> None:
        self._file = file
        self._words = (
            (number, word)
            for number, line in enumerate(text.split("\n"), 1)
            for word in line.split()
        )
        self.line = 1

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(f"{self._file}, line {line or self.line}: {message}")

    def next(self) -> str | None:
        self.line, word = next(self._words, (self.line, None))
        return word

    def word(self, what: str, pattern: str) -> str:
        word = self.next()
        if word is None:
            raise self.error(f"the file is cut off: {what} should come next. Copy it again.")
        if not re.fullmatch(pattern, word):
            raise self.error(f"expected {what}, but found {word[:40]!r}. Check the values here.")
        return word

    def count(self, what: str) -> int:
        return int(self.word(f"{what} (a whole number)", r"[0-9]{1,18}"))

    def number(self, what: str, sign: str = "[-+]?") -> float:
        number = float(self.word(what, sign + r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"))
        if not math.isfinite(number * number):
            raise self.error(f"{what} is too large. Check the value.")
        return number


def read_patrolling_sim(text: str, file: str) -> PlaceGraph:
    values = _Words(text, file)
    size = values.count("the number of vertices")
    check_state_count(size)
    _, _, scale = (values.number(f"the map's {what}") for what in ("width", "height", "resolution"))
    left, bottom = 0.0, 0.0
    if _has_offsets(text):
        left, bottom = values.number("the map's x offset"), values.number("the map's y offset")
    graph = PlaceGraph()
    first_mention: dict[str, tuple[str, int]] = {}
    for _ in range(size):
        place = f"v{values.count('the id of a vertex')}"
        if place in graph.places:
            raise values.error(f"vertex {place} is listed twice. Give each its own id.")
        x, y = values.number(f"the x of {place}"), values.number(f"the y of {place}")
        graph.add_place(place, Position(left + x * scale, bottom + y * scale))
        for _ in range(values.count(f"the number of neighbours of {place}")):
            target = f"v{values.count(f'the id of a neighbour of {place}')}"
            first_mention.setdefault(target, (place, values.line))
            values.word("a compass direction such as N or SW", "[A-Za-z]+")
            graph.add_move(place, target, values.number("a cost of 0 or more", sign=r"\+?"))
    if values.next() is not None:
        raise values.error(f"there is more after the {size} vertices. Correct the first number.")
    for target, (place, line) in first_mention.items():
        if target not in graph.places:
            raise values.error(
                f"{place} has an edge to {target}, which is not in the file. Correct the id.", line
            )
    return graph


def _has_offsets(text: str) -> bool:
    """Before the first direction come the header, four values for each vertex, and one id."""
    words = text.split()
    before = next((at for at, word in enumerate(words) if word.isalpha()), 0)
    return before % 4 != 1
