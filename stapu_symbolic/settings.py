"""The planner's options, checked."""

from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Integral, Real

from .diagrams.bdd import resolve_backend
from .engines.registry import engine_type
from .errors import InputError
from .reallocation.loop import ReallocationStatus
from .semantics.objective import Objective
from .team.order import Order
from .tuning import Tuning


@dataclass(frozen=True)
class Settings:
    engine: str = "auto"
    reallocations: int | None = None
    time_limit: float | None = 60
    objective: Objective = Objective.PROBABILITY
    memory_limit: float | None = None
    order: Order = "auto"
    backend: str | None = None
    progress: Callable[[ReallocationStatus], None] | None = None
    tuning: Tuning = field(default_factory=Tuning)

    def __post_init__(self) -> None:
        engine_type(self.engine)
        resolve_backend(self.backend)
        _check_limit("the number of reallocations", self.reallocations, Integral)
        _check_limit("the time limit", self.time_limit, Real)


def _check_limit(name: str, value: float | None, kind: type) -> None:
    if value is not None and not (isinstance(value, kind) and value >= 0):
        number = "a whole number" if kind is Integral else "a number"
        raise InputError(f"{name} must be {number} of 0 or more, not {value!r}.")
