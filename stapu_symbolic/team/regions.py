"""A robot graph with its risk-free parts collapsed. The engines compute a value for each region.

Where a robot can move among nodes for ever without risk, and no label there leaves any task worse
off, it may as well collect all their labels: the nodes are one region, an *end component*. Every
other node is a region by itself.

Precisely: a region is a maximal end component of the moves that can neither fail nor violate the
safety rule, among the nodes whose effects are harmless. Its nodes then have equal probabilities,
since the robot can get from any to any other with certainty, and no worse off. They need not have
equal costs. The nodes carry the safety state, the effects leave out tasks that are kept for other
robots, and the robot may rest in a region if it may at one node, so nothing more is assumed.
"""

from dataclasses import dataclass, field
from functools import cached_property

from ..markov.components import end_components, strong_components
from ..semantics.progress import Effect
from .dominance import Dominance
from .graph import Move, RobotGraph

Branching = tuple[tuple[int, float], ...]  # a move with several outcomes: (region, chance)


@dataclass
class Region:
    """The nodes that share one value, and the ways on from them."""

    nodes: list[int]
    effect: Effect  # of arriving
    is_end_component: bool
    rests: bool
    moves: dict[int, float] = field(default_factory=dict)  # target region: chance, else failure
    branchings: list[Branching] = field(default_factory=list)

    def targets(self) -> list[int]:
        reached = (target for branching in self.branchings for target, _ in branching)
        return list(dict.fromkeys([*self.moves, *reached]))


class RegionGraph:
    """With `collapse` off, each node is a region: the plain computation."""

    def __init__(self, graph: RobotGraph, dominance: Dominance, collapse: bool = True) -> None:
        self.graph = graph
        self.dominance = dominance
        harmless = {e for e in set(graph.effects) if collapse and dominance.is_harmless(e)}
        component = end_components(
            {
                node: [[target for target, _ in move.outcomes] for move in moves if not move.lost]
                for node, moves in enumerate(graph.moves)
                if graph.effects[node] in harmless
            },
            graph.budget,
        )
        groups: dict[tuple[bool, int], list[int]] = {}
        for node in range(len(graph.nodes)):
            groups.setdefault((node in component, component.get(node, node)), []).append(node)
        self._saturated: dict[frozenset[Effect], Effect] = {}
        self.regions = [self._region(nodes, key[0]) for key, nodes in groups.items()]
        self.region_of = {n: r for r, region in enumerate(self.regions) for n in region.nodes}
        for node, moves in enumerate(graph.moves):
            graph.budget.check()
            for move in moves:
                self._add(self.region_of[node], move)

    @cached_property
    def sources(self) -> list[list[int]]:
        """For each region, those with an action that may lead to it."""
        sources: list[list[int]] = [[] for _ in self.regions]
        for number, region in enumerate(self.regions):
            for target in region.targets():
                sources[target].append(number)
        return sources

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """For each region, the others that are one move away in either direction."""
        return [
            sorted({*region.targets(), *self.sources[number]} - {number})
            for number, region in enumerate(self.regions)
        ]

    @cached_property
    def repeatable(self) -> set[tuple[int, Branching]]:
        """The branching actions on cycles, with their regions. They make iteration endless."""
        if not any(region.branchings for region in self.regions):
            return set()
        component = strong_components(dict(enumerate(map(Region.targets, self.regions))))
        return {
            (number, branching)
            for number, region in enumerate(self.regions)
            for branching in region.branchings
            if any(component[target] == component[number] for target, _ in branching)
        }

    def _region(self, nodes: list[int], is_end_component: bool) -> Region:
        effect = self.graph.effects[nodes[0]]
        if is_end_component:
            effects = frozenset(self.graph.effects[node] for node in nodes)
            if effects not in self._saturated:
                self.graph.budget.check()
                self._saturated[effects] = self.dominance.saturate(effects)
            effect = self._saturated[effects]
        rests = any(self.graph.rests[node] for node in nodes)
        return Region(nodes, effect, is_end_component, rests)

    def _add(self, number: int, move: Move) -> None:
        region = self.regions[number]
        chances: dict[int, float] = {}
        for node, chance in move.outcomes:
            target = self.region_of[node]
            chances[target] = chances.get(target, 0) + chance
        if region.is_end_component and number in chances:
            # Staying changes nothing, so the move is tried until it leads elsewhere.
            del chances[number]
            leaving = move.lost + sum(chances.values())
            chances = {target: chance / leaving for target, chance in chances.items()}
        if len(chances) == 1:
            ((target, chance),) = chances.items()
            chance = min(chance, 1.0) if move.lost else 1.0
            region.moves[target] = max(chance, region.moves.get(target, 0))
        elif chances:
            branching = tuple(sorted(chances.items()))
            if branching not in region.branchings:
                region.branchings.append(branching)
