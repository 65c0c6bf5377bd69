"""Follows a plan by symbolic image computation.

The distribution over the joint states is one diagram. A step applies each robot's relation in
turn, so the ways in which robots can fail together are never listed.
"""

from functools import cached_property

from ...budget import Budget
from ...diagrams.weighted import keep_within
from ...policy.plan import Plan
from ...semantics.rules import Rules
from ...tuning import Tuning
from ..outcome import OutcomeMethod, PlanOutcome
from ..tracks import NEGLIGIBLE
from .exits import DiagramExits
from .plan_sets import endings
from .product import Product, TrackVariables
from .releases import releases


class ImageComputation:
    """Forward images under a partitioned transition relation (Burch, Clarke and Long, 1991)."""

    def __init__(self, rules: Rules, budget: Budget, tuning: Tuning) -> None:
        self._rules, self._budget, self._tuning = rules, budget, tuning

    def follow(self, plan: Plan) -> PlanOutcome | None:
        """None if cycles keep the plan going for too many steps.

        Raises LimitError if the plan moves more robots than the diagrams have variables for.
        """
        product = Product(self._variables, self._rules, plan, self._budget)
        manager, total = product.manager, product.total
        keep_within(manager, self._budget)
        succeeded, going, reallocating = endings(product)
        moving = [robot for robot in product.robots if len(robot.all) > 1]
        relations = [(robot, product.relation(robot, robot.transitions)) for robot in moving]
        relations += releases(product)
        costs = [product.function(robot, robot.costs) for robot in product.robots if robot.costs]

        flow = reached = product.all_of(product.function(robot, {0: 1.0}) for robot in moving)
        success = cost = 0.0
        slices = [product.nothing]  # a sum of exits over many steps is far larger than its terms
        for _ in range(self._tuning.cycle_steps + sum(len(robot.all) for robot in moving)):
            keep_within(manager, self._budget)
            cost += sum(total(flow * price) for price in costs)
            for robot, relation in relations:
                self._budget.check()
                flow = product.image(flow, robot, relation)
            success += total(flow * succeeded)
            if exits := flow * reallocating:
                if manager.count_nodes(slices[-1:]) > self._tuning.slice_nodes:
                    slices.append(product.nothing)
                slices[-1] += exits
            flow *= going
            if plan.has_loops:
                # However unlikely a state is, the exits that it leads to must be found.
                known, reached = reached, reached.maximum(flow.support())
                if known == reached and total(flow) <= NEGLIGIBLE * success:
                    flow = product.nothing
            if not flow:
                outcome = PlanOutcome(OutcomeMethod.IMAGES, success, cost, {})
                outcome.unlisted = DiagramExits(product, slices, self._tuning.exits_drawn)
                outcome.list_at_once(self._tuning.listed_exits)  # which frees the diagrams
                return outcome
        return None

    @cached_property
    def _variables(self) -> TrackVariables:
        return TrackVariables()
