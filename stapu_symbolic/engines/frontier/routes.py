"""Turns a count for each move into one route for each robot."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ...policy.plan import Part, Plan, Step
from ...semantics.rules import JointState
from ...team.graph import Move, RobotGraph

Route = list[Move]


def split_flow(starts: Sequence[int], flow: Iterable[tuple[int, Move, int]]) -> list[Route]:
    """Hierholzer's algorithm (1873), for several walks. `flow` has nodes, moves and counts.

    Each robot first walks to a node where more arrive than leave. What remains is cycles, and each
    goes to the robot with the cheapest route so far that passes it, to keep the makespan low.
    """
    unused, ends = defaultdict[int, Route](list), Counter(starts)
    for node, move, count in flow:
        unused[node] += [move] * count
        ends[node] -= count
        ends[_target(move)] += count
    walks = [_Walk(start) for start in starts]
    for walk in walks:
        for move in _way_to_an_end(walk.nodes[0], unused, ends):
            unused[walk.nodes[-1]].remove(move)
            walk.insert(len(walk.nodes) - 1, move)
        ends[walk.nodes[-1]] -= 1
    queue = sorted((walk.cost, robot) for robot, walk in enumerate(walks))
    while queue:
        _, robot = heapq.heappop(queue)
        if walks[robot].add_cycle(unused):
            heapq.heappush(queue, (walks[robot].cost, robot))
    return [list(walk) for walk in walks]


def plan_of(graph: RobotGraph, state: JointState, tasks: int, routes: Sequence[Route]) -> Plan:
    """`routes` are those of the surviving robots. A task goes to the first that does it."""
    parts: list[Part | None] = []
    remaining = iter(routes)
    for local in state.robots:
        if local is None:
            parts.append(None)
            continue
        place, done, steps = local.state, 0, list[Step]()
        for move in next(remaining):
            steps.append(Step(place, move.action, (len(steps) + 1,)))
            place = graph.nodes[_target(move)][0]
            done |= graph.effects[_target(move)].finishes
        parts.append(Part((*steps, Step(place, done=done & tasks))))
        tasks &= ~done
    return Plan(state, tuple(parts))


def _way_to_an_end(start: int, unused: defaultdict[int, Route], ends: Counter[int]) -> Route:
    """Of fewest moves, so that it takes no cycle along."""
    arrivals: dict[int, tuple[int, Move] | None] = {start: None}
    queue = [start]
    for node in queue:
        if ends[node]:
            break
        for move in unused[node]:
            if _target(move) not in arrivals:
                arrivals[_target(move)] = node, move
                queue.append(_target(move))
    way = []
    while arrival := arrivals[node]:
        node, move = arrival
        way.append(move)
    return way[::-1]


def _target(move: Move) -> int:
    return move.outcomes[0][0]


class _Walk:
    """A linked list of visits to nodes, so that a cycle can be put in anywhere."""

    def __init__(self, start: int) -> None:
        self.nodes, self.cost = [start], 0.0  # by visit, in the order of insertion
        self._next: list[tuple[Move, int] | None] = [None]
        self._spent = 0  # the visits before this one are at nodes with no unused move

    def insert(self, after: int, move: Move) -> int:
        self.nodes.append(_target(move))
        self._next.append(self._next[after])
        self._next[after] = move, len(self.nodes) - 1
        self.cost += move.cost
        return len(self.nodes) - 1

    def add_cycle(self, unused: defaultdict[int, Route]) -> bool:
        """False if it passes no unused move."""
        while self._spent < len(self.nodes) and not unused[self.nodes[self._spent]]:
            self._spent += 1
        if self._spent == len(self.nodes):
            return False
        origin = self.nodes[self._spent]
        visit = self.insert(self._spent, unused[origin].pop())
        while self.nodes[visit] != origin:
            visit = self.insert(visit, unused[self.nodes[visit]].pop())
        return True

    def __iter__(self) -> Iterator[Move]:
        link = self._next[0]
        while link:
            yield link[0]
            link = self._next[link[1]]
