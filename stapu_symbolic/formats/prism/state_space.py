"""The reachable states of a PRISM program, with the choices in each."""

from collections.abc import Sequence
from typing import NamedTuple

from .census import check_size, check_states
from .faults import faults_in
from .program import Program
from .stepper import Stepper
from .terms import State


class EnabledAction(NamedTuple):
    """A command, or several that synchronise, as it acts in one state. Names may repeat."""

    name: str
    cost: float
    outcomes: dict[int, float]  # by the successor's number


class StateSpace(NamedTuple):
    """States are numbered in the order of their values."""

    states: list[State]
    choices: list[list[EnabledAction]]
    labels: list[frozenset[str]]


def explore(program: Program, starts: Sequence[State]) -> StateSpace:
    """Raises InputError for a fault in a reachable state, and LimitError for too many states."""
    stepper = Stepper(program)
    states = list(dict.fromkeys(starts))
    seen = set(states)
    steps = {}
    with faults_in(program.file):
        check_size(program, states)
        for state in states:
            steps[state] = list(stepper.steps(state))
            for _, _, outcomes in steps[state]:
                states += [successor for successor in outcomes if successor not in seen]
                seen.update(outcomes)
            check_states(program, len(states))
        states.sort()
        numbers = {state: number for number, state in enumerate(states)}
        choices = [
            [
                EnabledAction(name, cost, {numbers[to]: chance for to, chance in outcomes.items()})
                for name, cost, outcomes in steps.pop(state)
            ]
            for state in states
        ]
        return StateSpace(states, choices, [stepper.labels(state) for state in states])
