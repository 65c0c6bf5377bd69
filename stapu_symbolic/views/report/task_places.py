"""The places that matter to each task, and what is done there."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

from ...logic.dfa import Dfa
from ...model.mission import Task

Role = Literal["pick_up", "visit", "drop_off"]
ROLES: tuple[Role, ...] = ("pick_up", "visit", "drop_off")
Letter = frozenset[str]
_BLANK: Letter = frozenset()


def task_places(
    tasks: Iterable[tuple[int, Task]], labelled: set[tuple[str, Letter]]
) -> dict[str, dict[Role, list[int]]]:
    """For each place and role, the numbers of the tasks. `labelled` pairs places with labels."""
    holders = defaultdict(set)
    for place, labels in labelled:
        for label in labels:
            holders[label].add((place, labels))
    found: dict[str, dict[Role, list[int]]] = {}
    for number, task in tasks:
        atoms = frozenset(task.dfa.atoms)
        letters = {(place, labels & atoms) for atom in atoms for place, labels in holders[atom]}
        roles = _roles(task.dfa, {letter for _, letter in letters})
        for place, role in {(place, roles[letter]) for place, letter in letters if letter in roles}:
            found.setdefault(place, {}).setdefault(role, []).append(number)
    return found


def _roles(dfa: Dfa, letters: set[Letter]) -> dict[Letter, Role]:
    """Of the letters that can leave the task closer to done than no label would.

    So `!wet U b` marks b, and not the wet places. A letter that helps but never completes the
    task is a pick-up. One that completes it, but is of no use before a pick-up, is a drop-off.
    """
    states = range(dfa.size)
    steps = {letter: [dfa.step(q, letter) for q in states] for letter in {*letters, _BLANK}}
    distances = _distances_to_done(dfa, steps.values())

    def helps(letter: Letter, state: int) -> bool:
        return distances[steps[letter][state]] < distances[steps[_BLANK][state]]

    helpful = {letter for letter in letters if any(helps(letter, q) for q in states)}
    completing = {
        letter
        for letter in helpful
        if any(steps[letter][q] == dfa.final and helps(letter, q) for q in states)
    }
    roles: dict[Letter, Role] = dict.fromkeys(helpful - completing, "pick_up")
    for letter in completing:
        roles[letter] = "visit" if helpful == completing or helps(letter, 0) else "drop_off"
    return roles


def _distances_to_done(dfa: Dfa, steps: Iterable[list[int]]) -> list[float]:
    sources = defaultdict(set)
    for targets in steps:
        for source, target in enumerate(targets):
            sources[target].add(source)
    distances = [0 if state == dfa.final else math.inf for state in range(dfa.size)]
    queue = [] if dfa.final is None else [dfa.final]
    for state in queue:
        for source in sources[state]:
            if distances[source] == math.inf:
                distances[source] = distances[state] + 1
                queue.append(source)
    return distances
