"""What a routing solver says of a mission."""

from typing import NamedTuple


class PeerAnswer(NamedTuple):
    probability: float  # of its plan; 0 if it found none
    bound: float  # 1 if it proves nothing
    optimal: bool
    seconds: float  # on the clock, with the table of safest paths
