"""Where the safety rule lets a robot stop."""

from collections.abc import Container

from ..logic.dfa import Dfa


def may_rest(safety: Dfa, state: int, letter: Container[str]) -> bool:
    """Whether reading `letter` for ever, from `state`, never violates the rule."""
    seen = set()
    while state not in seen and state != safety.final:
        seen.add(state)
        state = safety.step(state, letter)
    return state != safety.final
