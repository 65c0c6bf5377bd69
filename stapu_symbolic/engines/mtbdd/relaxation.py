"""Lower bounds on the risk that a team takes for its visits, shared out among the tasks.

Risk is -ln p, so it adds up along routes. Forget which robot goes where, and let moves be made in
fractions: a linear programme asks for the least risky flow out of the robots' regions that crosses
every cut. Its dual splits each move's risk into a share for each task, a difference of potentials
and a rest. Any such split gives valid bounds, so an inexact solution costs time, never a value.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog
from scipy.sparse.csgraph import dijkstra

from ...semantics.progress import members
from ...team.team import Team
from .cuts import Cut, FlowNetwork

_OUT_OF_REACH = 700.0  # a risk that stands for infinity

Risks = NDArray[np.float64]


class Relaxation:
    """For move-or-fail robots on one map. No plan has a risk below `least`."""

    def __init__(self, team: Team, starts: Sequence[int], visits: int) -> None:
        """`starts` are the robots' regions in the order of their turns; `visits` the open ones."""
        (regions,) = team.maps
        self._network = network = FlowNetwork(regions, starts)
        self._budget, self._most_rounds = team.budget, team.tuning.most_cut_rounds
        self._places: dict[int, list[int]] = defaultdict(list)
        for number, region in enumerate(regions.regions):
            for task in members(region.effect.finishes & visits):
                self._places[task].append(number)

        cuts, duals = self._solve()
        self._potentials, widths = duals[: network.size], duals[network.size :]
        self.least = float(widths.sum() - self._potentials[network.starts].sum())
        self._shares: dict[int, Risks] = defaultdict(lambda: np.zeros(len(network.risks)))
        for (cut, task), width in zip(cuts.items(), widths, strict=True):
            if width:
                self._shares[task][list(cut)] += width
        climb = self._potentials[network.targets] - self._potentials[network.sources]
        rest = np.array(network.risks) - climb - sum(self._shares.values())
        self._rest = np.maximum(rest, 0)
        # What the solver's rounding has shared out too much, over the longest useful routes.
        self._error = network.size * (len(self._places) + len(starts)) * -rest.min(initial=0)

    def bounds(self, turn: int) -> tuple[Risks, dict[int, Risks]]:
        """The least risk taken before the robot of this turn is in each region.

        It is the first array, plus the second for each task that is done by then.
        """
        so_far = self._network.starts[: turn + 1]
        base = self._potentials - self._potentials[so_far].sum() - self._error
        base += self._distances(self._rest, so_far[-1:])
        extra = {}
        for task, share in self._shares.items():
            self._budget.check()
            to_region = self._distances(share, so_far[-1:])
            to_task = self._distances(share, so_far)[self._places[task]].min()
            base += to_region
            extra[task] = np.maximum(to_task - to_region, 0)
        return base, extra

    def _solve(self) -> tuple[dict[Cut, int], Risks]:
        """The cuts, each with its task, and the duals of the regions and of the cuts.

        The cutting-plane method (Dantzig, Fulkerson and Johnson, 1954): each round adds the cuts
        that the last flow does not fill.
        """
        network, budget = self._network, self._budget
        moves = len(network.risks)
        ends = network.sources + network.targets, [*range(moves), *range(moves)]
        outflow = sparse.csr_array(([1] * moves + [-1] * moves, ends), (network.size, moves))
        robots = np.bincount(network.starts, minlength=network.size)
        cuts: dict[Cut, int] = {}
        flow, duals = [0.0] * moves, np.zeros(network.size)
        for _ in range(self._most_rounds):
            more = dict(cuts)
            for task, places in self._places.items():
                budget.check()
                for cut in network.unfilled_cuts(places, flow):
                    more.setdefault(cut, task)
            if len(more) == len(cuts):
                break
            rows = [row for row, cut in enumerate(more) for _ in cut]
            columns = [move for cut in more for move in cut]
            crossing = sparse.csr_array(([1] * len(rows), (rows, columns)), (len(more), moves))
            limits = np.concatenate([robots, [-1] * len(more)])
            constraints = sparse.vstack([outflow, -crossing])
            options = {"time_limit": budget.seconds_left}
            answer = linprog(network.risks, constraints, limits, options=options)
            budget.check()
            if not answer.success:
                break
            cuts, flow, duals = more, answer.x.tolist(), np.maximum(-answer.ineqlin.marginals, 0)
        return cuts, duals

    def _distances(self, lengths: Risks, sources: list[int]) -> Risks:
        network = self._network
        ends = np.array([network.sources, network.targets], np.int32)
        graph = sparse.csr_array((lengths, ends), (network.size,) * 2)  # stored zeros are edges
        distances: Risks = dijkstra(graph, indices=sources, min_only=True)
        return np.minimum(distances, _OUT_OF_REACH)
