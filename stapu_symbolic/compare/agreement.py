"""Whether engines' answers agree. Tolerances are relative, so 1e-150 is not taken for 0."""

from collections.abc import Sequence
from itertools import combinations

from .outcome import STORM_ENGINES, Outcome

OWN_TOLERANCE = 2e-9  # each of two values may be 1e-9 off
STORM_TOLERANCE = 1e-4  # Storm stops once a sweep changes less than 1e-6; the error can be more


def tolerance(*engines: str) -> float:
    return STORM_TOLERANCE if any(name in STORM_ENGINES for name in engines) else OWN_TOLERANCE


def within(value: float, bound: float, relative: float) -> bool:
    """False if either is not a number."""
    return value * (1 - relative) <= bound


def disagreements(outcomes: Sequence[Outcome]) -> list[tuple[str, str]]:
    """The pairs of engines of which one has a value above the other's bound.

    For two that claim the optimum, that is any difference. Storm claims it without giving a bound.
    """
    claims = [
        (outcome.engine, outcome.value, outcome.value if outcome.bound is None else outcome.bound)
        for outcome in outcomes
        if outcome.value is not None
    ]
    pairs = []
    for (first, value, bound), (second, other, other_bound) in combinations(claims, 2):
        relative = tolerance(first, second)
        if not (within(value, other_bound, relative) and within(other, bound, relative)):
            pairs.append((first, second))
    return pairs
