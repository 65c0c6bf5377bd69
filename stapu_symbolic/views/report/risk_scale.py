"""How a risk is shown: by a halo that grows and darkens with it, and a figure if it stands out."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable

from ...markov.precision import rounded

# The same in every picture, so that pictures can be compared. `marks.svg` has the colours.
_GRADE_LIMITS = (0.005, 0.02, 0.05, 0.15)
HALO_SIZES = (0.9, 1.25, 1.55, 1.9, 2.4)  # by grade, against the size of a task's mark
_SLIGHT_GRADES = 2
_COMMON = 30  # marks
_MOST_FIGURES = 12


class RiskScale:
    """For all the risks above 0 that one picture has."""

    def __init__(self, risks: Iterable[float]) -> None:
        ranked = sorted(risks, reverse=True)
        counts = Counter(map(_grade, ranked))
        lowest = min(counts, default=0)
        # A slight risk that is everywhere tells the reader nothing, and would hide the others.
        self._unmarked = lowest if lowest < _SLIGHT_GRADES and counts[lowest] > _COMMON else None
        self._ordinary = ranked[_MOST_FIGURES] if len(ranked) > _MOST_FIGURES else 0.0

    def grade(self, risk: float) -> int | None:
        """From 0 to 4; None if the risk gets no mark."""
        return None if not risk or _grade(risk) == self._unmarked else _grade(risk)

    def halo_size(self, risk: float) -> float:
        grade = self.grade(risk)
        return 0.0 if grade is None else HALO_SIZES[grade]

    def stands_out(self, risk: float) -> bool:
        """Whether it is among the few greatest, and well above all the others."""
        return risk > 1.9 * self._ordinary


def _grade(risk: float) -> int:
    return bisect_right(_GRADE_LIMITS, rounded(risk))
