"""OR-Tools' CP-SAT, on one circuit through the starts and the stops.

Going on to a start means that a route ends, and costs the way to rest. The multiple-circuit
constraint is no quicker on warehouses and rings. The solver gets the full linear relaxation, and
spends no time on probing or symmetries.
"""

import math
import time
from itertools import permutations

import numpy as np
from ortools.sat.python import cp_model

from ...model.mission import Mission
from .answer import PeerAnswer
from .stop_table import END, StopTable

_LONGEST = 10**7  # CP-SAT takes integers: the riskiest leg is scaled to this

Legs = dict[tuple[int, int], cp_model.IntVar]


def solve(mission: Mission, seconds: float) -> PeerAnswer:
    """One thread gets `seconds`, once the model is built. See `StopTable` for errors.

    Risks are rounded down, so the bound is true. `optimal` holds up to that rounding.
    """
    began = time.perf_counter()
    table = StopTable(mission, "CP-SAT")
    longest = max(risks[np.isfinite(risks)].max(initial=0.0) for risks in table.risks)
    scale = _LONGEST / (float(longest) or 1.0)
    model, circuits = _model(table, scale)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.linearization_level = 2
    solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    solver.parameters.catch_sigint_signal = False
    status = solver.solve(model)
    probability, bound = 0.0, float(status != cp_model.INFEASIBLE)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        following = dict(leg for legs in circuits for leg in legs if solver.value(legs[leg]))
        probability = table.probability(_routes(following, len(table.kinds)))
        bound = max(math.exp(-max(solver.best_objective_bound, 0) / scale), probability)
    optimal = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return PeerAnswer(probability, bound, optimal, time.perf_counter() - began)


def _model(table: StopTable, scale: float) -> tuple[cp_model.CpModel, list[Legs]]:
    """Each kind of robot has its own circuit, which may leave out any stop but its starts."""
    model, robots = cp_model.CpModel(), len(table.kinds)
    stops = range(robots + 1, table.size)
    skips = [{stop: model.new_bool_var("") for stop in stops} for _ in table.risks]
    for choices in [*table.visits, *([stop] for ends in table.deliveries for stop in ends)]:
        model.add_exactly_one(~skipped[stop] for skipped in skips for stop in choices)
    circuits, weights = [], []
    for kind, (risks, skipped) in enumerate(zip(table.risks, skips, strict=True)):
        starts = [robot + 1 for robot in range(robots) if table.kinds[robot] == kind]
        # END lies on the circuit too, just before the first start, so that it is never empty.
        legs: Legs = {}
        for tail, head in permutations([END, *starts, *stops], 2):
            risk = risks[tail, head if head > robots else END]
            if tail != END and head != starts[0] and math.isfinite(risk):
                legs[tail, head] = model.new_bool_var("")
                weights.append(int(risk * scale))
        arcs = [(*leg, taken) for leg, taken in legs.items()]
        arcs += [(stop, stop, skip) for stop, skip in skipped.items()]
        model.add_circuit([*arcs, (END, starts[0], True)])
        circuits.append(legs)
    variables = [taken for legs in circuits for taken in legs.values()]
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, weights))
    if table.deliveries:
        _order_deliveries(model, table, circuits)
    return model, circuits


def _order_deliveries(model: cp_model.CpModel, table: StopTable, circuits: list[Legs]) -> None:
    """A drop-off is on the route of its pick-up, and later (Miller, Tucker and Zemlin, 1960)."""
    robots = len(table.kinds)
    ranks = [model.new_int_var(0, table.size, "") for _ in range(table.size)]
    owners = [model.new_int_var(0, robots, "") for _ in range(table.size)]
    for start in range(1, robots + 1):
        model.add(ranks[start] == 0)
        model.add(owners[start] == start)
    for legs in circuits:
        for (tail, head), taken in legs.items():
            if head > robots:
                model.add(ranks[head] == ranks[tail] + 1).only_enforce_if(taken)
                model.add(owners[head] == owners[tail]).only_enforce_if(taken)
    for pick_up, drop_off in table.deliveries:
        model.add(owners[pick_up] == owners[drop_off])
        model.add(ranks[pick_up] < ranks[drop_off])


def _routes(following: dict[int, int], robots: int) -> list[list[int]]:
    routes = []
    for stop in range(1, robots + 1):
        route = []
        while (stop := following[stop]) > robots:
            route.append(stop)
        routes.append(route)
    return routes
