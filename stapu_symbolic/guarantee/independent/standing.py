"""What one robot's track means for a plan, where that does not depend on the other robots."""

from enum import Enum, auto

from ...policy.plan import ASTRAY
from ...semantics.rules import Rules
from ..tracks import Track, Tracks


class Standing(Enum):
    """See `profile.py` for the words."""

    BUSY = auto()
    RESTING = auto()  # its tasks are done, and it may rest
    SPARED = auto()  # it has failed, owing nothing
    FAILED = auto()  # with a task that no other robot can do
    STRAYED = auto()  # it has met an outcome for which its part has no step
    VIOLATED = auto()


SETTLED = (Standing.RESTING, Standing.SPARED)
INTACT = (Standing.BUSY, *SETTLED)
BREAKING = (Standing.FAILED, Standing.STRAYED)


def standings(rules: Rules, robot: Tracks, by_others: int) -> list[Standing] | None:
    """By track. None if one depends on the other robots, or a settled robot may unsettle.

    `by_others` has the tasks that some other robot may do under this plan.
    """
    part, owed = robot.part, robot.part.owed(0)
    if any(ends != {owed} for ends in part.contributions):
        return None

    def standing(track: Track) -> Standing | None:
        left = owed & ~track.done
        is_needed = left & ~by_others  # nobody else can complete the mission
        if track.local is None:
            return Standing.FAILED if is_needed else None if left else Standing.SPARED
        if rules.violates(track.local):
            return Standing.VIOLATED
        if is_needed or not rules.rests(robot.index, track.local):
            if track.cursor == ASTRAY:
                return Standing.STRAYED
            return Standing.BUSY if part.step(track.cursor) else None
        return None if left or track.cursor == ASTRAY else Standing.RESTING

    found = [known for known in map(standing, robot.all) if known]
    if len(found) < len(robot.all):
        return None
    if any(found[a] in SETTLED and found[b] not in SETTLED for a, b in robot.transitions):
        return None
    return found
