"""PyVRP's iterated local search, on the risks between stops."""

import time

import numpy as np
import pyvrp
from numpy.typing import NDArray
from pyvrp.stop import MaxRuntime

from ...model.mission import Mission
from .answer import PeerAnswer
from .stop_table import END, StopTable

_LONGEST = 10**7  # PyVRP takes integers: the riskiest leg is scaled to this
_NO_WAY = 10**12


def solve(mission: Mission, seconds: float) -> PeerAnswer:
    """The search gets all of `seconds`, once the model is built. See `StopTable` for errors.

    Each robot is a vehicle with its own depot, an open route and the matrix of its kind. A visit
    is a client, or a group of which one is served, and a delivery is a shipment.
    """
    began = time.perf_counter()
    table = StopTable(mission, "PyVRP")
    routes: list[list[int]] = [[] for _ in mission.robots]
    is_whole = True
    if table.visits or table.deliveries:
        data = _model(table)
        best = pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).best
        is_whole = best.is_feasible()
        for route in best.routes():
            routes[route.vehicle_type()] = _stops(data, route)
    probability = table.probability(routes) if is_whole else 0.0
    return PeerAnswer(probability, 1.0, probability == 1, time.perf_counter() - began)


def _model(table: StopTable) -> pyvrp.ProblemData:
    clients: list[pyvrp.Client] = []
    groups: list[pyvrp.ClientGroup] = []
    for stops in table.visits:
        if len(stops) == 1:
            clients.append(pyvrp.Client(stops[0]))
        else:
            numbers = list(range(len(clients), len(clients) + len(stops)))
            clients += [pyvrp.Client(stop, required=False, group=len(groups)) for stop in stops]
            groups.append(pyvrp.ClientGroup(numbers))
    distances = _distances(table)
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in range(table.size)],
        clients,
        [pyvrp.Depot(stop) for stop in range(1 + len(table.kinds))],
        [
            pyvrp.VehicleType(start_depot=robot + 1, end_depot=END, profile=kind)
            for robot, kind in enumerate(table.kinds)
        ],
        distances,
        [np.zeros_like(matrix) for matrix in distances],
        groups,
        [pyvrp.Shipment(*ends) for ends in table.deliveries],
    )


def _distances(table: StopTable) -> list[NDArray[np.int64]]:
    """Each leg is charged what it adds to going straight to END.

    PyVRP charges an idle vehicle nothing, although a robot with a finish must still go there.
    """
    with np.errstate(invalid="ignore"):
        added = [risks + risks[:, END] - risks[:, [END]] for risks in table.risks]
    longest = max(matrix[np.isfinite(matrix)].max(initial=0.0) for matrix in added) or 1.0
    distances = []
    for matrix in added:
        scaled = np.where(np.isfinite(matrix), matrix.clip(0) * (_LONGEST / longest), _NO_WAY)
        scaled[:, END] = 0
        np.fill_diagonal(scaled, 0)
        distances.append(scaled.round().astype(np.int64))
    return distances


def _stops(data: pyvrp.ProblemData, route: pyvrp.Route) -> list[int]:
    stops = []
    for activity in route:
        if activity.is_client():
            stops.append(data.client(activity.idx).location)
        elif activity.is_shipment():
            shipment = data.shipment(activity.idx)
            stops.append((shipment.pickup if activity.is_pickup() else shipment.delivery).location)
    return stops
