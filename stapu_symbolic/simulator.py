"""The way to ask for a simulation, in lock step or dispatched."""

from typing import TYPE_CHECKING, Literal, overload

from .errors import InputError
from .policy.policy import Policy
from .policy.simulation import Simulation, simulate_lock_step

if TYPE_CHECKING:
    from .dispatch.simulation import DispatchSimulation


@overload
def simulate(
    policy: Policy, runs: int = ..., seed: int = ..., *, max_steps: int = ...
) -> Simulation: ...


@overload
def simulate(
    policy: Policy,
    runs: int = ...,
    seed: int = ...,
    *,
    max_steps: int = ...,
    dispatch: Literal[True],
    replan: bool = ...,
) -> "DispatchSimulation": ...


def simulate(
    policy: Policy,
    runs: int = 1000,
    seed: int = 0,
    *,
    max_steps: int = 10_000,
    dispatch: bool = False,
    replan: bool = True,
) -> "Simulation | DispatchSimulation":
    """Equal arguments give equal results. Raises InputError if a number is out of range.

    With `dispatch`, a `Dispatcher` runs the robots, each at its own pace, and takes `replan`.
    """
    if not isinstance(policy, Policy):
        raise InputError("simulate takes a policy: `result.policy`, or what `load_policy` gives.")
    for name, value, least in (("runs", runs, 1), ("seed", seed, 0), ("max_steps", max_steps, 1)):
        if type(value) is not int or value < least:
            raise InputError(f"{name} must be a whole number of {least} or more, not {value!r}.")
    if not dispatch:
        return simulate_lock_step(policy, runs, seed, max_steps)

    from .dispatch.simulation import simulate_dispatch

    return simulate_dispatch(policy, runs, seed, max_steps, replan)
