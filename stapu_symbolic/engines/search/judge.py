"""Turns the kernel's moves into parts of a plan, and works out exactly what they are worth.

Nothing here trusts the search: the tasks that a part does come from running the automata on it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...markov.chain import Chain
from ...policy.plan import Part, Step
from ...semantics.open_tasks import OpenTasks
from ...semantics.rules import Local
from ...team.graph import Move, RobotGraph
from ...team.team import Team
from ._kernel import ProductStep


class JudgedPart(NamedTuple):
    part: Part
    chance: float  # to get to an end, where the robot may rest
    cost: float  # expected, until an end or a loss
    done: int  # the tasks that it has done at every end


def judge_route(
    team: Team, graph: RobotGraph, local: Local, moves: Sequence[Move], wanted: int
) -> JudgedPart:
    """For moves with one outcome each. The part is credited with all it does of `wanted`."""
    bits, nodes, effects = team.bits, graph.nodes, graph.effects
    node, progress = graph.node(local), bits.with_done(local.codes, bits.all_done & ~wanted)
    steps, chance, cost = [], 1.0, 0.0
    for after, move in enumerate(moves, 1):
        steps.append(Step(nodes[node][0], move.action, (after,)))
        cost += chance * move.cost
        ((node, success),) = move.outcomes
        chance *= success
        progress = bits.apply(effects[node], progress)
    assert graph.rests[node], "a route ends where its robot may not rest"
    done = progress & wanted
    return JudgedPart(Part((*steps, Step(nodes[node][0], done=done))), chance, cost, done)


def judge_strategy(
    team: Team,
    graph: RobotGraph,
    local: Local,
    strategy: Sequence[ProductStep],
    all_moves: Sequence[Move],
    wanted: int,
) -> JudgedPart:
    """The part is credited with the tasks of `wanted` that it does whatever the outcomes.

    So its switch is unique, and no later robot has to wait for it.
    """
    nodes = [step.node for step in strategy]
    successors = [tuple(step.successors) for step in strategy]
    moves = [all_moves[step.move] if step.move >= 0 else None for step in strategy]
    effects = [graph.effects[node] for node in nodes]
    open_at, done = OpenTasks(team.bits, wanted).flow(local.codes, successors, effects), wanted
    for may_be_open, following in zip(open_at, successors, strict=True):
        if not following:
            done &= ~may_be_open
    steps, rows, leaks = [], [], []
    for node, following, move in zip(nodes, successors, moves, strict=True):
        place = graph.nodes[node][0]
        assert move or graph.rests[node], "a strategy ends where its robot may not rest"
        steps.append(Step(place, move.action, following) if move else Step(place, done=done))
        outcomes = dict(move.outcomes) if move else {}
        rows.append({after: outcomes.pop(nodes[after]) for after in following})
        leaks.append(move.lost + sum(outcomes.values()) if move else 1.0)
    chain = Chain(rows, leaks, team.budget)
    chance = chain.totals([0.0 if move else 1.0 for move in moves])[0]
    cost = chain.totals([move.cost if move else 0.0 for move in moves])[0]
    return JudgedPart(Part(tuple(steps)), min(chance, 1.0), cost, done)
