"""What a PRISM program can do in one state."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from ... import limits
from ...model.robot import MOST_COST, SUM_TOLERANCE
from .faults import Fault, too_large
from .guard_index import GuardIndex
from .operators import arithmetic_cause
from .program import Command, Label, Program, Reward
from .synchronisation import Synchroniser
from .syntax import Value
from .terms import State, Term, evaluate

Effect = tuple[float, list[tuple[int, Value]]]  # a probability, and the new values by slot
_ROUNDING = 1e-12  # of `pow` and `log`, the only inexact steps


def _spelt(number: float) -> str:
    return f"{number:.12g}" + ("" if math.isfinite(number) else " (a division by zero?)")


def too_many_transitions(line: int) -> Fault:
    return too_large(
        line,
        f"the model has more than the limit of {limits.PRISM_TRANSITIONS:,} transitions. "
        "Use a coarser model.",
    )


class Stepper:
    """PRISM's semantics of an MDP, one state at a time. Its methods raise a Fault."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._commands = Synchroniser(program.commands)
        self._labels = GuardIndex(program.labels)
        rewards: dict[str | None, list[Reward]] = {}
        for reward in program.rewards or ():
            rewards.setdefault(reward.action, []).append(reward)
        self._rewards = {action: GuardIndex(items) for action, items in rewards.items()}
        self.transitions = 0

    def labels(self, state: State) -> frozenset[str]:
        labels = self._labels.candidates(state)
        return frozenset(label.name for label in labels if self._holds(label, state))

    def steps(self, state: State) -> Iterator[tuple[str, float, dict[State, float]]]:
        for offers in self._commands.offers(state, self._holds):
            first = offers[0][0]
            effects = [[self._effects(command, state) for command in offer] for offer in offers]
            self._count(math.prod(sum(map(len, choices)) for choices in effects), first.line)
            cost = 1.0
            if self._program.rewards is not None:
                cost = self._reward(first.action, state, self._reward(None, state, 0.0))
            for together in product(*effects):
                yield first.name, cost, self._outcomes(together, state, first)

    def _holds(self, item: Command | Label | Reward, state: State) -> bool:
        return bool(self._value(item.guard, state, item.line))

    def _count(self, transitions: int, line: int) -> None:
        self.transitions += transitions
        if self.transitions > limits.PRISM_TRANSITIONS:
            raise too_many_transitions(line)

    def _value(self, term: Term, state: State, line: int) -> Any:
        try:
            return evaluate(term, state)
        except (ArithmeticError, ValueError) as error:
            where = self._program.describe(state)
            raise Fault(line, f"in state {where}: {arithmetic_cause(error)}.") from None

    def _fault(self, command: Command, state: State, cause: str) -> Fault:
        where = self._program.describe(state)
        return Fault(command.line, f"in state {where}, action {command.name!r} {cause}.")

    def _effects(self, command: Command, state: State) -> list[Effect]:
        effects: list[Effect] = []
        for weight, assignments in command.branches:
            chance = float(self._value(weight, state, command.line))
            if not -_ROUNDING <= chance <= 1 + SUM_TOLERANCE:
                cause = f"has the probability {_spelt(chance)}, which must lie between 0 and 1"
                raise self._fault(command, state, cause)
            if chance <= 0:
                continue
            changes = [(slot, self._value(term, state, command.line)) for slot, term in assignments]
            for slot, value in changes:
                name, _, low, high = self._program.variables[slot]
                if not low <= value <= high:
                    cause = f"sets {name} to {value}, outside its range [{low}..{high}]"
                    raise self._fault(command, state, f"{cause}. Widen it, or tighten the guard")
            effects.append((chance, changes))
        total = sum(chance for chance, _ in effects)
        if abs(total - 1) > SUM_TOLERANCE:
            cause = f"has probabilities that add up to {total:.12g}. Make them add up to 1"
            raise self._fault(command, state, cause)
        if abs(total - 1) > _ROUNDING:  # or the slack of synchronised commands would add up
            return [(chance / total, changes) for chance, changes in effects]
        return effects

    def _outcomes(
        self, together: Sequence[list[Effect]], state: State, command: Command
    ) -> dict[State, float]:
        outcomes: dict[State, float] = {}
        for effects in product(*together):
            values, chance, written = list(state), 1.0, set()
            for factor, changes in effects:
                chance *= factor
                for slot, value in changes:
                    if slot in written:
                        name = self._program.variables[slot].name
                        raise self._fault(command, state, f"updates {name} in two modules at once")
                    written.add(slot)
                    values[slot] = value
            if chance:
                successor = tuple(values)
                outcomes[successor] = min(1.0, outcomes.get(successor, 0.0) + chance)
        return outcomes

    def _reward(self, action: str | None, state: State, total: float) -> float:
        """`total`, and the rewards of the action or, for None, of the state."""
        for reward in self._rewards[action].candidates(state) if action in self._rewards else ():
            if self._holds(reward, state):
                value = float(self._value(reward.value, state, reward.line))
                total += value
                if not (value >= 0 and total <= MOST_COST):
                    raise Fault(
                        reward.line,
                        f"in state {self._program.describe(state)}, the reward is {_spelt(value)}. "
                        f"Rewards are costs here, and must be 0 or more, up to {MOST_COST:g}.",
                    )
        return total
