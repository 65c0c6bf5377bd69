"""A dispatcher's exact chance of success when an adversary picks who reports next.

It follows the robots' traces through the DFAs by itself, and holds the dispatcher to them.
"""

import copy
from typing import NamedTuple


class Traces(NamedTuple):
    """For each robot, None or its state, its safety state and its state in each task's DFA."""

    done: frozenset
    robots: tuple

    @classmethod
    def start(cls, mission):
        traces = cls(frozenset(), ((0, 0, (0,) * len(mission.tasks)),) * len(mission.robots))
        for number, robot in enumerate(mission.robots):
            traces = traces.after(mission, number, robot.start)
        return traces

    def after(self, mission, number, state):
        robot, done, own = mission.robots[number], set(self.done), None
        if state is not None:
            _, safety, progress = self.robots[number]
            labels, tasks = robot.model.labels[state], mission.tasks
            progress = tuple(t.dfa.step(q, labels) for t, q in zip(tasks, progress, strict=True))
            for task, reached in zip(tasks, progress, strict=True):
                if reached == task.dfa.final and robot.name in (task.robots or {robot.name}):
                    done.add(task.name)
            own = state, mission.safety_dfa.step(safety, labels), progress
        return Traces(frozenset(done), (*self.robots[:number], own, *self.robots[number + 1 :]))

    def can_wait(self, mission, number):
        state, safety, _ = self.robots[number]
        for _ in range(mission.safety_dfa.size):
            safety = mission.safety_dfa.step(safety, mission.robots[number].model.labels[state])
        return safety != mission.safety_dfa.final

    def rests(self, mission, number):
        finish = mission.robots[number].finish
        at_finish = finish is None or self.robots[number][0] in finish
        return at_finish and self.can_wait(mission, number)

    def has_succeeded(self, mission):
        alive = [number for number, own in enumerate(self.robots) if own]
        return len(self.done) == len(mission.tasks) and all(self.rests(mission, n) for n in alive)


def results(mission, traces, number, order):
    """The states that the order may lead to, with their chances. None is failure."""
    state = traces.robots[number][0]
    actions = {action.name: action for action in mission.robots[number].model.actions[state]}
    return [(state, 1.0)] if order == "wait" else actions[order].results()


def check(mission, fleet, traces):
    orders = fleet.orders()
    assert set(fleet.done) == traces.done
    assert bool(orders) == (fleet.status == "running")
    if not orders:
        assert traces.has_succeeded(mission) == (fleet.status == "succeeded")
    broken = any(own and own[1] == mission.safety_dfa.final for own in traces.robots)
    if fleet.status == "failed" and not broken:
        assert {task.name for task in mission.tasks} - traces.done == set(fleet.impossible)
    for number, robot in enumerate(mission.robots):
        if traces.robots[number] and not broken and robot.name not in {*orders, *fleet.stranded}:
            is_held = fleet._now.lineup.courses[number] is not None  # until an outcome is known
            assert (traces.can_wait if is_held else traces.rests)(mission, number)


def _key(fleet, traces):
    now = fleet._now
    plan, lineup = now.cover.plan, now.lineup
    courses = tuple(own and (own.part.steps, own.cursor, own.owner) for own in lineup.courses)
    parts = tuple(part and part.steps for part in plan.parts)
    return traces, lineup._replace(courses=courses), plan.start, parts, now.occasion


def worst_chances(mission, fleet, most_states, traces=None):
    """Each dispatcher that can come about, with its chance; None if there are too many."""
    fleet.orders()
    found = [(fleet, traces or Traces.start(mission))]
    numbers, choices = {_key(*found[0]): 0}, []
    for fleet, traces in found:
        check(mission, fleet, traces)
        choices.append([])
        for number, robot in enumerate(mission.robots):
            if order := fleet.orders().get(robot.name):
                choices[-1].append([])
                for state, chance in results(mission, traces, number, order):
                    twin = copy.deepcopy(fleet)
                    twin.report(robot.name, None if state is None else robot.model.states[state])
                    twin.orders()
                    pair = twin, traces.after(mission, number, state)
                    if (index := numbers.setdefault(_key(*pair), len(found))) == len(found):
                        found.append(pair)
                    choices[-1][-1].append((index, chance))
        if len(found) > most_states:
            return None
    values, rise = [float(fleet.status == "succeeded") for fleet, _ in found], 1.0
    while rise > 1e-14:  # from below, so that a run without end counts as lost
        rise = 0.0
        for index in reversed(range(len(found))):
            if choices[index]:
                value = min(sum(values[to] * p for to, p in own) for own in choices[index])
                values[index], rise = value, max(rise, value - values[index])
    return [(fleet, value) for (fleet, _), value in zip(found, values, strict=True)]
