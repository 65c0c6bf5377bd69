"""One robot's map as the multi-agent MDP sees it. A *site* is a region, or the state of failure.

Unlike the team MDP, it keeps failure and violation apart: the others go on after a failure, and a
failed robot need not rest, so even an action that fails for certain may be the best one.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..model.robot import waiting
from ..semantics.progress import Effect
from ..semantics.rules import Local, Rules
from ..semantics.stuttering import EqualCodes
from ..team.dominance import Dominance
from ..team.graph import RobotGraph
from ..team.regions import RegionGraph

NO_EFFECT = Effect(0, ())


class SiteMove(NamedTuple):
    outcomes: tuple[tuple[int, float], ...]  # (site, chance); never empty
    violation: float  # the chance to break the safety rule
    cost: float = 0.0
    node: int = 0  # where in the region the action is taken
    action: int | None = None  # its number among the state's actions; None: wait


class SiteMap:
    """`free_waiting`: waiting changes nothing, and only moves that leave a site are listed."""

    def __init__(self, rules: Rules, graph: RobotGraph, free_waiting: bool, collapse: bool) -> None:
        self._rules = rules
        self.graph = graph
        self.regions = RegionGraph(graph, Dominance(rules.bits, graph.effects), collapse)
        self.codes = EqualCodes(graph.effects)
        regions = self.regions.regions
        self.failed = len(regions)
        self.effects = [*(self.codes.after(region.effect) for region in regions), NO_EFFECT]
        self.rests = [*(region.rests for region in regions), True]
        self.moves = [self._moves(site, free_waiting) for site in range(self.failed)]
        self.moves.append([] if free_waiting else [SiteMove(((self.failed, 1.0),), 0.0)])

    def __len__(self) -> int:
        return self.failed + 1

    def site(self, local: Local | None) -> int:
        return self.failed if local is None else self.regions.region_of[self.graph.node(local)]

    @property
    def has_gambles(self) -> bool:
        """Whether some move may lead to either of two regions."""
        return any(
            sum(site != self.failed for site, _ in move.outcomes) > 1
            for moves in self.moves
            for move in moves
        )

    def _moves(self, site: int, free_waiting: bool) -> list[SiteMove]:
        moves = [m for node in self.regions.regions[site].nodes for m in self._node_moves(node)]
        if free_waiting:
            # A robot that waits for free is never in the way, so a move that can only fail is
            # of no use. Any other is tried until it leads elsewhere.
            moves = [
                _until_it_leaves(move, site)
                for move in moves
                if any(target not in (site, self.failed) for target, _ in move.outcomes)
            ]
        distinct: dict[tuple[tuple[int, float], ...], SiteMove] = {}
        for move in sorted(moves, key=lambda move: (move.violation, move.cost)):
            distinct.setdefault(move.outcomes, move)
        return [move for move in distinct.values() if move.outcomes]

    def _node_moves(self, node: int) -> Iterator[SiteMove]:
        model, rules = self.graph.model, self._rules
        state, safety = self.graph.nodes[node]
        for number, action in [(None, waiting(state)), *enumerate(model.actions[state])]:
            outcomes, fail = action.distribution()
            chances, violation = {self.failed: fail} if fail else {}, 0.0
            for target, chance in outcomes:
                local = Local(target, rules.safety_step(safety, model.labels[target]), 0)
                if rules.violates(local):
                    violation += chance
                else:
                    site = self.site(local)
                    chances[site] = chances.get(site, 0.0) + chance
            yield SiteMove(tuple(sorted(chances.items())), violation, action.cost, node, number)


def _until_it_leaves(move: SiteMove, site: int) -> SiteMove:
    outcomes = [(target, chance) for target, chance in move.outcomes if target != site]
    leaving = sum((chance for _, chance in outcomes), move.violation)  # no subtraction: no loss
    return move._replace(
        outcomes=tuple((target, chance / leaving) for target, chance in outcomes),
        violation=move.violation / leaving,
        cost=move.cost / leaving,
    )
