"""What a value method offers: the values of one robot, given those of the robots after it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from ...markov.iteration import TwoSidedIteration
from ...team.regions import RegionGraph
from ...team.team import Team

# Gives the probability of a plan that is known for the state in hand. It may rise meanwhile.
Reached = Callable[[], float]


def no_plan() -> float:
    return 0.0


class Values(ABC):
    """For one robot: the greatest chance that it and the robots after it complete the mission."""

    converged = True  # if not, the values are only lower bounds

    @abstractmethod
    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        """The value after reading the node's label. A value below `at_least` may come back as 0."""


V = TypeVar("V", bound=Values)


class Entry(NamedTuple, Generic[V]):
    """Where a switch leads: the next robot's values, its node, and its own task codes."""

    values: V
    node: int
    codes: int


class ValueMethod(ABC, Generic[V]):
    """A way to find one robot's values. It must stay usable after `Budget.check` has raised."""

    size_unit: ClassVar[str]

    def __init__(self, team: Team) -> None:
        """Raises EngineError if the engine cannot take the team's mission."""
        self.team = team
        self.updates = 0  # how often the values of a region, or a layer, were recomputed

    @abstractmethod
    def solve(self, regions: RegionGraph, switch: Entry[V] | None, given: int) -> V:
        """`switch` is None for the last robot. Queries will have the tasks in `given` done."""

    def solve_together(self, nodes: Sequence[int], done: int, reached: Reached) -> list[V] | None:
        """Values for the robots at these nodes that need be exact only on the optimal plans.

        An engine that can profit from knowing the start overrides this. None: use `solve`.
        """
        return None

    @abstractmethod
    def size(self) -> int:
        """The most nodes in use at once, or the states of the largest team MDP solved."""

    @abstractmethod
    def count(self, values: list[V]) -> int:
        """The nodes or states that these values hold."""


def iteration_on(team: Team, regions: RegionGraph) -> TwoSidedIteration:
    """For one robot. A value may need a sweep for each state of a DFA, as under a step bound."""
    depth = sum(team.bits.codes[task] for task in team.bits.fields)
    return TwoSidedIteration(is_finite=not regions.repeatable, depth=depth)
