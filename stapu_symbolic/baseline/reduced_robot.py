"""One robot as the multi-agent MDP sees it: its regions, and failure as one more region.

Unlike the team MDP, it keeps failure and violation apart: the others go on after a failure, and a
failed robot need not rest, so even an action that fails for certain may be the best one. That is
why the moves are made from the model here, and not taken from the `RobotGraph`.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..model.robot import waiting
from ..semantics.progress import Effect
from ..semantics.rules import Local, Rules
from ..semantics.stuttering import EqualCodes
from ..team.dominance import Dominance
from ..team.graph import RobotGraph
from ..team.regions import RegionGraph

NO_EFFECT = Effect(0, ())


class ReducedMove(NamedTuple):
    outcomes: tuple[tuple[int, float], ...]  # (region, chance); never empty
    violation: float  # the chance to break the safety rule
    cost: float = 0.0
    node: int = 0  # where in the region the action is taken
    action: int | None = None  # its number among the state's actions; None: wait


class ReducedRobot:
    """The moves, effects and resting places of one kind of robot, by region.

    `free_waiting` assumes that waiting changes no automaton of any robot. Only the moves that
    leave a region are then listed. `collapse` assumes the same; without it each node is a region.
    Codes that no label of this robot can tell apart are merged, which assumes nothing.
    """

    def __init__(self, rules: Rules, graph: RobotGraph, free_waiting: bool, collapse: bool) -> None:
        self._rules = rules
        self.graph = graph
        self.region_graph = RegionGraph(graph, Dominance(rules.bits, graph.effects), collapse)
        self.codes = EqualCodes(graph.effects)
        regions = self.region_graph.regions
        self.failed = len(regions)
        self.effects = [*(self.codes.after(region.effect) for region in regions), NO_EFFECT]
        self.rests = [*(region.rests for region in regions), True]
        self.moves = [self._moves(region, free_waiting) for region in range(self.failed)]
        self.moves.append([] if free_waiting else [ReducedMove(((self.failed, 1.0),), 0.0)])

    def __len__(self) -> int:
        return self.failed + 1

    def region_of(self, local: Local | None) -> int:
        return self.failed if local is None else self.region_graph.region_of[self.graph.node(local)]

    def nodes(self, region: int) -> list[int]:
        return self.region_graph.regions[region].nodes

    @cached_property
    def has_branching(self) -> bool:
        """Whether some move may lead to either of two regions, failure aside."""
        return any(
            sum(region != self.failed for region, _ in move.outcomes) > 1
            for moves in self.moves
            for move in moves
        )

    @cached_property
    def can_always_retire(self) -> bool:
        """Whether from every region a fixed route surely ends at rest or in failure.

        So it is not if one-way moves, or the safety rule, can cut the robot off from its finish.
        """
        sources = defaultdict(list)
        for region, moves in enumerate(self.moves):
            for move in moves:
                survives = [target for target, _ in move.outcomes if target != self.failed]
                if not move.violation and len(survives) <= 1:
                    sources[survives[0] if survives else self.failed].append(region)
        retiring = [region for region, rests in enumerate(self.rests) if rests]
        for region in retiring:  # grows, and may list a region more than once
            retiring += sources.pop(region, ())
        return len(set(retiring)) == len(self)

    def _moves(self, region: int, free_waiting: bool) -> list[ReducedMove]:
        moves = [move for node in self.nodes(region) for move in self._node_moves(node)]
        if free_waiting:
            # A move is tried until it leads elsewhere. One that can only fail is of no use where
            # the robot may rest; short of its finish, failing may be what the mission needs.
            useless = (region, self.failed) if self.rests[region] else (region,)
            moves = [
                _until_it_leaves(move, region)
                for move in moves
                if any(target not in useless for target, _ in move.outcomes)
            ]
        distinct: dict[tuple[tuple[int, float], ...], ReducedMove] = {}
        for move in sorted(moves, key=lambda move: (move.violation, move.cost)):
            distinct.setdefault(move.outcomes, move)
        return [move for move in distinct.values() if move.outcomes]

    def _node_moves(self, node: int) -> Iterator[ReducedMove]:
        model, rules = self.graph.model, self._rules
        state, safety = self.graph.nodes[node]
        for number, action in [(None, waiting(state)), *enumerate(model.actions[state])]:
            outcomes, fail = action.distribution()
            chances = {self.failed: fail} if fail else {}
            violation = 0.0
            for target, chance in outcomes:
                local = Local(target, rules.safety_step(safety, model.labels[target]), 0)
                if rules.violates(local):
                    violation += chance
                else:
                    region = self.region_of(local)
                    chances[region] = chances.get(region, 0.0) + chance
            yield ReducedMove(tuple(sorted(chances.items())), violation, action.cost, node, number)


def _until_it_leaves(move: ReducedMove, region: int) -> ReducedMove:
    outcomes = [(target, chance) for target, chance in move.outcomes if target != region]
    leaving = sum((chance for _, chance in outcomes), move.violation)  # no subtraction: no loss
    return move._replace(
        outcomes=tuple((target, chance / leaving) for target, chance in outcomes),
        violation=move.violation / leaving,
        cost=move.cost / leaving,
    )
