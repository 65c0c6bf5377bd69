"""Values by exact policy iteration, for cycles so slow that no iteration would come to rest.

It lists the states that the robots can reach, all layers at once, so it is for small models only.
"""

import sys
from decimal import Decimal, localcontext

from ..markov import mdp
from .model import JointAction, JointModel, ReducedState, violation
from .sizes import TooLarge
from .solver import JointValues

MOST_TRANSITIONS = 500_000
_SUCCESS = mdp.Choice({}, 1.0, 1.0, 0.0)


class ExactJointValues(JointValues):
    """Needs no layers and no bounds. Raises TooLarge past MOST_TRANSITIONS."""

    def __init__(self, model: JointModel) -> None:
        self.model = model
        self._numbers = {model.start: 0}
        self._states = [model.start]
        choices, transitions = [], 0
        for state in self._states:  # grows as choices find new states
            model.budget.check()
            rows = (self._row(state, choice) for choice in model.choices(state.regions))
            choices.append([_SUCCESS] if model.succeeded(state) else list(rows))
            transitions += sum(len(choice.successors) for choice in choices[-1])
            if transitions > MOST_TRANSITIONS:
                raise TooLarge(f"an exact solution needs over {MOST_TRANSITIONS:,} transitions")
        self._chances = mdp.best_chances(choices, model.budget)

    def value(self, state: ReducedState) -> float:
        chance = self._chances[self._numbers[state]]
        return max(float(chance), sys.float_info.min) if chance else 0.0

    def keeps_value(self, state: ReducedState, choice: JointAction) -> bool:
        row = self._row(state, choice)
        with localcontext(prec=mdp.DIGITS):
            chances = {target: Decimal(chance) for target, chance in row.successors.items()}
            offer = sum(chance * self._chances[target] for target, chance in chances.items())
            total = sum(chances.values(), Decimal(row.leak))  # 1 only up to rounding
            share = 1 - Decimal(10) ** (30 - mdp.DIGITS)
            return offer >= self._chances[self._numbers[state]] * total * share

    def _row(self, state: ReducedState, choice: JointAction) -> mdp.Choice:
        successors = {}
        for successor, chance in self.model.successors(state, choice):
            if successor not in self._numbers:
                self._numbers[successor] = len(self._states)
                self._states.append(successor)
            successors[self._numbers[successor]] = chance
        return mdp.Choice(successors, violation(choice), 0.0, 0.0)
