"""What is worth marking on a map: failure points, risky links, hazards, tasks and finishes."""

import math
from collections import defaultdict
from dataclasses import dataclass

from ...model.mission import Mission
from .shared_maps import Link, SharedMap
from .task_places import Role, task_places


@dataclass(frozen=True)
class Features:
    """A risk is a chance to fail. Where the robots of a map differ, it is the greatest."""

    failure_points: dict[str, float]  # every way in has at least this risk
    risky_links: dict[Link, float]  # each pair once; the places do not account for these
    hazards: set[str]  # being there breaks the safety rule
    restricted: set[str]  # being there can break it, depending on the robot's past
    tasks: dict[str, dict[Role, list[int]]]  # that a place brings closer to done
    finishes: set[str]  # of any of the robots


def find_features(mission: Mission, shared: SharedMap) -> Features:
    letters = {
        (place, labels)
        for model, places in shared.places.items()
        for place, labels in zip(places, model.labels, strict=True)
    }
    rule = mission.safety_dfa
    open_states = [state for state in range(rule.size) if state != rule.final]
    breaks = {
        letter: {rule.step(state, letter) == rule.final for state in open_states}
        for letter in {labels.intersection(rule.atoms) for _, labels in letters}
    }
    hazards, restricted = set(), set()
    for place, labels in letters:
        letter = labels.intersection(rule.atoms)
        if False not in breaks[letter]:
            hazards.add(place)
        elif True in breaks[letter] and letter:
            restricted.add(place)
    robots = [mission.robots[robot] for robot in shared.robots]
    tasks = (
        (number, task)
        for number, task in enumerate(mission.tasks)
        if task.robots is None or any(robot.name in task.robots for robot in robots)
    )
    finishes = {shared.places[r.model][state] for r in robots for state in r.finish or ()}
    return Features(
        *_risks(shared), hazards, restricted - hazards, task_places(tasks, letters), finishes
    )


def _risks(shared: SharedMap) -> tuple[dict[str, float], dict[Link, float]]:
    moves: dict[Link, float] = defaultdict(float)
    for model, places in shared.places.items():
        for place, actions in zip(places, model.actions, strict=True):
            for action in actions:
                for target in {places[state] for state, _ in action.outcomes} - {place}:
                    moves[place, target] = max(moves[place, target], action.fail)
    least: dict[str, float] = {}
    for (_, target), risk in moves.items():
        least[target] = min(least.get(target, 1.0), risk)
    links: dict[Link, float] = defaultdict(float)
    for link, risk in moves.items():
        if not math.isclose(risk, least[link[1]]):
            links[_pair(link)] = max(links[_pair(link)], risk)
    # A room behind one risky door is no failure point: the door's mark says it all.
    points = {
        link[1]: least[link[1]]
        for link, risk in moves.items()
        if least[link[1]] > 0 and not math.isclose(links.get(_pair(link), 0.0), risk)
    }
    return points, dict(sorted(links.items()))


def _pair(link: Link) -> Link:
    return min(link), max(link)
