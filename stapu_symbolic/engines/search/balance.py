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
from .routing import Routing
from .schedule import rounds

_PRICES = (0.1, 0.3, 1.0, 3.0, 30.0)  # of cost, as multiples of the allowed risk per unit of cost
_CUTS = (0.5, 0.25, 0.12, 0.06, 0.03, 0.01)  # shares of the makespan to try to save
_EFFORT = 0.02  # of each try, against the search for a first plan


def balanced(
    networks: Networks, objective: Objective, request: Request, least_probability: float
) -> Iterator[Solution]:
    """Ever shorter plans than `request.best`, each with at least that probability.

    The search is charged for each route's cost past a limit, and tries lower and lower limits.
    Between two stops a robot takes the safest way at first. Then cost gets a price in risk, so
    that quicker ways come in (a Lagrangian relaxation).
    """
    team, best = networks.team, request.best
    if not best.plan:
        return
    least_probability = min(least_probability, best.probability) * (1 - ROUNDING)
    most_risk = -math.log(max(least_probability, 1e-300))
    costs = part_costs(team.mission, best.plan)
    shortest = max(costs)
    if not shortest:
        return
    has_slack = least_probability < best.probability * (1 - 10 * ROUNDING)
    prices = [share * most_risk / sum(costs) for share in _PRICES if has_slack]
    for price in (None, *prices):
        priced = networks if price is None else Networks(team, price)
        routing = Routing(priced, request.state, objective, best.plan)
        for found in _tries(routing, request, priced, most_risk, shortest):
            if found.plan and found.probability >= least_probability:
                span = makespan(team.mission, found.plan)
                is_likelier = found.probability > best.probability * (1 + ROUNDING)
                if span < shortest * (1 - ROUNDING) or (span <= shortest and is_likelier):
                    bound = max(best.bound, found.probability)
                    best, shortest = replace(found, bound=bound, engine=best.engine), span
                    yield best


def _tries(
    routing: Routing, request: Request, networks: Networks, most_risk: float, shortest: float
) -> Iterator[Solution]:
    routing.construct()
    kernel = routing.kernel
    yield routing.solution()
    *_, cooling = rounds(kernel.stops, request.effort * _EFFORT, networks.team.tuning)
    for cut in _CUTS:
        while True:
            before = kernel.improvements
            kernel.balance(most_risk, shortest * (1 - cut))
            try:
                routing.anneal(cooling)
            except OutOfTime:
                yield routing.solution()
                raise
            if kernel.improvements == before:
                break
            yield routing.solution()
            if kernel.makespan >= shortest * (1 - ROUNDING):
                break
            shortest = kernel.makespan
