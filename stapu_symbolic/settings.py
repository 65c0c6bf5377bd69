"""The planner's options, checked."""

from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real

from .diagrams.bdd import resolve_backend
from .engines.contract import Solution
from .engines.registry import engine_type
from .errors import InputError
from .reallocation.loop import ReallocationStatus
from .reallocation.stopping import ReallocationLimits, check_limit
from .semantics.objective import Objective
from .team.order import Order
from .tuning import Tuning


@dataclass(frozen=True)
class Settings:
    """Raises InputError if an option is wrong. `plan` says what each means."""

    engine: str = "auto"
    reallocations: int | None = None
    time_limit: float | None = 60
    objective: Objective = Objective.PROBABILITY
    memory_limit: float | None = None
    order: Order = "auto"
    backend: str | None = None
    progress: Callable[[ReallocationStatus], None] | None = None
    enough: float | None = None
    first_plan_limit: float | None = None
    balance: float | None = None
    best_effort: bool = False
    on_improvement: Callable[[Solution], None] | None = None  # of the first plan, from any thread
    tuning: Tuning = field(default_factory=Tuning)

    def __post_init__(self) -> None:
        engine_type(self.engine)
        resolve_backend(self.backend)
        self.reallocation_limits()
        check_limit("the limit for the first plan", self.first_plan_limit, Real)
        if self.balance is None:
            return
        if not (isinstance(self.balance, Real) and 0 <= self.balance <= 1):
            raise InputError(
                "the loss for --balance is a share of the team probability, from 0 to 1, not "
                f"{self.balance!r}. For 2%, write 0.02."
            )
        if self.objective is Objective.COST:
            raise InputError(
                "--balance shortens the longest route, and --minimize-cost the sum of all routes. "
                "Give one of the two."
            )

    def reallocation_limits(self) -> ReallocationLimits:
        return ReallocationLimits(self.reallocations, self.time_limit, self.enough)

    def first_plan_seconds(self) -> float | None:
        given = self.first_plan_limit
        return engine_type(self.engine).default_limit if given is None else given
