"""Proves the best plan for many visits on a narrow map."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...budget import Deadline
from ...errors import EngineError
from ...markov.precision import LEAST_PROBABILITY, RISK_ROUNDING, too_small
from ...semantics.objective import Objective
from ...semantics.rules import JointState
from ...team.team import Team
from ..background import background
from ..bounds.upper import upper_bounds
from ..contract import Engine, Request, Solution
from ._kernel import OrderedNetwork, Round
from .routes import plan_of, split_flow
from .suitability import refusal, survey
from .widths import layer_widths


class LayerSize(NamedTuple):
    """The diagram just after a place is eliminated."""

    place: str
    links: int  # of that place
    width: int  # the places on the frontier
    nodes: int


class FrontierEngine(Engine):
    """Frontier-based search (Knuth's Simpath; for one picker, Ratliff and Rosenthal, 1983).

    It takes visits by move-or-fail robots of one kind. Its time is linear in the length of the
    map, and exponential in its width. Each round allows more nodes in a layer of the diagram, and
    the first that needs no more is a proof. `kernel/diagram.hpp` has the method.
    """

    name = "frontier"
    default_limit = 30

    def __init__(self, team: Team, objective: Objective) -> None:
        super().__init__(team, objective)
        if reason := refusal(team, objective):
            raise EngineError(
                "the engine 'frontier' plans visits by like move-or-fail robots on a narrow map, "
                f"and here {reason}. Use --engine auto; 'search' and 'mtbdd' take any mission."
            )
        found = survey(team)
        assert found.elimination
        self._graph, self._stops = found.graph, found.stops
        self._order, self._frontier = found.elimination, found.elimination.width
        self._places = {node: place for place, node in enumerate(found.elimination.places)}
        self._arcs = [
            (node, move)
            for node, moves in enumerate(self._graph.moves)
            for move in moves
            if move.outcomes[0][0] != node
        ]
        places = self._places
        self._network = OrderedNetwork(
            [
                (places[node], places[target], max(-math.log(chance), 0.0), move.cost)
                for node, move in self._arcs
                for target, chance in move.outcomes
            ],
            [self._graph.rests[node] for node in places],
        )
        self._nodes = 0
        self._last: Round | None = None

    def improve(self, request: Request) -> Iterator[Solution]:
        if self.team.obstacles.visits_out_of_reach(request.state):
            yield Solution(bound=0.0)
            return
        widths = layer_widths(self._frontier, request.effort, self.team.tuning)
        if request.best.plan or request.deadline.at == -math.inf:
            found = self._round(request, next(widths))
        else:  # a first plan is worth a moment past the deadline
            with self.team.budget.until(Deadline(), alone=True):
                found = self._round(request, next(widths))
        yield self._solution(request, found)
        while found.is_narrowed and (width := next(widths, None)):
            found = self._round(request, width)
            yield self._solution(request, found)

    def solve(self, request: Request) -> Solution:
        """A narrowed diagram bounds weakly, so a first plan that takes long gets the programme."""
        team = self.team
        if request.state != team.origin or request.effort < 1:
            return super().solve(request)
        bounds = partial(upper_bounds, team, request.state, team.tuning.most_branch_nodes)
        with background(request, team.budget) as threads, team.budget.until(threads.needed):
            threads.start(bounds, team.tuning.frontier_bounds_delay)
            super().solve(request)
        threads.raise_faults()
        return request.best

    def size(self) -> int:
        return self._nodes

    def layers(self) -> list[LayerSize]:
        """Of the last round that ran to its end."""
        graph = self._graph
        return [
            LayerSize(
                graph.model.states[graph.nodes[node][0]],
                len({*graph.targets[node], *graph.sources[node]} - {node}),
                width,
                nodes,
            )
            for node, width, nodes in zip(
                *self._order, self._last.layers if self._last else (), strict=False
            )
        ]

    def _starts(self, state: JointState) -> list[int]:
        return [self._graph.node(local) for local in state.robots if local]

    def _round(self, request: Request, width: int) -> Round:
        state, places, team = request.state, self._places, self.team
        found = self._network.search(
            [places[node] for node in self._starts(state)],
            [places[node] for node, tasks in self._stops.items() if tasks & ~state.done],
            width,
            partial(self._poll, request),
            team.tuning.drop_dominated,
        )
        self._nodes, self._last = max(self._nodes, found.nodes), found
        if found.dominated:
            team.shortcuts_taken.add("drop_dominated")
        if found.too_risky:
            team.shortcuts_taken.add("drop_too_risky")
        return found

    def _poll(self, request: Request, size: int) -> float:
        """The greatest risk of interest. A plan that only ties with the best may be cheaper."""
        self.team.budget.reserve(size)
        best = request.best.probability
        if not (best and self.team.tuning.drop_too_risky):
            return math.inf
        return max(-math.log(best), 0.0) + RISK_ROUNDING

    def _solution(self, request: Request, found: Round) -> Solution:
        state, flow = request.state, found.flow
        # What the round has dropped as too risky is no better than the best plan by now.
        bound = min(max(math.exp(RISK_ROUNDING - found.least_risk), request.best.probability), 1.0)
        if found.least_risk < math.inf and bound < LEAST_PROBABILITY:
            raise too_small()
        if flow is None:
            return Solution(bound=bound)
        starts = self._starts(state)
        used = ((*arc, count) for arc, count in zip(self._arcs, flow, strict=True) if count)
        routes = split_flow(starts, used)
        for start, route in zip(starts, routes, strict=True):
            if self._stops.get(start, 0) & ~state.done:  # added since the robot read this label
                wait = self._graph.moves[start][-1:]
                if not wait or wait[0].outcomes != ((start, 1.0),):
                    return Solution(bound=bound)
                route[:0] = wait
        chance = math.prod(move.outcomes[0][1] for route in routes for move in route)
        if chance < LEAST_PROBABILITY:
            return Solution(bound=bound)
        plan = plan_of(self._graph, state, self.team.bits.all_done & ~state.done, routes)
        return Solution(plan, chance, chance if found.is_exact else max(bound, chance))
