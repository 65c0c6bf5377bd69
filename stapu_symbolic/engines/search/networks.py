"""Hands each kind of robot to the kernel, which finds the safest ways to all its stops."""

import statistics
import threading

from ...semantics.progress import DONE, Effect, Table, members
from ...team.graph import RobotGraph
from ...team.team import Team
from . import _kernel

SLICE = 2_000_000  # of the kernel's work between two looks at the budget: some milliseconds

# The risk that a usual move's cost is worth, and the dearest move's at most, if cost only breaks
# ties. Sums of these are far below the stated precision, and well above rounding.
_USUAL_TIE, _LARGEST_TIE = 1e-12, 1e-10
_BYTES_FOR_A_WAY, _BYTES_FOR_A_LEG = 20, 24


class Networks:
    """One `_kernel.Network` for each of the team's graphs, made on first use.

    A way's length is its risk plus `price` times its cost. By default that only breaks ties.
    """

    def __init__(self, team: Team, price: float | None = None) -> None:
        self.team = team
        self.price = _tie_price(team) if price is None else price
        self.moves = [[move for moves in graph.moves for move in moves] for graph in team.graphs]
        self.size = 0  # pairs of a node and a site
        self._made: dict[int, _kernel.Network] = {}
        self._lock = threading.Lock()

    def of(self, robot: int) -> _kernel.Network:
        """If the budget interrupts this, the next call goes on from there."""
        number, budget = self.team.map_numbers[robot], self.team.budget
        with self._lock:
            if number not in self._made:
                self._made[number] = self._make(self.team.graphs[number])
            while not self._made[number].measure(SLICE):
                budget.check()
        return self._made[number]

    def _make(self, graph: RobotGraph) -> _kernel.Network:
        places = [place for place, _ in graph.nodes]
        rests = [node for node, may_rest in enumerate(graph.rests) if may_rest]
        labelling, most_sites = _labelling(self.team, graph), self.team.tuning.most_sites
        network = _kernel.Network(graph.moves, places, rests, labelling, self.price, most_sites)
        ways = network.sites * len(places)
        self.team.budget.reserve(ways * _BYTES_FOR_A_WAY + network.sites**2 * _BYTES_FOR_A_LEG)
        self.size += ways
        return network


def _tie_price(team: Team) -> float:
    costs = [m.cost for graph in team.graphs for moves in graph.moves for m in moves if m.cost]
    if not costs:
        return 0.0
    return min(_USUAL_TIE / statistics.median(costs), _LARGEST_TIE / max(costs), 1e100)


def _labelling(team: Team, graph: RobotGraph) -> _kernel.Labelling:
    bits, closed = team.bits, graph.kind.barred | team.origin.done
    tables: dict[Table, int] = {}

    def numbered(effect: Effect) -> list[tuple[int, int]]:
        finished = [(task, (DONE,) * bits.codes[task]) for task in members(effect.finishes)]
        changes = [*finished, *effect.tables]
        return [(task, tables.setdefault(table, len(tables))) for task, table in changes]

    distinct = {id(effect): effect for effect in graph.effects}  # equal labels share the object
    numbers = {identity: number for number, identity in enumerate(distinct)}
    effects = [numbered(effect) for effect in distinct.values()]
    background = numbered(bits.effect(frozenset(), graph.kind.barred))
    codes = [0 if closed >> task & 1 else count for task, count in enumerate(bits.codes)]
    effect_of_node = [numbers[id(effect)] for effect in graph.effects]
    return _kernel.Labelling(list(tables), effect_of_node, effects, background, codes)
