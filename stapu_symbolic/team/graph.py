"""A robot model multiplied by the safety DFA: the places where a robot may be, and its moves.

The planner builds this product here only. The PRISM export leaves it to the model checker, and the
tests' brute force builds it anew, so that both check this one.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from ..budget import Budget
from ..markov.components import reachable
from ..semantics.rules import Local, RobotKind, Rules

_VIOLATION = -1  # in place of a node


class Move(NamedTuple):
    """An action, or a wait, taken at one node."""

    action: int | None  # its number among the state's actions; None: wait
    cost: float
    outcomes: tuple[tuple[int, float], ...]  # (node, chance)
    lost: float  # the chance of failure or of a violation, which are alike in the team MDP


class RobotGraph:
    """Its *nodes* are the pairs of a state and a safety state that the given robots can reach.

    A move that is sure to be lost is left out. A node's wait, if it has one, is its last move.
    Kinds often differ in their finish or their tasks alone. So if one of the `others` has just
    these nodes, the two share their lists of nodes and moves.
    """

    def __init__(
        self,
        rules: Rules,
        kind: RobotKind,
        starts: Iterable[Local],
        budget: Budget,
        others: Sequence["RobotGraph"] = (),
    ) -> None:
        self.kind, self.model, self.budget = kind, kind.model, budget
        self._rules = rules
        self.nodes: list[tuple[int, int]] = []
        self.moves: list[list[Move]] = []
        self._numbers: dict[tuple[int, int], int] = {}
        for start in starts:
            self._number(start.state, start.safety)
        alike = next((other for other in others if other.model is self.model), None)
        if alike and alike._is_reached_from(self.nodes):
            self.nodes, self.moves, self._numbers = alike.nodes, alike.moves, alike._numbers
            self.targets = alike.targets
        else:
            arrivals: dict[int, dict[int, int]] = {}  # by the safety state before: state: node
            for state, safety in self.nodes:  # grows as moves find new nodes
                budget.check()
                self.moves.append(self._moves(state, safety, arrivals.setdefault(safety, {})))
        self.effects = [rules.effect(kind, state) for state, _ in self.nodes]  # of arriving
        self.rests = [rules.may_rest(kind, state, safety) for state, safety in self.nodes]

    def has(self, local: Local) -> bool:
        return (local.state, local.safety) in self._numbers

    def node(self, local: Local) -> int:
        return self._numbers[local.state, local.safety]

    @cached_property
    def targets(self) -> list[list[int]]:
        """For each node, those that a move may lead to."""
        return [[node for move in moves for node, _ in move.outcomes] for moves in self.moves]

    @cached_property
    def sources(self) -> list[list[int]]:
        """For each node, those with a move that may lead to it."""
        sources: list[list[int]] = [[] for _ in self.nodes]
        for node, targets in enumerate(self.targets):
            for target in targets:
                sources[target].append(node)
        return sources

    def _is_reached_from(self, starts: list[tuple[int, int]]) -> bool:
        """Whether these are nodes, and lead to all the nodes."""
        if not all(start in self._numbers for start in starts):
            return False
        reached = reachable([self._numbers[start] for start in starts], self.targets.__getitem__)
        return len(reached) == len(self.nodes)

    def _number(self, state: int, safety: int) -> int:
        if (state, safety) not in self._numbers:
            self._numbers[state, safety] = len(self.nodes)
            self.nodes.append((state, safety))
        return self._numbers[state, safety]

    def _moves(self, state: int, safety: int, arrivals: dict[int, int]) -> list[Move]:
        moves = []
        for number, action in enumerate(self.model.actions[state]):
            outcomes, (chances, lost) = [], action.distribution()
            for target, chance in chances:
                if target not in arrivals:
                    arrivals[target] = self._arrive(target, safety)
                if arrivals[target] == _VIOLATION:
                    lost += chance
                else:
                    outcomes.append((arrivals[target], chance))
            if outcomes:
                moves.append(Move(number, action.cost, tuple(outcomes), lost))
        if state not in arrivals:
            arrivals[state] = self._arrive(state, safety)
        if arrivals[state] != _VIOLATION:
            moves.append(Move(None, 0.0, ((arrivals[state], 1.0),), 0.0))
        return moves

    def _arrive(self, state: int, safety: int) -> int:
        after = self._rules.safety_step(safety, self.model.labels[state])
        if after == self._rules.mission.safety_dfa.final:
            return _VIOLATION
        return self._number(state, after)
