"""The team MDP solved with no shortcut, straight from the DFAs. It shares no code with the engines.

A state of the team is given by *traces*: for each robot the states that it has been in, with None
at the end if it has failed.
"""

import functools
import heapq
from fractions import Fraction

import numpy as np

from stapu_symbolic.model.robot import waiting


class Reader:
    """Runs the automata on one robot's trace. Its state is (place, safety, the tasks' states)."""

    def __init__(self, mission, robot):
        self.robot, self.rule = robot, mission.safety_dfa
        self.dfas = [task.dfa for task in mission.tasks]
        self.allowed = [task.robots is None or robot.name in task.robots for task in mission.tasks]
        self.tables = functools.cache(self._tables)

    def _tables(self, place):
        label = self.robot.model.labels[place]
        return [
            [dfa.step(state, label) if allowed else state for state in range(dfa.size)]
            for dfa, allowed in zip(self.dfas, self.allowed, strict=True)
        ]

    def enter(self, state, place):
        _, safety, tasks = state
        stepped = tuple(table[q] for table, q in zip(self.tables(place), tasks, strict=True))
        return place, self.rule.step(safety, self.robot.model.labels[place]), stepped

    def after(self, trace):
        places = [place for place in trace if place is not None]
        return functools.reduce(self.enter, places, (None, 0, (0,) * len(self.dfas)))

    def rests(self, place, safety):
        for _ in range(self.rule.size):
            safety = self.rule.step(safety, self.robot.model.labels[place])
        at_finish = self.robot.finish is None or place in self.robot.finish
        return at_finish and safety != self.rule.final

    def actions(self, place):
        return [*self.robot.model.actions[place], waiting(place)]

    def with_done(self, tasks, others):
        """The task states, with those that are final in `others` made final."""
        triples = zip(self.dfas, tasks, others, strict=True)
        return tuple(dfa.final if other == dfa.final else q for dfa, q, other in triples)


def plain_probability(mission, traces=None):
    """By value iteration, with an array over all task states for each place and safety state."""
    traces = traces or [[robot.start] for robot in mission.robots]
    dfas = [task.dfa for task in mission.tasks]
    if any(dfa.final is None for dfa in dfas):
        return 0.0
    switch = np.zeros([dfa.size for dfa in dfas])
    switch[tuple(dfa.final for dfa in dfas)] = 1.0
    done = (None,) * len(dfas)
    for robot, trace in reversed(list(zip(mission.robots, traces, strict=True))):
        reader = Reader(mission, robot)
        place, safety, tasks = reader.after(trace)
        done = reader.with_done(done, tasks)
        if safety == reader.rule.final:
            return 0.0
        if trace[-1] is not None:
            values = _iterate(reader, (place, safety), switch)
            entered = [
                [dfa.final if state == dfa.final else q for state in range(dfa.size)]
                for dfa, q in zip(dfas, tasks, strict=True)
            ]
            switch = values[np.ix_(*entered)]
    # A switch reads only whether a task is done, so any other state will do for an open one.
    return float(switch[tuple(0 if state is None else state for state in done)])


def _iterate(reader, start, switch):
    """The values at the start, once no action raises a value by more than rounding."""
    nodes, actions = _unfolded(reader, start)
    numbers = np.arange(switch.size).reshape(switch.shape)
    steps = {place: numbers[np.ix_(*reader.tables(place))].ravel() for place, _ in nodes}
    values = {node: switch.ravel() * reader.rests(*node) for node in nodes}
    arrivals = {node: values[node][steps[node[0]]] for node in nodes}
    leaving = {node: [action for action in actions if action[0] == node] for node in nodes}
    entering = {node: [action for action in actions if node in dict(action[1])] for node in nodes}
    sweep = [action for node in nodes for action in leaving[node] + entering[node]]
    stale = set(actions)
    while stale:
        for node, outcomes in filter(stale.__contains__, sweep):
            stale.remove((node, outcomes))
            offer = functools.reduce(np.add, (chance * arrivals[to] for to, chance in outcomes))
            if (offer > values[node] * (1 + 1e-14)).any():
                arrivals[node] = np.maximum(values[node], offer, out=values[node])[steps[node[0]]]
                stale.update(entering[node])
    return values[start].reshape(switch.shape)


def _unfolded(reader, start):
    """The pairs of a place and a safety state, and their actions as (pair, safe outcomes)."""
    labels, rule = reader.robot.model.labels, reader.rule
    nodes, actions = [start], []
    for place, safety in nodes:
        for action in reader.actions(place):
            outcomes = [((to, rule.step(safety, labels[to])), p) for to, p in action.outcomes]
            if safe := tuple(outcome for outcome in outcomes if outcome[0][1] != rule.final):
                actions.append(((place, safety), safe))
                nodes += [node for node, _ in safe if node not in nodes]
    return nodes, actions


def plain_cost(mission):
    """The least expected cost of the likeliest plans of move-or-fail robots; None with no plan.

    Dijkstra's algorithm on (chance, cost) in fractions, so that ties are exact.
    """
    readers = [Reader(mission, robot) for robot in mission.robots]
    starts = [reader.after([reader.robot.start]) for reader in readers]
    goal = tuple(task.dfa.final for task in mission.tasks)
    place, safety, tasks = starts[0]
    tasks = functools.reduce(readers[0].with_done, [start[2] for start in starts], tasks)
    queue, seen = [(Fraction(-1), Fraction(0), 0, (place, safety, tasks))], set()
    while queue:
        negated, cost, turn, state = heapq.heappop(queue)
        reader, (place, safety, tasks) = readers[turn], state
        if (turn, state) in seen or safety == reader.rule.final:
            continue
        seen.add((turn, state))
        if reader.rests(place, safety) and turn + 1 < len(readers):
            *where, fresh = starts[turn + 1]
            heapq.heappush(
                queue, (negated, cost, turn + 1, (*where, reader.with_done(fresh, tasks)))
            )
        elif reader.rests(place, safety) and tasks == goal:
            return float(cost)
        for action in reader.actions(place):
            for target, chance in action.outcomes:
                after = negated * Fraction(str(chance)), cost - negated * Fraction(action.cost)
                heapq.heappush(queue, (*after, turn, reader.enter(state, target)))
    return None


def replayed(mission, plan, traces=None):
    """A plan's chance and expected cost in the team MDP. It must be of routes that do all."""
    traces = traces or [[robot.start] for robot in mission.robots]
    chance, cost, done = 1.0, 0.0, (None,) * len(mission.tasks)
    for robot, part, trace in zip(mission.robots, plan.parts, traces, strict=True):
        reader = Reader(mission, robot)
        state = reader.after(trace)
        for step in part.steps[:-1] if part else ():
            assert step.state == state[0]
            action = reader.actions(step.state)[-1 if step.action is None else step.action]
            ((target, success),) = action.outcomes
            state = reader.enter(state, target)
            chance, cost = chance * success, cost + chance * action.cost
        assert trace[-1] is None or reader.rests(*state[:2])
        done = reader.with_done(done, state[2])
    assert None not in done
    return chance, cost
