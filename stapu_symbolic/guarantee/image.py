"""Follows a plan by symbolic image computation.

The distribution over the joint states is one diagram. A step applies each robot's own relation in
turn, so the ways in which robots can fail together are never listed.
"""

from contextlib import suppress

from ..budget import Budget
from ..diagrams.weighted import keep_within
from ..policy.plan import Plan
from ..semantics.rules import Rules
from .listing import TooManyTransitions, solve_by_listing
from .outcome import Outcome, make_outcome
from .plan_sets import endings
from .product import Product, Variables
from .releases import releases

_NEGLIGIBLE = 1e-15  # in a plan with cycles: what may still be under way, as a share of success
_MOST_STEPS = 5000  # beyond those that a plan without cycles could take
_SHORT_LIST = 200_000  # transitions
_LARGEST_SLICE = 20_000  # nodes; a sum over many steps is far larger than its terms


class Explorer:
    def __init__(self, rules: Rules, budget: Budget) -> None:
        self._rules, self._budget = rules, budget
        self._variables = Variables(len(rules.mission.robots))

    def explore(self, plan: Plan) -> Outcome:
        if any(part and part.entries for part in plan.parts) and plan.has_loops:
            # Robots that wait for one another have few joint states, but very long runs.
            with suppress(TooManyTransitions):
                return solve_by_listing(self._rules, plan, self._budget, _SHORT_LIST)
        return self._follow(plan)

    def _follow(self, plan: Plan) -> Outcome:
        product = Product(self._variables, self._rules, plan)
        manager, total = product.manager, product.total
        keep_within(manager, self._budget)
        succeeded, going, reallocating = endings(product)
        moving = [own for own in product.robots if len(own.all) > 1]
        relations = [(own, product.relation(own, own.transitions)) for own in moving]
        relations += releases(product)
        costs = [product.function(own, own.costs) for own in product.robots if own.costs]

        flow = reached = product.all_of(product.function(own, {0: 1.0}) for own in moving)
        success = cost = 0.0
        slices = [product.nothing]
        for _ in range(_MOST_STEPS + sum(len(own.all) for own in moving)):
            keep_within(manager, self._budget)
            cost += sum(total(flow * price) for price in costs)
            for own, relation in relations:
                flow = product.image(flow, own, relation)
            success += total(flow * succeeded)
            if exits := flow * reallocating:
                if manager.count_nodes(slices[-1:]) > _LARGEST_SLICE:
                    slices.append(product.nothing)
                slices[-1] += exits
            flow *= going
            if plan.has_loops:
                # However unlikely a state is, the exits that it leads to must be found.
                known, reached = reached, reached.maximum(flow.support())
                if known == reached and total(flow) <= _NEGLIGIBLE * success:
                    flow = product.nothing
            if not flow:
                return make_outcome(product, success, cost, slices)
        return solve_by_listing(self._rules, plan, self._budget)
