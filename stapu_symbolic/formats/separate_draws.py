"""A note against taking an action's outcome for a fact about the world, such as a shut door."""

from collections import Counter
from collections.abc import Iterable

from ..model.robot import Robot


def separate_draw_notes(robots: Iterable[Robot]) -> list[str]:
    """At most one, on the first branching action that several of the robots have."""
    takers: Counter[tuple[str, str]] = Counter()
    for model, count in Counter(robot.model for robot in robots).items():
        for state, actions in zip(model.states, model.actions, strict=True):
            for action in actions:
                if len(action.outcomes) > 1:
                    takers[state, action.name] += count
    return [
        f"each robot draws the outcome of an action such as {name!r} at {state!r} anew, at every "
        "try. So this is no shared door: one that a robot finds shut may be open for the next."
        for (state, name), count in takers.items()
        if count > 1
    ][:1]
