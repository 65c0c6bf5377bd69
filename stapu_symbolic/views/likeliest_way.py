"""The one way through a robot's part to show, where the part branches."""

import math
from collections import defaultdict

from ..budget import Budget
from ..markov.search import BestFirst
from ..model.robot import RobotModel
from ..policy.plan import Part


def likeliest_way(model: RobotModel, part: Part, first: int = 0) -> list[int]:
    """The steps from `first` to an end, by the `usual_outcomes`."""
    usual, way = usual_outcomes(model, part), {first: None}
    cursor = first
    while (target := usual[cursor]) is not None:
        cursor = part.follow(cursor, target)
        if cursor < 0 or cursor in way:
            break
        way[cursor] = None
    return list(way)


def usual_outcomes(model: RobotModel, part: Part) -> list[int | None]:
    """For each step, the next state on the likeliest way to the end of the part.

    The likeliest outcome alone would not do: it may be a retry, or a door that stays shut.
    None stands for an action that always fails.
    """
    forks = any(len(step.successors) > 1 for step in part.steps)
    surprise = (
        _surprise_to_end(model, part) if forks else dict.fromkeys(range(len(part.steps)), 0.0)
    )
    usual: list[int | None] = []
    for step in part.steps:
        ahead = {part.steps[number].state: surprise.get(number) for number in step.successors}
        ranked = [
            (
                ahead.get(target) is None,
                target == step.state,
                (ahead.get(target) or 0) - math.log(chance),
                target,
            )
            for target, chance in _outcomes(model, step.state, step.action)
        ]
        usual.append(min(ranked)[-1] if ranked else None)
    return usual


def _surprise_to_end(model: RobotModel, part: Part) -> dict[int, float]:
    """Dijkstra, backwards from the ends, on -log of the probabilities."""
    earlier = defaultdict(list)
    for number, step in enumerate(part.steps):
        chances = dict(_outcomes(model, step.state, step.action))
        for successor in step.successors:
            if chance := chances.get(part.steps[successor].state):
                earlier[successor].append((number, -math.log(chance)))
    search = BestFirst[int, float, None](Budget(None))
    for number, step in enumerate(part.steps):
        if step.is_end:
            search.start(number, 0.0)
    found = {}
    for number, surprise in search:
        found[number] = surprise
        for before, more in earlier[number]:
            search.offer(before, surprise + more, None)
    return found


def _outcomes(model: RobotModel, state: int, action: int | None) -> tuple[tuple[int, float], ...]:
    return ((state, 1.0),) if action is None else model.actions[state][action].outcomes
