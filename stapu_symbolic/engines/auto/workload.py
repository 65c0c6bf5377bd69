"""Foretells the work of the engine `explicit`, which depends on sizes alone.

The figures are nominal seconds. They only choose between engines, and the same way on any machine.
"""

import math

from ...team.team import Team
from ..explicit.layers import stops_of
from ..explicit.space import Space

# For each task state and robot: a pair of stops in the layers; a region in the sweeps, if every
# action has one outcome; and a region where sweeps must converge.
_PAIR, _REGION, _CYCLIC_REGION = 2e-9, 1e-7, 1e-6
_LEAST_STATES = 256  # shorter arrays take no less time
_MOST_STATES = 1 << 24


class ArrayWork:
    def __init__(self, team: Team) -> None:
        self._team = team
        space = Space(team, team.origin.done)
        self._digits = list(zip(space.masks, space.radices, strict=True))
        self._layers = [stops_of(team, regions, space) for regions in team.maps]
        self._all_digits = max(len(self._digits), 1)

    def seconds(self, done: int) -> float:
        """For the whole team, with these tasks done."""
        radices = [radix for mask, radix in self._digits if mask & ~done]
        if len(radices) > _MOST_STATES.bit_length() or math.prod(radices) > _MOST_STATES:
            return math.inf
        share_open = len(radices) / self._all_digits
        per_state = sum(self._per_state(number, share_open) for number in self._team.map_numbers)
        return per_state * max(math.prod(radices), _LEAST_STATES)

    def _per_state(self, map_number: int, share_open: float) -> float:
        regions, stops = self._team.maps[map_number], self._layers[map_number]
        if stops is not None:
            return _PAIR * (len(stops) * share_open + 4) ** 2
        return (_CYCLIC_REGION if regions.repeatable else _REGION) * len(regions.regions)
