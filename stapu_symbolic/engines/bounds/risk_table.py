"""Relaxes any team MDP to a routing problem over its landmarks. Risk is -ln p.

Each of these steps can only lower the least risk:
- A robot chooses the outcome of a branching action, and risks only the failure in it.
- The tasks ask for no more than that each landmark be entered, in any order, by anyone.
- From one landmark to the next counts the safest way of any robot, between any of their nodes.

For visits to single places by robots of one kind, nothing is lost.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ...semantics.rules import JointState
from ...team.graph import Move
from ...team.team import Team
from .landmarks import Landmark

Matrix = NDArray[np.float64]

OUT_OF_REACH = 690.0  # stands for any greater risk; its probability is still a float
_NUMBERS_AT_ONCE = 200_000


@dataclass(frozen=True)
class RiskTable:
    """`risks[i, j]` is that of going on from i to j.

    The landmarks come first. The further rows are the robots' starts, and the last column is
    coming to rest. A solution takes one entry from each row, and one from each landmark's column,
    and has no cycle.
    """

    risks: Matrix
    unit: float  # every risk is a whole multiple of this; 0 if no such number is known

    @property
    def landmarks(self) -> int:
        return int(self.risks.shape[1]) - 1


def risk_table(team: Team, state: JointState, landmarks: Sequence[Landmark]) -> RiskTable:
    """No landmark may be empty."""
    first = np.cumsum([0, *(len(graph.nodes) for graph in team.graphs)]).tolist()
    arcs: dict[tuple[int, int], float] = {}
    resting = []
    for offset, graph in zip(first, team.graphs, strict=False):
        resting += [offset + node for node, rests in enumerate(graph.rests) if rests]
        for node, moves in enumerate(graph.moves):
            team.budget.check()
            for move in moves:
                for target, _ in move.outcomes:
                    arc = offset + node, offset + target
                    arcs[arc] = min(_risk(move), arcs.get(arc, OUT_OF_REACH))
    units = set(arcs.values()) - {0.0}

    sets = [[first[number] + node for number, node in landmark] for landmark in landmarks]
    starts = [
        [first[team.map_numbers[robot]] + team.graph_of(robot).node(local)]
        for robot, local in enumerate(state.robots)
        if local
    ]
    risks = _between(team, arcs, first[-1], sets + starts, [*sets, resting])
    return RiskTable(risks, units.pop() if len(units) == 1 else 0.0)


def _risk(move: Move) -> float:
    return max(-math.log(sum(chance for _, chance in move.outcomes)), 0.0) if move.lost else 0.0


def _between(
    team: Team,
    arcs: dict[tuple[int, int], float],
    size: int,
    sources: list[list[int]],
    targets: list[list[int]],
) -> Matrix:
    """The least risk from each set of nodes to each. Every set gets a node that stands for it."""
    leaving = range(size, size + len(sources))
    entering = range(leaving.stop, leaving.stop + len(targets))
    arcs = arcs | {(s, n): 0.0 for s, nodes in zip(leaving, sources, strict=True) for n in nodes}
    arcs |= {(n, t): 0.0 for t, nodes in zip(entering, targets, strict=True) for n in nodes}
    ends = np.array(list(arcs), np.int32).T
    graph = sparse.csr_array((list(arcs.values()), ends), (entering.stop,) * 2)  # zeros are arcs
    team.budget.reserve(40 * len(sources) * len(targets))
    rows, batch = [], max(_NUMBERS_AT_ONCE // entering.stop, 1)
    for at in range(0, len(leaving), batch):
        team.budget.check()
        rows.append(dijkstra(graph, indices=leaving[at : at + batch])[:, entering.start :].copy())
    risks: Matrix = np.minimum(np.vstack(rows), OUT_OF_REACH)
    return risks
