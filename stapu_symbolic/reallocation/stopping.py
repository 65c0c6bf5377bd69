"""When the reallocations stop, and why they did."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, NamedTuple

from ..budget import Budget, Deadline, OutOfTime
from ..diagrams.bdd import limit_behind
from ..errors import InputError, LimitError
from ..markov.precision import rounded

StoppedBy = Literal["reallocations", "time", "enough", "interrupt", "limit"]


@dataclass(frozen=True)
class ReallocationLimits:
    """The first limit that is reached ends the reallocations. None lifts one.

    Raises InputError if a limit is no number, or out of its range.
    """

    plans: int | None = None  # added to those that the policy has
    seconds: float | None = None
    enough: float | None = None  # the guarantee

    def __post_init__(self) -> None:
        check_limit("the number of reallocations", self.plans, Integral)
        check_limit("the time limit", self.seconds, Real)
        enough = self.enough
        if enough is not None and not (isinstance(enough, Real) and 0 <= enough <= 1):
            raise InputError(
                f"the guarantee that is enough must be a probability from 0 to 1, such as 0.99, "
                f"not {enough!r}."
            )

    def reached(self, plans: int, guarantee: float) -> StoppedBy | None:
        """The limit, other than time, that allows no more plans."""
        if self.enough is not None and rounded(guarantee) >= self.enough:
            return "enough"
        return "reallocations" if plans == self.plans else None

    def share(self, plans: int, seconds: float, guarantee: float) -> float:
        """How far the work has come towards the nearest limit, from 0 to 1."""
        pairs = (plans, self.plans), (seconds, self.seconds), (guarantee, self.enough)
        return min(max((used / limit for used, limit in pairs if limit), default=0.0), 1.0)


class ReallocationStop(NamedTuple):
    cause: StoppedBy | None  # None: the work is complete
    error: LimitError | None = None


def stop_of(
    work: Callable[[], ReallocationStop], budget: Budget, deadline: Deadline
) -> ReallocationStop:
    """Does the work, and turns the deadline, Ctrl-C or a limit into the reason why it stopped."""
    try:
        with budget.until(deadline):
            return work()
    except OutOfTime:
        return ReallocationStop("time")
    except KeyboardInterrupt:
        return ReallocationStop("interrupt")
    except Exception as error:
        if not (limit := limit_behind(error, budget)):
            raise
        return ReallocationStop("limit", limit)


def check_limit(name: str, value: float | None, kind: type) -> None:
    """Raises InputError unless the value is None, or a number of this kind and not negative."""
    if value is not None and not (isinstance(value, kind) and value >= 0):
        number = "a whole number" if kind is Integral else "a number"
        raise InputError(f"{name} must be {number} of 0 or more, not {value!r}.")
