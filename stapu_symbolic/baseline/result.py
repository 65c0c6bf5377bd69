"""The answer of `joint_optimum`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from ..policy.policy import Policy


@dataclass(frozen=True, kw_only=True)
class JointOptimum:
    """Its fields are those of `stapu joint --json`."""

    joint_optimum: float
    engine: str  # "symbolic" or "explicit"
    method: str  # "value iteration", "policy iteration", or "none" if the start decides
    reductions: tuple[str, ...]
    joint_states: int  # before reduction, as the paper counts them
    size: int  # what the engine held
    size_unit: str  # "states" or "nodes"
    seconds: float
    _make_policy: Callable[[], Policy] = field(repr=False, compare=False)

    @cached_property
    def policy(self) -> Policy:
        """An optimal policy, built on first use. Raises LimitError if it does not fit."""
        return self._make_policy()
