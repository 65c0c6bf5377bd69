"""How one robot's part can end, with the chances. No other robot has any bearing on them."""

from collections import defaultdict
from typing import NamedTuple

from ...markov.chain import Chain
from ...policy.plan import Part
from ...semantics.progress import DONE, Effect, TaskBits, members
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

    The chances come from the Markov chain of the part's steps. Which tasks may be open at a step
    comes from a data-flow analysis of each task alone (Kildall, 1973), so no product is built.
    """
    open_tasks = _OpenTasks(bits, part.owed(cursor) & ~done)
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

    known = open_tasks.flow(local, rows, [graph.effects[node] for _, node in places])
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


class _OpenTasks:
    """What may be so, as one integer, so that `|` merges two ways to a step.

    Bit t says that task t may be open. Above those bits, each task with codes has one for each.
    """

    def __init__(self, bits: TaskBits, tasks: int) -> None:
        self._bits, self._tasks = bits, tasks
        self._fields: dict[int, tuple[int, int]] = {}  # task: (lowest bit, mask at bit 0)
        offset = len(bits.dfas)
        for task in members(tasks & bits.coded):
            self._fields[task] = offset, (1 << bits.codes[task]) - 1
            offset += bits.codes[task]

    def flow(self, local: Local, rows: list[dict[int, float]], effects: list[Effect]) -> list[int]:
        """For each state of the chain, the tasks that may be open there."""
        known = [0] * len(rows)
        known[0] = self._tasks
        for task, (offset, _) in self._fields.items():
            known[0] |= 1 << offset + self._bits.code(local.codes, task)
        queue = [0]
        for number in queue:  # grows
            for target in rows[number]:
                after = self._after(effects[target], known[number])
                if after & ~known[target]:
                    known[target] |= after
                    queue.append(target)
        return [possible & self._tasks for possible in known]

    def _after(self, effect: Effect, possible: int) -> int:
        for task in members(effect.finishes & possible & self._bits.coded):
            offset, mask = self._fields[task]
            possible &= ~(mask << offset)
        possible &= ~effect.finishes
        for task, table in effect.tables:
            if possible >> task & 1:
                offset, mask = self._fields[task]
                codes = {table[code] for code in members(possible >> offset & mask)} - {DONE}
                possible &= ~(mask << offset) if codes else ~(mask << offset | 1 << task)
                possible |= sum(1 << code for code in codes) << offset
        return possible
