"""Landmarks: sets of nodes of which every successful run enters one (Hoffmann and others, 2004)."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from ...semantics.progress import DONE, Table, members
from ...semantics.rules import JointState
from ...team.team import Team

Landmark = frozenset[tuple[int, int]]  # pairs of a graph's number and a node of it

_MOST_TABLES = 16  # of one task, for the test that leaves out each in turn


def find_landmarks(team: Team, state: JointState) -> list[Landmark]:
    """For the open tasks, smallest first. An empty one proves that the state has no chance."""
    finishers: dict[int, set[tuple[int, int]]] = defaultdict(set)
    readers: dict[int, dict[Table, set[tuple[int, int]]]] = defaultdict(lambda: defaultdict(set))
    alive = [(robot, local) for robot, local in enumerate(state.robots) if local]
    for number in {team.map_numbers[robot] for robot, _ in alive}:
        for node, effect in enumerate(team.graphs[number].effects):
            team.budget.check()
            for task in members(effect.finishes):
                finishers[task].add((number, node))
            for task, table in effect.tables:
                readers[task][table].add((number, node))

    found: set[Landmark] = set()
    for task in members(team.bits.all_done & ~state.done):
        team.budget.check()
        nodes = readers[task]
        if finishers[task]:
            nodes[(DONE,) * team.bits.codes[task]] = finishers[task]
        codes = {team.bits.code(local.codes, task) for _, local in alive}
        for tables in set(_unavoidable(nodes, codes)):
            found.add(frozenset(node for table in tables for node in nodes[table]))
    return _minimal(found)


def _unavoidable(tables: Collection[Table], codes: set[int]) -> Iterator[frozenset[Table]]:
    """Sets of a task's steps of which one is taken on any way from one of the codes to DONE."""
    distance = _steps_to_done(tables)
    nearest = min((distance[code] for code in codes if code in distance), default=None)
    if nearest is None:
        yield frozenset()
        return
    # A step brings DONE at most one nearer, so every distance from `nearest` down is passed.
    nearing = defaultdict(set)
    for table in tables:
        for code, after in enumerate(table):
            if 0 < distance.get(code, 0) <= nearest and distance.get(after) == distance[code] - 1:
                nearing[distance[code]].add(table)
    yield from map(frozenset, nearing.values())
    if 1 < len(tables) <= _MOST_TABLES:
        for table in tables:
            if codes.isdisjoint(_steps_to_done([other for other in tables if other != table])):
                yield frozenset({table})


def _steps_to_done(tables: Collection[Table]) -> dict[int, int]:
    sources = defaultdict(set)
    for table in tables:
        for code, after in enumerate(table):
            sources[after].add(code)
    distance, queue = {DONE: 0}, [DONE]
    for code in queue:
        for source in sources[code] - distance.keys():
            distance[source] = distance[code] + 1
            queue.append(source)
    return distance


def _minimal(landmarks: set[Landmark]) -> list[Landmark]:
    """Whoever enters a set has entered its supersets, so those add nothing."""
    kept: list[Landmark] = []
    for landmark in sorted(landmarks, key=lambda nodes: (len(nodes), sorted(nodes))):
        if len(landmark) == 1 or not any(smaller < landmark for smaller in kept):
            kept.append(landmark)
    return kept
