"""What every engine offers: from a joint state, by a deadline, a plan and an upper bound."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import ClassVar

from ..budget import Deadline, OutOfTime
from ..markov.precision import PRECISION, ROUNDING
from ..policy.plan import Plan
from ..semantics.objective import Objective
from ..semantics.rules import JointState
from ..team.team import Team


@dataclass(frozen=True)
class Solution:
    """What is known about one team MDP: `probability` <= the optimum <= `bound`.

    With no plan, a bound of 0 proves that the state has no chance.
    """

    plan: Plan | None = None
    probability: float = 0.0  # of the plan in the team MDP, exactly
    bound: float = 1.0  # proven
    cost: float | None = None  # the plan's expected cost in the team MDP, if that is the objective
    cost_is_least: bool = False  # proven, among the likeliest plans
    engine: str = ""  # that made the plan

    @property
    def optimal(self) -> bool:
        return self.probability >= self.bound * (1 - PRECISION)

    @property
    def solved(self) -> bool:
        """Whether nothing is left to improve or to prove."""
        return self.optimal and (self.cost is None or self.cost_is_least)

    def merged(self, other: "Solution") -> "Solution":
        """The better plan with the tighter bound.

        Of equal plans this one stays, unless the other is a later one of the same engine or comes
        with its own proof. So the plan does not depend on which of two engines was first.
        """
        best = other if other._beats(self) else self
        return replace(best, bound=max(min(self.bound, other.bound), best.probability))

    def _beats(self, other: "Solution") -> bool:
        if abs(self.probability - other.probability) > ROUNDING * other.probability:
            return self.probability > other.probability
        if self.plan is None or other.cost_is_least:
            return False
        if self.cost is not None and other.cost is not None:
            return self.cost_is_least or self.cost < other.cost
        return self.optimal or self.engine == other.engine


@dataclass
class Request:
    """One team MDP to solve. Engines that run side by side share it, and so their findings."""

    state: JointState  # an open one: `Rules.verdict` gives None
    deadline: Deadline = field(default_factory=Deadline)
    previous: Plan | None = None  # the plan that led here; what is left of it is a good start
    effort: float = 1.0  # 1 for a first plan. Below that, do about this share of the work
    best: Solution = field(default_factory=Solution)  # so far; an engine may prune by it
    on_improvement: Callable[[Solution], None] | None = None
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def offer(self, solution: Solution) -> None:
        with self._lock:
            merged = self.best.merged(solution)
            if merged != self.best:
                self.best = merged
                if self.on_improvement:
                    self.on_improvement(merged)


class Engine(ABC):
    """Solves the team MDP from any state that the team's origin can lead to.

    To add one, give it a folder and a line in `registry.py`.
    """

    name: ClassVar[str]
    size_unit: str = "nodes"
    default_limit: ClassVar[float | None] = None  # seconds for the first plan

    def __init__(self, team: Team, objective: Objective) -> None:
        """Raises EngineError, naming an engine that can, if it cannot take the mission."""
        self.team, self.objective = team, objective
        self.running = self.name  # the engine that does the work, if this one hands it on
        self.reason = "it was asked for"
        self.warnings: list[str] = []  # why the first plan is not proven, if time was not the cause

    @abstractmethod
    def improve(self, request: Request) -> Iterator[Solution]:
        """Plans and bounds as they are found; each may be worse than an earlier one.

        Long loops call `team.budget.check()`, which ends the work at the deadline.
        """

    @abstractmethod
    def size(self) -> int:
        """The most diagram nodes, or states, that it has held at once."""

    def notes(self) -> list[str]:
        """Sentences on how the work so far was done."""
        return []

    def solve(self, request: Request) -> Solution:
        """The best by the deadline. If this raises, `request.best` still has the best so far."""
        with suppress(OutOfTime), self.team.budget.until(request.deadline):
            for solution in self.improve(request):
                request.offer(replace(solution, engine=solution.engine or self.name))
                if request.best.solved:
                    break
        return request.best

    def bound(self, state: JointState) -> float:
        """An upper bound alone, for less work than `solve`."""
        return 0.0 if self.team.obstacles.visits_out_of_reach(state) else 1.0

    def equally_likely(self, state: JointState) -> Iterator[Plan]:
        """Optimal plans that share out the work in different ways, where those are cheap to get."""
        return iter(())
