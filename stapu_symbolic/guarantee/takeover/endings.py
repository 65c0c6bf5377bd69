"""How one robot's part can end, with the chances. No other robot has any bearing on them."""

from collections import defaultdict
from typing import NamedTuple

from ...markov.chain import Chain
from ...policy.plan import Part
from ...semantics.open_tasks import OpenTasks
from ...semantics.progress import TaskBits
from ...semantics.rules import Local
from ...team.graph import RobotGraph


class PartEnding(NamedTuple):
    contribution: int  # the tasks that the robots after it count on
    failed: bool
    left: int  # all the tasks that it may leave undone by failing


class PartForecast(NamedTuple):
    chances: dict[PartEnding, float]  # the rest is the chance to go astray or break the rule
    rests: frozenset[int]  # the nodes where the robot may finish


def contribution_on_failure(part: Part, cursor: int) -> int:
    """What the robots after a failed one count on all the same, since it will be taken over."""
    return max(part.contributions[cursor], key=lambda done: (done.bit_count(), done), default=0)


def forecast(
    bits: TaskBits, graph: RobotGraph, part: Part, cursor: int, local: Local, done: int
) -> PartForecast:
    """For a robot at this step of its part, if no other robot does a task from now on.

    The chances come from the Markov chain of the part's steps.
    """
    open_tasks = OpenTasks(bits, part.owed(cursor) & ~done)
    places = [(cursor, graph.node(local))]
    numbers = {places[0]: 0}
    rows: list[dict[int, float]] = []
    fails, leaks = [], []
    for at, node in places:  # grows
        step, row, fail, leak = part.steps[at], {}, 0.0, 1.0
        move = next((m for m in graph.moves[node] if m.action == step.action), None)
        if step.action is not None:
            fail = graph.model.actions[step.state][step.action].distribution()[1]
        if move and not step.is_end:
            leak = move.lost
            for target, chance in move.outcomes:
                place = part.follow(at, graph.nodes[target][0]), target
                if place[0] < 0:
                    leak += chance
                    continue
                if place not in numbers:
                    numbers[place] = len(places)
                    places.append(place)
                row[numbers[place]] = chance
        rows.append(row)
        fails.append(fail)
        leaks.append(leak)

    known = open_tasks.flow(local.codes, rows, [graph.effects[node] for _, node in places])
    chances, rests = defaultdict[PartEnding, float](float), set()
    visits = _visits(rows, leaks, graph)
    for (at, node), may_be_open, times, fail in zip(places, known, visits, fails, strict=True):
        step = part.steps[at]
        if step.is_end and graph.rests[node]:
            rests.add(node)
            if not step.done & may_be_open:
                chances[PartEnding(step.done, False, 0)] += times
        elif fail:
            left = part.owed(at) & may_be_open
            chances[PartEnding(contribution_on_failure(part, at), True, left)] += times * fail
    return PartForecast(chances, frozenset(rests))


def _visits(rows: list[dict[int, float]], leaks: list[float], graph: RobotGraph) -> list[float]:
    visits = [1.0] + [0.0] * (len(rows) - 1)
    for number, row in enumerate(rows):
        for target, chance in row.items():
            if target <= number:
                return Chain(rows, leaks, graph.budget).visits([1.0] + [0.0] * (len(rows) - 1))
            visits[target] += visits[number] * chance
    return visits
