"""The plans so far, and the chance of reaching each reallocation state that is still open."""

import heapq
import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from ..budget import Budget
from ..guarantee.outcome import Outcome
from ..markov.chain import Chain
from ..policy.plan import Plan
from ..semantics.rules import JointState

_MOST_ROUNDS = 50  # of passing a chance round a cycle of plans; the final figures are solved for


class Figures(NamedTuple):
    guarantee: float
    uncovered: float
    cost: float
    complete: bool


@dataclass
class Addressed:
    plan: Plan
    outcome: Outcome
    ending: float  # the chance that the mission is decided under this plan
    guarantee_after: float
    visits: float = 0.0  # how often a run is expected to begin this plan


class Coverage:
    """It can be interrupted anywhere: `plans` and `lost` only grow, and they decide the figures."""

    def __init__(self, origin: JointState, budget: Budget) -> None:
        self.plans: dict[JointState, Addressed] = {}
        self.lost: dict[JointState, None] = {}
        self.skipped: set[JointState] = set()  # stay uncovered, and are not offered again
        self.guarantee = 0.0
        self.settled = 0.0  # roughly, the chance that a run ends before it needs a new plan
        self._budget = budget
        self._open: dict[JointState, float] = {}
        self._queue: list[tuple[float, int, JointState]] = []
        self._unlisted: list[Addressed] = []  # the plans with exits still to be listed
        self._order = itertools.count()
        self._visits_are_exact = True
        self._spread({origin: 1.0})

    def likeliest(self) -> tuple[JointState, float] | None:
        """The open reallocation state that is reached most often; None if there is none."""
        while True:
            while self._queue and (
                self._queue[0][2] not in self._open or self._queue[0][2] in self.skipped
            ):
                heapq.heappop(self._queue)
            best = -self._queue[0][0] if self._queue else -1.0
            source = max(self._unlisted, key=_promise, default=None)
            if source is None or _promise(source) <= best:
                return (self._queue[0][2], best) if self._queue else None
            self._list_more(source)

    def add(self, plan: Plan, outcome: Outcome) -> None:
        exact, self._visits_are_exact = self._visits_are_exact, False
        self._claim(plan.start)
        onward = outcome.unlisted.total if outcome.unlisted else sum(outcome.exits.values())
        addressed = Addressed(plan, outcome, 1 - onward, self.guarantee)
        if outcome.unlisted:
            for state in (plan.start, *self.plans, *self.lost):
                self._list(addressed, state)
            self._unlisted.append(addressed)
        self.plans[plan.start] = addressed
        exact &= self._spread({plan.start: self._open.pop(plan.start, 0.0)})
        addressed.guarantee_after = self.guarantee
        self._visits_are_exact = exact

    def lose(self, state: JointState) -> None:
        exact, self._visits_are_exact = self._visits_are_exact, False
        self._claim(state)
        self.lost[state] = None
        self.settled += self._open.pop(state, 0.0)
        self._visits_are_exact = exact

    def figures(self) -> Figures:
        """Needs at least one plan."""
        outcomes = [addressed.outcome for addressed in self.plans.values()]
        if self._visits_are_exact:
            visits = [addressed.visits for addressed in self.plans.values()]
            uncovered = list(self._open.values())
        else:
            visits = self._solve_visits()
            uncovered = [
                times * chance
                for times, outcome in zip(visits, outcomes, strict=True)
                for state, chance in outcome.exits.items()
                if state not in self.plans and state not in self.lost
            ]
        pairs = list(zip(visits, outcomes, strict=True))
        uncovered += [
            times * max(outcome.unlisted.total - math.fsum(outcome.exits.values()), 0.0)
            for times, outcome in pairs
            if outcome.unlisted
        ]
        guarantee = math.fsum(times * outcome.success for times, outcome in pairs)
        cost = math.fsum(times * outcome.cost for times, outcome in pairs)
        return Figures(guarantee, math.fsum(uncovered), cost, complete=not uncovered)

    def _solve_visits(self) -> list[float]:
        numbers = {state: number for number, state in enumerate(self.plans)}
        rows, leaks = [], []
        for addressed in self.plans.values():
            exits = addressed.outcome.exits
            rows.append({numbers[state]: p for state, p in exits.items() if state in numbers})
            leaks.append(max(1 - math.fsum(rows[-1].values()), addressed.outcome.success))
        return Chain(rows, leaks, Budget()).visits([1.0] + [0.0] * (len(rows) - 1))

    def _spread(self, arriving: dict[JointState, float]) -> bool:
        """Passes new chances on through the plans. False if a cycle was cut short."""
        pending = [(_depth(state), next(self._order), state) for state in arriving]
        heapq.heapify(pending)
        rounds: dict[JointState, int] = {}
        reached: dict[JointState, float] = {}
        while pending:
            state = heapq.heappop(pending)[2]
            chance, addressed = arriving.pop(state), self.plans.get(state)
            rounds[state] = rounds.get(state, 0) + 1
            if addressed is None:
                reached[state] = reached.get(state, 0.0) + chance
            elif rounds[state] <= _MOST_ROUNDS:
                addressed.visits += chance
                self.guarantee += chance * addressed.outcome.success
                self.settled += chance * addressed.ending
                for after, onward in addressed.outcome.exits.items():
                    if after not in self.plans:
                        reached[after] = reached.get(after, 0.0) + chance * onward
                    elif after in arriving:
                        arriving[after] += chance * onward
                    else:
                        arriving[after] = chance * onward
                        heapq.heappush(pending, (_depth(after), next(self._order), after))
        for state, chance in reached.items():
            self._reach(state, chance)
        return max(rounds.values()) <= _MOST_ROUNDS

    def _reach(self, state: JointState, chance: float) -> None:
        if state in self.lost:
            self.settled += chance
        else:
            self._open[state] = total = self._open.get(state, 0.0) + chance
            heapq.heappush(self._queue, (-total, next(self._order), state))

    def _list_more(self, source: Addressed) -> None:
        exact, self._visits_are_exact = self._visits_are_exact, False
        unlisted = source.outcome.unlisted
        assert unlisted is not None
        for state in unlisted.draw():
            if (chance := self._list(source, state)) is not None:
                self._reach(state, source.visits * chance)
        if unlisted.exhausted:
            source.outcome.unlisted = None
            self._unlisted = [other for other in self._unlisted if other is not source]
        self._visits_are_exact = exact

    def _claim(self, state: JointState) -> None:
        """Lists a state among the exits of every plan that has it, before it is addressed."""
        for source in self._unlisted:
            if (chance := self._list(source, state)) is not None:
                self._reach(state, source.visits * chance)

    def _list(self, source: Addressed, state: JointState) -> float | None:
        outcome = source.outcome
        if state in outcome.exits or outcome.unlisted is None:
            return None
        self._budget.check()
        if (chance := outcome.unlisted.chance(state)) is not None:
            outcome.exits[state] = chance
        return chance


def _promise(source: Addressed) -> float:
    unlisted = source.outcome.unlisted
    return source.visits * unlisted.likeliest if unlisted else 0.0


def _depth(state: JointState) -> int:
    """Robots only fail and tasks only get done, so no plan leads to a state of less depth."""
    return state.robots.count(None) + state.done.bit_count()
