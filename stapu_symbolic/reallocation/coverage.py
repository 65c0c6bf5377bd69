"""The plans so far, and the chance of reaching each reallocation state that is still open."""

import heapq
import itertools
from collections import Counter

from ..budget import Budget
from ..guarantee.outcome import PlanOutcome
from ..policy.plan import Plan
from ..semantics.rules import JointState
from ..tuning import Tuning
from .exit_index import ExitIndex, Reach
from .figures import Addressed, PolicyFigures, policy_figures
from .open_states import OpenState, OpenStates

_Arrivals = list[tuple[Addressed, float]]  # plans, with their chances to end in some state


class Coverage:
    """The accounts of a growing policy.

    Exits are listed as they become likely enough to matter. But one that has a plan, or is lost,
    is always listed with every plan that leads to it, so the figures are exact at any moment.
    It can be interrupted anywhere: `plans` and `lost` only grow, and they decide the figures.
    """

    def __init__(self, origin: JointState, budget: Budget, tuning: Tuning) -> None:
        self.plans: dict[JointState, Addressed] = {}
        self.lost: dict[JointState, None] = {}
        self.open = OpenStates()
        self.guarantee = 0.0
        self.settled = 0.0  # roughly, the chance that a run ends before it needs a new plan
        self._budget, self._tuning = budget, tuning
        self._index = ExitIndex[Addressed]()
        self._unlisted: list[tuple[float, int, Addressed]] = []  # a heap, by `_promise`
        self._ticket = itertools.count()
        self._visits_are_exact = True
        self.open.reach(origin, 1.0, None)

    def likeliest(self) -> OpenState | None:
        """The open state whose turn it is; None if there is none."""
        tuning = self._tuning
        while True:
            priority, first = self.open.first()
            source = self._most_promising()
            if source is None:
                return first
            # Many plans may share an exit, so its chance shows only once they have all listed it.
            is_ample = len(self.open.all) >= tuning.listed_exits
            if is_ample and _promise(source) * tuning.listing_ahead <= priority:
                return first
            self._list_more(source)

    def any_open(self) -> OpenState | None:
        """An open state, for as little listing as can be; None if there is none."""
        while (entry := self.open.first()[1]) is None and (source := self._most_promising()):
            self._list_more(source)
        return entry

    def add(self, plan: Plan, outcome: PlanOutcome) -> None:
        """Addresses the plan's start. If the budget raises, the plan is not added."""
        if len(self.open.all) < self._tuning.listed_exits:
            outcome.list_at_once(self._tuning.listed_exits)
        start, unlisted = plan.start, outcome.unlisted
        arrivals = self._unlisted_arrivals(start)
        onward = unlisted.total if unlisted else sum(outcome.exits.values())
        addressed = Addressed(plan, outcome, 1 - onward, self.guarantee)
        if unlisted:
            reach = Reach.of(start, unlisted.needs_failure)
            done_sets = unlisted.done_sets(self._tuning.indexed_sets)
            for state in self._index.states_for(reach, done_sets):
                self._budget.check()
                outcome.list_exit(state)
            if not unlisted.needs_failure:
                outcome.list_exit(start)
            self._index.add_source(addressed, reach, done_sets)

        exact, self._visits_are_exact = self._visits_are_exact, False
        chance = self._close(start, arrivals)
        self.plans[start] = addressed
        exact &= self._spread(start, chance)
        addressed.guarantee_after = self.guarantee
        self._visits_are_exact = exact

    def lose(self, state: JointState) -> None:
        """Records that no plan has a chance from the state."""
        arrivals = self._unlisted_arrivals(state)
        self.settled += self._close(state, arrivals)
        self.lost[state] = None

    def figures(self) -> PolicyFigures:
        """Needs at least one plan."""
        return policy_figures(self.plans, self.lost, self._visits_are_exact)

    def _unlisted_arrivals(self, state: JointState) -> _Arrivals:
        arrivals = []
        for source in self._index.sources_for(state):
            if source.outcome.unlisted and state not in source.outcome.exits:
                self._budget.check()
                if (chance := source.outcome.unlisted.chance(state)) is not None:
                    arrivals.append((source, chance))
        return arrivals

    def _close(self, state: JointState, arrivals: _Arrivals) -> float:
        """Lists the state with the plans that lead to it, and gives the chance of reaching it."""
        self._index.add_state(state)
        reached = self.open.remove(state)
        for source, chance in arrivals:
            source.outcome.exits[state] = chance
            reached += source.visits * chance
        return reached

    def _spread(self, start: JointState, chance: float) -> bool:
        """Passes a new chance on through the plans. False if a cycle was cut short."""
        arriving = {start: chance}
        pending = [(0, 0, start)]
        rounds = Counter[JointState]()
        while pending:
            state = heapq.heappop(pending)[2]
            chance, addressed = arriving.pop(state), self.plans[state]
            rounds[state] += 1
            if rounds[state] > self._tuning.most_rounds:
                continue
            addressed.visits += chance
            self.guarantee += chance * addressed.outcome.success
            self.settled += chance * addressed.ending
            self._offer(addressed)
            for after, onward in addressed.outcome.exits.items():
                if after not in self.plans:
                    self._reach(after, chance * onward, addressed)
                elif after in arriving:
                    arriving[after] += chance * onward
                else:
                    arriving[after] = chance * onward
                    heapq.heappush(pending, (_depth(after), next(self._ticket), after))
        return max(rounds.values()) <= self._tuning.most_rounds

    def _reach(self, state: JointState, chance: float, source: Addressed) -> None:
        if state in self.lost:
            self.settled += chance
        else:
            self.open.reach(state, chance, source.plan)

    def _offer(self, source: Addressed) -> None:
        if source.outcome.unlisted:
            heapq.heappush(self._unlisted, (-_promise(source), next(self._ticket), source))

    def _most_promising(self) -> Addressed | None:
        """The plan with the likeliest exit that is still to be listed."""
        while self._unlisted:
            negated, _, source = self._unlisted[0]
            if source.outcome.unlisted and -negated == _promise(source):
                return source
            heapq.heappop(self._unlisted)
        return None

    def _list_more(self, source: Addressed) -> None:
        outcome = source.outcome
        assert outcome.unlisted is not None
        self._budget.check()
        for state in outcome.unlisted.draw():
            self._budget.check()
            if (chance := outcome.list_exit(state)) is not None:
                self._reach(state, source.visits * chance, source)
        if outcome.unlisted.exhausted:
            outcome.unlisted = None
        self._offer(source)


def _promise(source: Addressed) -> float:
    unlisted = source.outcome.unlisted
    return source.visits * unlisted.likeliest if unlisted else 0.0


def _depth(state: JointState) -> int:
    """Robots only fail and tasks only get done, so no plan leads to a state of less depth."""
    return state.robots.count(None) + state.done.bit_count()
