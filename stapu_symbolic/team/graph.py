"""A robot model multiplied by the safety DFA: the places where a robot may be, and its moves."""

from collections.abc import Iterable
from typing import NamedTuple

from ..budget import Budget
from ..model.robot import Action, waiting
from ..semantics.rules import Local, RobotKind, Rules


class Move(NamedTuple):
    action: int | None  # its number among the state's actions; None: wait
    cost: float
    outcomes: tuple[tuple[int, float], ...]  # (node, chance)
    lost: float  # the chance of failure or of a violation, which are alike in the team MDP


class RobotGraph:
    """Its *nodes* are the pairs of a state and a safety state that the given robots can reach."""

    def __init__(
        self, rules: Rules, kind: RobotKind, starts: Iterable[Local], budget: Budget
    ) -> None:
        self.kind = kind
        self.model = model = kind.model
        self._rules = rules
        self.nodes: list[tuple[int, int]] = []
        self._numbers: dict[tuple[int, int], int] = {}
        for start in starts:
            self._number(start.state, start.safety)
        self.moves: list[list[Move]] = []
        for state, safety in self.nodes:  # grows as moves find new nodes
            budget.check()
            actions = [*enumerate(model.actions[state]), (None, waiting(state))]
            moves = (self._move(number, action, safety) for number, action in actions)
            self.moves.append([move for move in moves if move.outcomes])
        self.effects = [rules.effect(kind, state) for state, _ in self.nodes]
        self.rests = [rules.may_rest(kind, state, safety) for state, safety in self.nodes]

    def node(self, local: Local) -> int:
        return self._numbers[local.state, local.safety]

    def _number(self, state: int, safety: int) -> int:
        if (state, safety) not in self._numbers:
            self._numbers[state, safety] = len(self.nodes)
            self.nodes.append((state, safety))
        return self._numbers[state, safety]

    def _move(self, number: int | None, action: Action, safety: int) -> Move:
        outcomes, (chances, lost) = [], action.distribution()
        for target, chance in chances:
            after = self._rules.safety_step(safety, self.model.labels[target])
            if after == self._rules.mission.safety_dfa.final:
                lost += chance
            else:
                outcomes.append((self._number(target, after), chance))
        return Move(number, action.cost, tuple(outcomes), lost)
