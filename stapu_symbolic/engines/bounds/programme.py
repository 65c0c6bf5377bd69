"""The subtour relaxation of a risk table (Dantzig, Fulkerson and Johnson, 1954), solved by HiGHS.

Arcs and cuts are added as they are found to matter. The solver is never trusted: its duals go into
the Lagrangian function over *all* arcs, which is a lower bound whatever the duals are.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import highspy
import numpy as np
from numpy.typing import NDArray

from ...budget import Budget
from .risk_table import Matrix, RiskTable
from .subtours import subtours

Edge = tuple[int, int]  # both arcs between a row and a column of the table; the row is the greater

_NEAREST = 6  # arcs out of each row, and into each column, to begin with
_GREATEST_COST = 1e6  # in units of a typical arc. Lowering a cost keeps the bound true
_TOLERANCE = 1e-8
_INFINITY = highspy.kHighsInf


class Programme:
    """The constraints are: one arc out of each row, one into each landmark, cuts, fixed edges."""

    def __init__(self, table: RiskTable, budget: Budget) -> None:
        self._budget, self._size = budget, table.landmarks
        positive = table.risks[table.risks > 0]
        self._scale = float(np.quantile(positive, 0.05)) if positive.size else 1.0
        self._costs = np.minimum(table.risks / self._scale, _GREATEST_COST)
        np.fill_diagonal(self._costs[: self._size], np.inf)
        self._sources = len(self._costs)
        self._has_arc = np.zeros(self._costs.shape, bool)
        self._tails = self._heads = np.zeros(0, np.intp)  # of the arcs, in the solver's order
        self._cuts = np.zeros((0, self._sources + 1), bool)  # the landmarks inside each
        self._cut_rows: list[int] = []
        self._edge_rows: dict[Edge, int] = {}
        self._fixed: Mapping[Edge, int] = {}
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option in (("output_flag", False), ("threads", 1), ("presolve", "off")):
            self._highs.setOptionValue(*option)
        for _ in range(self._sources + self._size):
            self._add_row(np.zeros(0, bool), 1, 1)
        # A dear way into each landmark from nowhere keeps the programme feasible.
        nowhere = np.full(self._size, self._sources)
        self._add_columns(nowhere, np.arange(self._size), np.full(self._size, _GREATEST_COST))
        near = _least_of_rows(self._costs, _NEAREST) | _least_of_rows(self._costs.T, _NEAREST).T
        near[:, -1] = True
        self._add_arcs(near & np.isfinite(self._costs))

    def bounds(self) -> Iterator[float]:
        """Proven lower bounds on the risk under the fixed edges, until no arc or cut is missing."""
        while self._run():
            bound, reduced = self._lagrangian()
            yield bound * self._scale
            found = list(subtours(self.flow(), self._size, self._budget))
            wanted = (reduced < -_TOLERANCE) & ~self._has_arc
            if not found and not wanted.any():
                return
            self._add_arcs(wanted & _least_of_rows(np.where(wanted, reduced, 0), _NEAREST))
            for inside in found:
                self._add_cut(inside)

    def estimate(self) -> float:
        """The optimum with the present arcs and cuts. It proves nothing."""
        return float(self._highs.getObjectiveValue()) * self._scale if self._run() else np.inf

    def flow(self) -> dict[Edge, float]:
        """Of the last solution. Coming to rest is an edge to the number after the last start."""
        amounts = np.array(self._highs.getSolution().col_value)
        used = np.flatnonzero(amounts > _TOLERANCE)
        flow: dict[Edge, float] = defaultdict(float)
        columns = self._tails[used].tolist(), self._heads[used].tolist(), amounts[used].tolist()
        for tail, head, amount in zip(*columns, strict=True):
            head = self._sources + 1 if head == self._size else head
            flow[max(tail, head), min(tail, head)] += amount
        return flow

    def fix(self, edges: Mapping[Edge, int]) -> None:
        """From now on these edges, and no others, must carry exactly so much."""
        for edge in self._fixed.keys() - edges.keys():
            self._highs.changeRowBounds(self._edge_rows[edge], -_INFINITY, _INFINITY)
        for edge, amount in edges.items():
            if edge not in self._edge_rows:
                self._edge_rows[edge] = self._add_row(
                    self._on(edge, self._tails, self._heads), 0, 0
                )
            self._highs.changeRowBounds(self._edge_rows[edge], amount, amount)
        self._fixed = edges

    def _run(self) -> bool:
        self._budget.check()
        limit = self._highs.getRunTime() + self._budget.seconds_left
        self._highs.setOptionValue("time_limit", limit)
        self._highs.run()
        self._budget.check()
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def _lagrangian(self) -> tuple[float, Matrix]:
        """The bound, and each arc's reduced cost. Only "one arc out of each row" is kept."""
        duals = np.array(self._highs.getSolution().row_dual)
        entering = duals[self._sources : self._sources + self._size]
        widths = duals[self._cut_rows]
        inside, widths = self._cuts[widths > 0], widths[widths > 0]
        costs = self._costs.copy()
        costs[:, :-1] -= entering + (~inside[:, :-1].T * widths) @ inside[:, : self._size]
        bound = entering.sum() + widths.sum()
        for edge, amount in self._fixed.items():
            bound += duals[self._edge_rows[edge]] * amount
            for arc in self._arcs_of(edge):
                costs[arc] -= duals[self._edge_rows[edge]]
        return float(bound + costs.min(1).sum()), costs - duals[: self._sources, None]

    def _arcs_of(self, edge: Edge) -> list[tuple[int, int]]:
        greater, lesser = edge
        if greater > self._sources:
            return [(lesser, self._size)]
        if greater == self._sources:  # from nowhere: no true solution has it
            return []
        return [edge, (lesser, greater)] if greater < self._size else [edge]

    def _on(
        self, edge: Edge, tails: NDArray[np.intp], heads: NDArray[np.intp]
    ) -> NDArray[np.bool_]:
        found = np.zeros(len(tails), bool)
        for tail, head in self._arcs_of(edge):
            found |= (tails == tail) & (heads == head)
        return found

    def _add_cut(self, landmarks: frozenset[int]) -> None:
        inside = np.zeros(self._sources + 1, bool)
        inside[list(landmarks)] = True
        self._cuts = np.vstack([self._cuts, inside])
        self._cut_rows.append(self._add_row(inside[self._heads] & ~inside[self._tails], 1))

    def _add_row(self, arcs: NDArray[np.bool_], least: float, most: float = _INFINITY) -> int:
        columns = np.flatnonzero(arcs).astype(np.int32)
        self._highs.addRow(least, most, len(columns), columns, np.ones(len(columns)))
        return int(self._highs.getNumRow()) - 1

    def _add_arcs(self, wanted: NDArray[np.bool_]) -> None:
        self._has_arc |= wanted
        tails, heads = np.nonzero(wanted)
        self._add_columns(tails, heads, self._costs[wanted])

    def _add_columns(self, tails: NDArray[np.intp], heads: NDArray[np.intp], costs: Matrix) -> None:
        count = len(costs)
        if not count:
            return
        entries = np.zeros((count, self._highs.getNumRow()), bool)
        real, entering = tails < self._sources, heads < self._size
        entries[real, tails[real]] = entries[entering, self._sources + heads[entering]] = True
        entries[:, self._cut_rows] = (self._cuts[:, heads] & ~self._cuts[:, tails]).T
        for edge, row in self._edge_rows.items():
            entries[:, row] = self._on(edge, tails, heads)
        columns, rows = np.nonzero(entries)
        starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
        limits = np.zeros(count), np.full(count, _INFINITY)
        ones = np.ones(len(rows))
        self._highs.addCols(count, costs, *limits, len(rows), starts, rows.astype(np.int32), ones)
        self._tails, self._heads = np.append(self._tails, tails), np.append(self._heads, heads)


def _least_of_rows(matrix: Matrix, count: int) -> NDArray[np.bool_]:
    count = min(count, matrix.shape[1])
    least = np.zeros(matrix.shape, bool)
    np.put_along_axis(least, np.argpartition(matrix, count - 1)[:, :count], True, 1)
    return least
