"""The tolerances that all solvers share, and the range of the figures that they state."""

import math
import sys
from functools import lru_cache

from ..errors import PrecisionError

# All are relative. Stated values are right to 1e-9, and each step down leaves room for the next.
PRECISION = 5e-10  # a lower and an upper bound *meet* within this
ITERATION_ERROR = 1e-10  # what two equal values may differ by, if iteration has found them
ROUNDING = 1e-12  # the same, if they are sums and products taken in different orders
AT_REST = 1e-13  # a value that rises by less has not risen
RISK_ROUNDING = 1e-11  # in a sum of risks, and so relative in its probability

# An action *keeps the value* if it offers at least this share of its state's value. That is enough
# to find one optimal policy, since the action that last raised a value offers it up to rounding.
KEEPS_VALUE = 1 - ROUNDING
# To choose the cheapest among iterated values, every action that ties must pass. One that loses a
# little passes too, and a cycle can multiply that loss, so the policy is checked afterwards.
MAY_KEEP_VALUE = 1 - ITERATION_ERROR

# For the two-sided iteration. The bonus must exceed AT_REST by more than rounding.
BONUS = 1 + 4 * AT_REST
MOST_SWEEPS = 1500

LEAST_PROBABILITY = 1e-300

_RISK_UNIT = 2.0**52


@lru_cache(maxsize=4096)
def risk_of(chance: float) -> int:
    """-ln of a chance above 0, in fixed point: equal risks taken in any order have equal sums."""
    return round(-math.log(chance) * _RISK_UNIT)


def chance_of(risk: int) -> float:
    """The inverse of `risk_of`. It is never 0, so that `check_range` sees an underflow."""
    return max(math.exp(-risk / _RISK_UNIT), sys.float_info.min)


def too_small() -> PrecisionError:
    return PrecisionError("the value is too small for a float", 0.0, LEAST_PROBABILITY)


def check_range(probability: float) -> None:
    """Raises PrecisionError for a probability so small that a float has lost digits of it."""
    if 0 < probability < LEAST_PROBABILITY:
        raise too_small()


def rounded(figure: float) -> float:
    """Digits past the twelfth are rounding, and would differ from engine to engine."""
    return float(f"{figure:.12g}")


def stated(guarantee: float, team_probability: float) -> float:
    """The guarantee to report. Rounding alone must not put it below the team probability."""
    is_same = math.isclose(guarantee, team_probability, rel_tol=ITERATION_ERROR)
    return min(rounded(team_probability if is_same else guarantee), 1.0)
