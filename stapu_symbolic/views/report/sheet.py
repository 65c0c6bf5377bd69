"""Finds free room on the map for one caption after another."""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .canvas import Canvas
from .tags import TAG_HEIGHT, tag_width
from .text_size import text_width
from .work import TaskMark

_CELL = 3  # the picture is a grid of cells that are free, crossed by a line, or taken
_TAKEN, _ROUTE, _LINK = 255, 4, 1  # the last two are the penalties for covering a cell
_NAME_HEIGHT = 12
_SIDES = [cmath.rect(1, math.tau * eighth / 8) for eighth in (6, 2, 0, 4, 7, 1, 5, 3)]


class Caption(NamedTuple):
    text: str
    centre: complex
    width: float
    anchor: complex  # what it names
    mark: TaskMark | None = None  # if it is a tag
    is_risk: bool = False


class Sheet:
    """The picture as a grid, on which captions are placed one after another."""

    def __init__(
        self,
        canvas: Canvas,
        routes: list[list[int]],
        tokens: list[complex | None],
        marks: list[TaskMark],
    ) -> None:
        self.captions: list[Caption] = []
        self._size, spots, sizes = canvas.size, canvas.spots, canvas.sizes
        shape = int(canvas.size.real / _CELL) + 1, int(canvas.size.imag / _CELL) + 1
        self._cells = np.zeros(shape, np.uint8)
        self._marks = np.array([mark.at for mark in marks])
        self._cross(canvas, canvas.links, _LINK, _CELL)
        legs = list({leg for route in routes for leg in pairwise(route)})
        self._cross(canvas, legs, _ROUTE, 2 * sizes.lane + _CELL)  # routes run beside the link
        for spot in spots:
            plain = not (spot.hazard or spot.restricted or spot.risk >= 0.02)
            side = 2 * (sizes.token if spot.finish else sizes.place if plain else sizes.mark)
            self._box(spot.at, side, side)[:] = _TAKEN
        for mark in marks:
            self._box(mark.at, 2 * sizes.mark, 2 * sizes.mark)[:] = _TAKEN
        for (source, target), risk in canvas.risky_links.items():
            if canvas.risk_scale.grade(risk) is not None:
                middle = (spots[source].at + spots[target].at) / 2
                self._box(middle, 2 * sizes.mark, 2 * sizes.mark)[:] = _TAKEN
        for token in filter(None, tokens):
            self._box(token, 2 * sizes.token, 2 * sizes.token)[:] = _TAKEN
        for panel in canvas.panels:
            width = text_width(panel.title, 14)
            self._box(panel.corner + complex(20 + width / 2, 18), width, TAG_HEIGHT)[:] = _TAKEN

    def add(
        self,
        text: str,
        anchor: complex,
        clear: float,
        mark: TaskMark | None = None,
        *,
        is_risk: bool = False,
    ) -> bool:
        """Places the caption outside the radius `clear`, and says whether there was room."""
        width = tag_width(text) if mark else round(text_width(text) + 2)
        height = TAG_HEIGHT if mark else _NAME_HEIGHT
        options: list[tuple[float, int, complex]] = []  # penalty, preference, centre
        for gap in (3, 8, 16, 26) if mark else (3, 8):
            for preference, side in enumerate(_SIDES):
                edge = anchor + side * (clear + gap)
                outwards = complex(round(side.real) * width, round(side.imag) * height) / 2
                centre = self._inside(edge + outwards, width)
                covered = self._box(centre, width, height)
                if covered.max() < _TAKEN and not (mark and self._misleads(edge, anchor)):
                    penalty = int(covered.sum()) + 3 * gap + 12 * (preference > 3)
                    options.append((penalty, len(options), centre))
        if options:
            centre = min(options)[2]
            self._box(centre, width + 2, height + 2)[:] = _TAKEN
            self.captions.append(Caption(text, centre, width, anchor, mark, is_risk))
        return bool(options)

    def _misleads(self, edge: complex, anchor: complex) -> bool:
        """Whether a tag that begins at `edge` would be nearer to another mark than to its own."""
        return bool(abs(self._marks - edge).min() < abs(anchor - edge) - 1)

    def _cross(
        self, canvas: Canvas, links: list[tuple[int, int]], penalty: int, breadth: float
    ) -> None:
        for source, target in {(min(link), max(link)) for link in links}:
            start, end = canvas.spots[source].at, canvas.spots[target].at
            if abs((end - start).real) < 1 or abs((end - start).imag) < 1:
                width, height = abs((end - start).real), abs((end - start).imag)
                self._box((start + end) / 2, width + breadth, height + breadth)[:] = penalty
                continue
            samples = min(int(abs(end - start) / _CELL) + 1, 200)
            for sample in range(samples):
                self._box(start + (end - start) * sample / samples, breadth, breadth)[:] = penalty

    def _inside(self, centre: complex, width: float) -> complex:
        x = min(max(centre.real, width / 2 + 4), self._size.real - width / 2 - 4)
        return complex(x, min(max(centre.imag, TAG_HEIGHT), self._size.imag - TAG_HEIGHT))

    def _box(self, centre: complex, width: float, height: float) -> NDArray[np.uint8]:
        """A view of the cells under a rectangle."""

        def span(middle: float, length: float) -> slice:
            first, last = round((middle - length / 2) / _CELL), round((middle + length / 2) / _CELL)
            return slice(max(first, 0), max(last, 0))

        return self._cells[span(centre.real, width), span(centre.imag, height)]
