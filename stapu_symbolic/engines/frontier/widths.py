"""How many nodes a layer may keep, round by round."""

import math
from collections.abc import Iterator

from ...tuning import Tuning

_SURE_FRONTIER = 3  # places; up to here layers seldom need more than some thousands of nodes
_HALVINGS = (0, 0, 0, 2, 3, 4, 5, 6)  # of the first round's width, by the frontier


def layer_widths(frontier: int, effort: float, tuning: Tuning) -> Iterator[int]:
    """At least one, and without end for a first plan."""
    # A node of a wider frontier has more successors, so the first round keeps fewer.
    width = max(tuning.first_layer_nodes >> _HALVINGS[min(frontier, len(_HALVINGS) - 1)], 1)
    most = math.inf if effort >= 1 else effort * tuning.replan_layer_nodes
    yield width
    width *= tuning.layer_growth
    if frontier <= _SURE_FRONTIER:  # a round that is wider than it needs to be is no slower
        width = max(width, int(min(tuning.proof_layer_nodes, most)))
    while width <= most:
        yield width
        width *= tuning.layer_growth
