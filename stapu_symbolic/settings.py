"""The planner's options, checked."""

from collections.abc import Callable
from dataclasses import dataclass, field

from .diagrams.bdd import resolve_backend
from .engines.registry import engine_type
from .reallocation.loop import ReallocationStatus
from .reallocation.stopping import ReallocationLimits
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
    enough: float | None = None
    tuning: Tuning = field(default_factory=Tuning)

    def __post_init__(self) -> None:
        engine_type(self.engine)
        resolve_backend(self.backend)
        self.reallocation_limits()

    def reallocation_limits(self) -> ReallocationLimits:
        return ReallocationLimits(self.reallocations, self.time_limit, self.enough)
