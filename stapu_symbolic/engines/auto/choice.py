"""Chooses an engine from the shape of the mission."""

from ...diagrams.bdd import resolve_backend
from ...semantics.objective import Objective
from ...team import walks
from ...team.order import narrowest_walk
from ...team.team import Team
from ..explicit.space import Space
from ..mtbdd.engine import can_prune

# Thresholds on the number of task states, from the benchmark. Arrays win on all maps up to the
# first, and where diagrams find little structure up to the second. They fit up to the third.
_TINY, _SMALL, _FITS = 1 << 10, 1 << 17, 1 << 22
_FEW_CHANCES = 2
_WIDE_MAP = 8  # regions across a cut: a grid, not corridors
_LARGE_MAP = 400  # regions


def choose_engine(team: Team, objective: Objective, done: int = 0) -> tuple[str, str]:
    """The engine's name, and the reason for it. The engine will be spared the tasks in `done`."""
    states = Space(team, team.origin.done | done).size
    if states <= _TINY:
        return "explicit", f"the tasks have only {states} states together"
    regions = [region for own in team.maps for region in own.regions]
    is_wide = any(
        max(walks.widths(own.neighbours, narrowest_walk(own)), default=0) >= _WIDE_MAP
        for own in team.maps
    )
    in_arrays = f"and the {states} task states fit in arrays"
    if states <= _SMALL and (is_wide or len(regions) >= _LARGE_MAP):
        return "explicit", f"the map is {'wide' if is_wide else 'large'}, {in_arrays}"
    if states <= _SMALL and any(own.repeatable for own in team.maps):
        return "explicit", f"moves can slip, {in_arrays}"
    if is_wide and not can_prune(team):
        chances = {chance for region in regions for chance in region.moves.values()} - {1.0}
        suits_levels = team.mission.is_move_or_fail and len(chances) <= _FEW_CHANCES
        if (
            suits_levels
            and objective is Objective.PROBABILITY
            and resolve_backend(team.backend) == "cudd"
        ):
            return "levels", "the map is wide, and its moves have few distinct probabilities"
        if states <= _FITS:
            return "explicit", f"the map is wide, {in_arrays}"
    return "mtbdd", f"the tasks have 2^{states.bit_length() - 1} states or more together"
