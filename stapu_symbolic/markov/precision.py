"""The tolerances that all solvers share, and the range of the figures that they state."""

from ..errors import PrecisionError

# Iteration with repeatable branching actions is at rest when no value rises by more than AT_REST.
# Then each such action gets a BONUS that is greater than that, though never more than its best
# outcome. Values at rest with the bonus cannot rise without it, so they are an upper bound. The two
# bounds must meet within PRECISION.
AT_REST = 1e-13
BONUS = 1 + 4e-13
PRECISION = 5e-10
MOST_SWEEPS = 1500

LEAST_PROBABILITY = 1e-300


def too_small() -> PrecisionError:
    return PrecisionError("the value is too small for a float", 0.0, LEAST_PROBABILITY)


def check_range(probability: float) -> None:
    if 0 < probability < LEAST_PROBABILITY:
        raise too_small()


def rounded(figure: float) -> float:
    """Digits past the twelfth are rounding, and would differ from engine to engine."""
    return float(f"{figure:.12g}")
