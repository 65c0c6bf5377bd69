"""What an automaton does on one letter, as an expression over the variable for its state."""

from collections.abc import Callable

from ...logic.dfa import Dfa
from ...semantics.safety import may_rest
from .labels import Letter
from .syntax import among, lookup


def successors(dfa: Dfa, letter: Letter) -> tuple[int, ...]:
    return tuple(dfa.step(state, letter) for state in range(dfa.size))


def next_state(dfa: Dfa, name: str, letter: Letter) -> str:
    return lookup(name, successors(dfa, letter))


def is_final(dfa: Dfa, name: str) -> str:
    return "false" if dfa.final is None else f"{name}={dfa.final}"


def becomes_final(dfa: Dfa, name: str, letter: Letter) -> str:
    """For an automaton that is not in its final state yet."""
    return _where(dfa, name, lambda state: dfa.step(state, letter) == dfa.final)


def rests(dfa: Dfa, name: str, letter: Letter) -> str:
    """Whether a robot that has not violated the safety rule may rest."""
    return _where(dfa, name, lambda state: may_rest(dfa, state, letter))


def at_finish(finish: frozenset[int] | None, place: str) -> str:
    """The other half of resting: whether the variable `place` is where the robot may end."""
    return "true" if finish is None else among(place, finish)


def open_states(dfa: Dfa) -> list[int]:
    return [state for state in range(dfa.size) if state != dfa.final]


def _where(dfa: Dfa, name: str, holds: Callable[[int], bool]) -> str:
    candidates = open_states(dfa)
    states = [state for state in candidates if holds(state)]
    return "true" if states == candidates else among(name, states)
