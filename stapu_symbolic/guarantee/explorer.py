"""Finds a plan's outcome, by the quickest exact method that applies."""

from contextlib import suppress

from ..budget import Budget
from ..policy.plan import Plan
from ..semantics.rules import Rules
from ..tuning import Tuning
from .images.computation import ImageComputation
from .independent.chains import chains_outcome
from .independent.recent import Recent
from .independent.route_exits import RouteContext
from .independent.routes import routes_outcome
from .independent.timetable import Timetabler
from .listing import TooManyTransitions, solve_by_listing
from .outcome import PlanOutcome


class Explorer:
    """Image computation takes every plan. Each other method gives the same figures, sooner."""

    def __init__(self, rules: Rules, budget: Budget, tuning: Tuning | None = None) -> None:
        self._rules, self._budget, self._tuning = rules, budget, tuning or Tuning()
        self._recent = Recent(self._tuning.kept_bytes)
        self._routes = RouteContext(Timetabler(rules), self._recent, budget, self._tuning)
        self._images = ImageComputation(rules, budget, self._tuning)

    def explore(self, plan: Plan) -> PlanOutcome:
        """Raises OutOfTime or LimitError, as the budget does, unless the closed form applies."""
        rules, budget, tuning = self._rules, self._budget, self._tuning
        if not any(part and part.entries for part in plan.parts):
            shortcut = routes_outcome(plan, self._routes)
            if shortcut := shortcut or chains_outcome(rules, plan, budget, tuning, self._recent):
                return shortcut
        elif plan.has_loops:
            # Robots that wait for one another have few joint states, but very long runs.
            with suppress(TooManyTransitions):
                return solve_by_listing(rules, plan, budget, tuning.listed_transitions)
        return self._images.follow(plan) or solve_by_listing(rules, plan, budget)
