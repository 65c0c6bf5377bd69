"""Measurements of missions that grow."""

from collections.abc import Callable, Iterable

from .markdown import table
from .measurement import Measurement

Series = dict[int, Measurement]  # by the mission's size


def grow(sizes: Iterable[int], measure: Callable[[int], Measurement]) -> Series:
    """Stops after the first size that is not solved: a larger one would not be either."""
    series = {}
    for size in sizes:
        series[size] = measure(size)
        if not series[size].solved:
            break
    return series


def series_table(
    heading: str, columns: dict[str, Series], cell: Callable[[Measurement | None], str]
) -> str:
    sizes = sorted({size for series in columns.values() for size in series})
    rows = [[size, *(cell(series.get(size)) for series in columns.values())] for size in sizes]
    return table([heading, *columns], rows)
