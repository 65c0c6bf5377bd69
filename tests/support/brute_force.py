"""The paper's equation (1), straight from the DFAs. It shares no code with the engines."""

import functools
import heapq
import itertools
import math


def alone(mission, robot, tasks):
    """The best chance that one move-or-fail robot does the tasks and comes to rest."""
    model, rule = robot.model, mission.safety_dfa

    def enter(place, safety, states):
        label = model.labels[place]
        stepped = (task.dfa.step(state, label) for task, state in zip(tasks, states, strict=True))
        return place, rule.step(safety, label), tuple(stepped)

    queue, seen = [(-1.0, enter(robot.start, 0, (0,) * len(tasks)))], set()
    while queue:
        chance, (place, safety, states) = heapq.heappop(queue)
        if (place, safety, states) in seen or safety == rule.final:
            continue
        seen.add((place, safety, states))
        waited = safety
        for _ in range(rule.size):
            waited = rule.step(waited, model.labels[place])
        at_finish = robot.finish is None or place in robot.finish
        if at_finish and waited != rule.final and states == tuple(task.dfa.final for task in tasks):
            return -chance
        moves = [outcome for action in model.actions[place] for outcome in action.outcomes]
        for target, success in [(place, 1.0), *moves]:
            heapq.heappush(queue, (chance * success, enter(target, safety, states)))
    return 0.0


def best_allocation(mission):
    @functools.cache
    def share(robot, numbers):
        return alone(mission, robot, [mission.tasks[number] for number in numbers])

    def value(owners):
        return math.prod(
            share(robot, tuple(number for number, owner in enumerate(owners) if owner is robot))
            for robot in mission.robots
        )

    allowed = [
        [robot for robot in mission.robots if task.robots is None or robot.name in task.robots]
        for task in mission.tasks
    ]
    return max(map(value, itertools.product(*allowed)))
