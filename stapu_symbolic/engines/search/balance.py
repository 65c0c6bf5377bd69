"""Trades probability for a shorter makespan."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...budget import OutOfTime
from ...markov.precision import ROUNDING
from ...policy.makespan import makespan, part_costs
from ...semantics.objective import Objective
from ..contract import Request, Solution
from .networks import Networks
from .routing import Cooling, Routing
from .schedule import balancing_round

_PRICES = (0.1, 0.3, 1.0, 3.0, 30.0)  # of cost, as multiples of the allowed risk per unit of cost
_CUTS = (0.5, 0.25, 0.12, 0.06, 0.03, 0.01)  # shares of the makespan to try to save
_MOST_RISK = 700.0  # about that of the least float
_EFFORT_ON_TIES = 0.2  # where no probability may be given up


def shorter_plans(
    networks: Networks, objective: Objective, request: Request, least_probability: float
) -> Iterator[Solution]:
    """Ever shorter plans than `request.best`, each with at least that probability.

    The search is charged for each route's cost past a limit, and tries lower and lower limits.
    Between two stops a robot takes the safest way at first. Then cost gets a price in risk, so
    that quicker ways come in (a Lagrangian relaxation).
    """
    team, best = networks.team, request.best
    if not best.plan or not any(costs := part_costs(team.mission, best.plan)):
        return
    has_slack = least_probability < best.probability * (1 - ROUNDING)
    least_probability = min(least_probability, best.probability) * (1 - ROUNDING)
    most_risk = -math.log(least_probability) if least_probability > 0 else _MOST_RISK
    prices = [share * most_risk / sum(costs) for share in _PRICES if has_slack]
    effort, shortest = request.effort * (1 if has_slack else _EFFORT_ON_TIES), max(costs)
    for price in (None, *prices):
        priced = networks if price is None else Networks(team, price)
        routing = Routing(priced, request.state, objective, best.plan)
        routing.construct()
        cooling = balancing_round(routing.kernel.stops, effort, team.tuning)
        for found in _tighten(routing, cooling, most_risk, shortest):
            if not found.plan or found.probability < least_probability:
                continue
            span = makespan(team.mission, found.plan)
            is_likelier = found.probability > best.probability * (1 + ROUNDING)
            if span < shortest * (1 - ROUNDING) or (span <= shortest and is_likelier):
                bound = max(best.bound, found.probability)
                best, shortest = replace(found, bound=bound, engine=best.engine), span
                yield best


def _tighten(
    routing: Routing, cooling: Cooling, most_risk: float, span: float
) -> Iterator[Solution]:
    """The routes as they are, and after each gain. A cut is repeated for as long as it helps."""
    kernel = routing.kernel
    yield routing.solution()
    for cut in _CUTS:
        while True:
            before = kernel.improvements
            kernel.balance(most_risk, span * (1 - cut))
            try:
                routing.anneal(cooling)
            except OutOfTime:
                yield routing.solution()
                raise
            if kernel.improvements == before:
                break
            yield routing.solution()
            if kernel.makespan >= span * (1 - ROUNDING):
                break
            span = kernel.makespan
