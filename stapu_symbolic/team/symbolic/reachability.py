"""The reachable states of the team MDP, robot by robot, with one set of task states for each node.

One breadth-first fixpoint would build "all that can be done in d steps", which has no structure.
So the sets grow in place, one node at a time, along a tour of the map.
"""

from typing import NamedTuple

from ...diagrams.bdd import Bdd
from .. import walks
from ..encoding import Update
from ..graph import RobotGraph
from ..team import Team
from .relations import mission_starts, switch_update
from .variables import TeamVariables, prime


class _TaskRelation(NamedTuple):
    """An update of the task bits, as a relation over only those that it may change."""

    relation: Bdd
    changed: tuple[str, ...]
    unprimed: dict[str, str]


def reachable_states(team: Team, variables: TeamVariables) -> Bdd:
    manager = variables.manager
    reached, handed_over = manager.false, variables.encoding.point(team.bits.initial)
    for start in mission_starts(team):
        if start.safety == team.mission.safety_dfa.final:
            break
        graph = team.graph_of(start.robot)
        switch = _step(variables, switch_update(team, variables, start))
        sets = [manager.false] * len(graph.nodes)
        sets[graph.nodes.index((start.state, start.safety))] = _after(
            variables, switch, handed_over
        )
        _spread(team, variables, graph, sets)
        handed_over = manager.false
        for (state, safety), tasks, rests in zip(graph.nodes, sets, graph.rests, strict=True):
            manager.keep_within(team.budget)
            reached |= variables.at(start.robot, state, safety) & tasks
            if rests:
                handed_over |= tasks
    return reached


def _spread(team: Team, variables: TeamVariables, graph: RobotGraph, sets: list[Bdd]) -> None:
    """Closes `sets`, the task states at each node, under the moves."""
    manager = variables.manager
    steps = {e: _step(variables, variables.encoding.step(e)) for e in set(graph.effects)}
    targets = [{node for move in moves for node, _ in move.outcomes} for moves in graph.moves]
    neighbours = [set(ahead) for ahead in targets]
    for node, ahead in enumerate(targets):
        for target in ahead:
            neighbours[target].add(node)
    tour = walks.tour([sorted(near - {node}) for node, near in enumerate(neighbours)])
    grown: list[set[int]] = [set() for _ in sets]  # by node: the sources that have grown
    for node, ahead in enumerate(targets):
        if sets[node] != manager.false:
            for target in ahead:
                grown[target].add(node)
    while any(grown):
        for node in tour:
            if grown[node]:
                manager.keep_within(team.budget)
                arriving = manager.union(sets[source] for source in grown[node])
                grown[node] = set()
                larger = sets[node] | _after(variables, steps[graph.effects[node]], arriving)
                if larger != sets[node]:
                    sets[node] = larger
                    for target in targets[node]:
                        grown[target].add(node)


def _step(variables: TeamVariables, update: Update) -> _TaskRelation:
    touched = update.constants.keys() | update.functions.keys()
    tasks = [task for task, names in variables.of_task.items() if not touched.isdisjoint(names)]
    changed = tuple(name for task in tasks for name in variables.of_task[task])
    relation = variables.manager.intersection(variables.task_step(t, update) for t in tasks[::-1])
    return _TaskRelation(relation, changed, {prime(name): name for name in changed})


def _after(variables: TeamVariables, step: _TaskRelation, before: Bdd) -> Bdd:
    if not step.changed:
        return before
    manager = variables.manager
    return manager.rename(manager.and_exists(before, step.relation, step.changed), step.unprimed)
