"""The order of the task variables. Tasks that are near on the map go near in the order.

The PRISM export has an order of its own, as it hands the model checker no work of the planner's.
"""

from collections.abc import Sequence

from ..errors import InputError, did_you_mean
from ..model.mission import Mission
from . import walks
from .regions import RegionGraph

Order = str | Sequence[str]  # a heuristic, or task names: a list, or text with commas

_WALKS = {"depth-first": walks.depth_first, "breadth-first": walks.breadth_first}
HEURISTICS = ("auto", *_WALKS, "file")


def check_order(mission: Mission, order: Order) -> None:
    """Raises InputError if `order` is neither a heuristic nor a list of all the tasks."""
    if not _is_heuristic(order):
        _listed(mission, order)


def order_without(order: Order, names: Sequence[str]) -> Order:
    """For a mission that has lost these tasks."""
    if _is_heuristic(order) or not names:
        return order
    listed = order.split(",") if isinstance(order, str) else order
    return [name for name in listed if name not in names and str(name).strip() not in names]


def task_order(mission: Mission, maps: Sequence[RegionGraph], order: Order) -> list[int]:
    """The tasks from the root down: by where a walk of the map has met the last of their labels."""
    if order == "file":
        return list(range(len(mission.tasks)))
    if not _is_heuristic(order):
        return _listed(mission, order)
    first_met: dict[str, int] = {}
    for regions in maps:
        graph = regions.graph
        walk = (
            narrowest_walk(regions)
            if order == "auto"
            else _WALKS[str(order)](regions.neighbours, graph.budget)
        )
        for node in (node for region in walk for node in regions.regions[region].nodes):
            for label in sorted(graph.model.labels[graph.nodes[node][0]]):
                first_met.setdefault(label, len(first_met))

    def place(task: int) -> tuple[list[int], str]:
        formula = mission.tasks[task].formula
        met = sorted((first_met.get(atom, -1) for atom in formula.atoms()), reverse=True)
        return met, str(formula)

    return sorted(range(len(mission.tasks)), key=place)


def narrowest_walk(regions: RegionGraph) -> list[int]:
    """The walk that promises the smaller diagrams, which are exponential in the widths."""
    neighbours = regions.neighbours
    orders = (walk(neighbours, regions.graph.budget) for walk in _WALKS.values())
    return min(orders, key=lambda order: sum(2**w for w in walks.widths(neighbours, order)))


def _is_heuristic(order: Order) -> bool:
    return isinstance(order, str) and order in HEURISTICS


def _listed(mission: Mission, order: Order) -> list[int]:
    names = order.split(",") if isinstance(order, str) else list(order)
    numbers = {task.name: number for number, task in enumerate(mission.tasks)}
    names = [name if name in numbers else str(name).strip() for name in names]
    for name in names:
        if name not in numbers:
            hint = did_you_mean(name, [*HEURISTICS, *numbers])
            raise InputError(f"the order names {name!r}, which is no heuristic and no task.{hint}")
    for name in numbers:
        if names.count(name) != 1:
            raise InputError(
                f"the order names the task {name!r} {names.count(name)} times. Name each task once."
            )
    return [numbers[name] for name in names]
