"""What a plan is chosen for."""

from enum import Enum, auto


class Objective(Enum):
    """Cost only breaks ties: no objective gives up probability."""

    PROBABILITY = auto()  # the greatest chance of success
    COST = auto()  # the least expected cost among the plans with that chance
