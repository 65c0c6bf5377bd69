"""What planning returns."""

from dataclasses import dataclass
from functools import cached_property

from .guarantee.ceiling import ceiling
from .guarantee.takeover.bound import takeover_guarantee
from .markov.precision import rounded
from .policy.allocation import allocation
from .policy.makespan import makespan
from .policy.policy import Policy
from .reallocation.stopping import StoppedBy


@dataclass(frozen=True, kw_only=True)
class Result:
    """The attributes are the fields of `stapu plan --json`, and the policy."""

    policy: Policy
    engine: str
    engine_reason: str
    seconds: dict[str, float]
    size: int
    size_unit: str
    stopped_by: StoppedBy | None
    notes: tuple[str, ...]
    method_notes: tuple[str, ...] = ()  # those of `notes` that only say how it was computed
    balance: float | None = None  # the share of the probability that could go for a short makespan
    hopeless: tuple[str, ...] = ()  # with a probability of 0: the tasks that no robot can do
    resumed: bool = False  # the first plan is a saved one
    search_ended: bool = False  # `search` was asked for, and did all its work within the limit

    def __repr__(self) -> str:
        return (
            f"<Result with team_probability {self.team_probability:.6g}, guarantee "
            f"{self.guarantee:.6g}, reallocations {self.reallocations}, engine {self.engine!r}>"
        )

    @property
    def team_probability(self) -> float:
        return self.policy.team_probability or 0.0

    @property
    def team_bound(self) -> float:
        """No first plan is likelier than this."""
        return self.policy.team_bound or 0.0

    @property
    def optimal(self) -> bool:
        """Whether the first plan is proven to be the likeliest."""
        return self.team_probability >= self.team_bound

    @property
    def team_cost(self) -> float | None:
        """None unless cost was minimised."""
        return self.policy.team_cost

    @property
    def cost_optimal(self) -> bool:
        """Whether `team_cost`, if there is one, is proven least among the likeliest plans."""
        return self.policy.cost_optimal

    @property
    def dropped(self) -> list[str]:
        """The names of the tasks that were left out, as they have no chance."""
        return list(self.policy.dropped)

    @property
    def makespan(self) -> float:
        """The largest cost of one robot's part of the first plan; 0 if there is no plan."""
        plans = self.policy.plans
        return rounded(makespan(self.policy.mission, plans[0])) if plans else 0.0

    @property
    def first_guarantee(self) -> float:
        """The guarantee before any reallocation."""
        return self.policy.growth[0] if self.policy.growth else self.guarantee

    @property
    def guarantee(self) -> float:
        return self.policy.guarantee

    @cached_property
    def takeover_guarantee(self) -> float:
        """A `Dispatcher` succeeds with at least this chance, whatever the timing."""
        return takeover_guarantee(self.policy) or 0.0

    @cached_property
    def ceiling(self) -> float:
        """No joint policy is likelier to succeed than this."""
        return ceiling(self.policy)

    @property
    def uncovered(self) -> float:
        return self.policy.uncovered

    @property
    def expected_cost(self) -> float | None:
        """Of all robots' actions, until the run succeeds, fails or is uncovered.

        None if the guarantee is only a lower bound.
        """
        return self.policy.expected_cost

    @property
    def reallocations(self) -> int:
        return max(len(self.policy.plans) - 1, 0)

    @property
    def complete(self) -> bool:
        return self.policy.complete

    @property
    def allocation(self) -> dict[str, list[str]]:
        return allocation(self.policy)

    def _repr_svg_(self) -> str:
        from .views.report.picture import map_svg

        return map_svg(self.policy)
