"""Upper bounds on the team probability of any mission, for a plan that comes with no proof."""

import math
from collections.abc import Iterator

from ...markov.precision import RISK_ROUNDING
from ...semantics.rules import JointState
from ...team.team import Team
from ..contract import Solution
from .landmarks import Landmark, find_landmarks


def upper_bounds(team: Team, state: JointState, most_nodes: int) -> Iterator[Solution]:
    """Ever tighter ones, from a branch and cut of at most so many nodes."""
    landmarks = find_landmarks(team, state)
    if landmarks and not landmarks[0]:
        yield Solution(bound=0.0)
        return
    landmarks = [nodes for nodes in landmarks if len(nodes) <= team.tuning.largest_landmark]
    del landmarks[team.tuning.most_landmarks :]
    # A landmark of several places joins them at no risk, which can lose more than it adds.
    compact = [nodes for nodes in landmarks if _is_one_place(team, nodes)]
    proven = 0.0
    for chosen in [compact, landmarks] if len(compact) < len(landmarks) else [compact]:
        for risk in _least_risks(team, state, chosen, most_nodes):
            if risk > proven:
                proven = risk
                yield Solution(bound=min(math.exp(-risk + RISK_ROUNDING), 1.0))


def _least_risks(
    team: Team, state: JointState, landmarks: list[Landmark], most_nodes: int
) -> Iterator[float]:
    # SciPy and HiGHS take longer to import than many missions take to plan.
    from .branching import rising_bounds
    from .programme import Programme
    from .risk_table import OUT_OF_REACH, risk_table

    table = risk_table(team, state, landmarks)
    for risk in rising_bounds(Programme(table, team.budget), most_nodes):
        whole = table.unit and table.unit * math.ceil(risk / table.unit - 1e-6)
        yield min(max(risk, whole), OUT_OF_REACH)


def _is_one_place(team: Team, landmark: Landmark) -> bool:
    graphs = team.graphs
    return len({graphs[g].model.states[graphs[g].nodes[node][0]] for g, node in landmark}) == 1
