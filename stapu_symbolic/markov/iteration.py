"""Two-sided value iteration: a lower bound, and then an upper bound that proves its precision.

It is a form of optimistic value iteration (Hartmanns and Kaminski, 2020), for relative errors.
Iteration from 0 gives lower bounds. Once they are at rest, it goes on from a copy with *optimistic*
offers: an action is worth its expectation times BONUS, but no more than its best outcome. When
these values are at rest too, each action either falls short of its state's value by more than
rounding, or has no better outcome at all. Neither kind can raise a value, however often it is
repeated, so they are upper bounds. The cap keeps the bonus from adding up in an end component.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

from .precision import MOST_SWEEPS

Table = TypeVar("Table")  # all the values: arrays or diagrams

_SWEEPS_FOR_A_BOUND = 30  # for each later layer, once it is clear that iteration gives no answer


class TwoSidedIteration:
    """Runs the two phases and counts their sweeps. Its user makes the sweeps, in its own medium.

    `is_finite` says that the lower bounds reach their fixed point, as they do if no branching
    action lies on a cycle. `depth` is about how many sweeps a value needs to cross the model once.
    """

    def __init__(self, is_finite: bool, depth: int = 0) -> None:
        self.at_rest = True  # False once a layer has run out of sweeps
        self._is_finite = is_finite
        self._most_sweeps = MOST_SWEEPS + depth

    def solve(
        self, lower: Table, rise: Callable[[Table, bool], None], copy: Callable[[Table], Table]
    ) -> Table | None:
        """Raises `lower` in place and gives the upper bounds, or None if it has found none.

        `rise(values, optimistic)` works in place, in a loop over `sweeps`, and takes only offers
        that exceed a value by the share AT_REST. The caller checks that the bounds meet within
        PRECISION. If the iteration is finite, the result is `lower` itself.
        """
        rise(lower, False)
        if self._is_finite:
            return lower
        if not self.at_rest:
            return None
        upper = copy(lower)
        rise(upper, True)
        return upper if self.at_rest else None

    def sweeps(self, is_rising: Callable[[], bool]) -> Iterator[int]:
        """Counts from 1, while values rise and sweeps are left. Each layer has its own loop."""
        most = self._most_sweeps if self.at_rest else _SWEEPS_FOR_A_BOUND
        sweep = 0
        while is_rising():
            if sweep == most and not self._is_finite:
                self.at_rest = False
                return
            sweep += 1
            yield sweep
