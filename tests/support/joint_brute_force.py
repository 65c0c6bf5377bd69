"""The joint optimum straight from the models and the DFAs. It shares no code with the baseline."""

import itertools
import math

import numpy as np
from scipy.sparse import csr_array


def best_joint_policy(mission):
    """By plain value iteration to a fixed point, so the mission must have no slow cycle.

    A state is the set of done tasks and, for each robot, None or (place, safety, task states).
    """
    robots, tasks, rule = mission.robots, mission.tasks, mission.safety_dfa

    def enter(robot, local, place):
        if place is None:
            return None
        label, (_, safety, states) = robot.model.labels[place], local
        stepped = tuple(
            task.dfa.step(state, label) if robot.name in (task.robots or [robot.name]) else state
            for task, state in zip(tasks, states, strict=True)
        )
        return place, rule.step(safety, label), stepped

    def joined(done, team):
        alive = list(filter(None, team))
        done |= {n for n, t in enumerate(tasks) if any(at[2][n] == t.dfa.final for at in alive)}
        return done, tuple(
            at and (*at[:2], tuple(0 if n in done else state for n, state in enumerate(at[2])))
            for at in team
        )

    def rests(robot, local):
        place, safety, _ = local
        for _ in range(rule.size):
            safety = rule.step(safety, robot.model.labels[place])
        return safety != rule.final and (robot.finish is None or place in robot.finish)

    def options(robot, local):
        if local is None:
            return [[(None, 1.0)]]
        actions = [[*a.outcomes, (None, a.fail)] for a in robot.model.actions[local[0]]]
        return [
            [(enter(robot, local, place), chance) for place, chance in outcomes if chance]
            for outcomes in [[(local[0], 1.0)], *actions]
        ]

    unread = None, 0, (0,) * len(tasks)
    states = [joined(frozenset(), [enter(robot, unread, robot.start) for robot in robots])]
    numbers, won, entries, sources = {states[0]: 0}, [], [], []
    for number, (done, team) in enumerate(states):
        alive = [(robot, local) for robot, local in zip(robots, team, strict=True) if local]
        won.append(len(done) == len(tasks) and all(rests(*pair) for pair in alive))
        if won[-1] or any(local[1] == rule.final for _, local in alive):
            continue
        for choice in itertools.product(*map(options, robots, team)):
            for outcome in itertools.product(*choice):
                after = joined(done, [local for local, _ in outcome])
                if numbers.setdefault(after, len(states)) == len(states):
                    states.append(after)
                entries.append((math.prod(p for _, p in outcome), len(sources), numbers[after]))
            sources.append(number)
    if not entries:
        return float(won[0])
    chances, rows, columns = zip(*entries, strict=True)
    matrix = csr_array((chances, (rows, columns)), shape=(len(sources), len(states)))
    values, before = np.array(won, float), -1.0
    while (values > before * (1 + 1e-15)).any():
        before = values.copy()
        np.maximum.at(values, sources, matrix @ before)
    return values[0]
