"""The ways to ask for a policy: afresh, as an extension of a saved one, and during a run."""

from collections.abc import Callable

from .errors import InputError, ObservationError
from .model.mission import Mission
from .policy.policy import Policy
from .policy.run import Observation, Run
from .reallocation.loop import ReallocationStatus
from .result import Result
from .semantics.objective import Objective
from .settings import Settings
from .synthesis import synthesise
from .team.order import Order


def plan(
    mission: Mission,
    engine: str = "auto",
    reallocations: int | None = None,
    time_limit: float | None = 60,
    *,
    minimize_cost: bool = False,
    enough: float | None = None,
    memory_limit: float | None = None,
    order: Order = "auto",
    backend: str | None = None,
    progress: Callable[[ReallocationStatus], None] | None = None,
) -> Result:
    """Makes the first plan, and then reallocates until a limit is reached or Ctrl-C is pressed.

    `time_limit` is in seconds and bounds the reallocations only; `memory_limit` is in MB.
    The reallocations also end once the guarantee has reached `enough`.
    Raises InputError, EngineError or, before there is a first plan, LimitError.
    """
    if not isinstance(mission, Mission):
        raise InputError(f"{mission!r} is not a mission. Read a file with load_mission first.")
    objective = Objective.COST if minimize_cost else Objective.PROBABILITY
    settings = Settings(
        engine, reallocations, time_limit, objective, memory_limit, order, backend, progress, enough
    )
    return synthesise(mission, settings)


def resume(
    policy: Policy,
    engine: str = "auto",
    reallocations: int | None = None,
    time_limit: float | None = 60,
    *,
    enough: float | None = None,
    memory_limit: float | None = None,
    order: Order = "auto",
    backend: str | None = None,
    progress: Callable[[ReallocationStatus], None] | None = None,
) -> Result:
    """A new policy with the plans of `policy`, and up to `reallocations` more. See `plan`."""
    if policy.team_probability is None:
        raise InputError("this is an optimal policy from `stapu joint`. It has nothing to extend.")
    settings = Settings(
        engine,
        reallocations,
        time_limit,
        policy.objective,
        memory_limit,
        order,
        backend,
        progress,
        enough,
    )
    return synthesise(policy.mission, settings, policy.origin, policy)


def replan(
    run: Run,
    observed: Observation | None = None,
    *,
    engine: str = "auto",
    reallocations: int | None = 0,
    time_limit: float | None = 60,
    enough: float | None = None,
    memory_limit: float | None = None,
) -> Result:
    """Plans from where the run stands, and makes the run follow the new policy.

    `observed` takes the place of a call of `run.observe`, and may put robots in any state.
    The result's figures are for the rest of the mission. If this raises, the run is as it was.
    """
    if run.policy.rules.verdict(run._state_after(None)):
        raise ObservationError(f"the run has ended as {run.status!r}. Start a new run.")
    settings = Settings(
        engine, reallocations, time_limit, run.policy.objective, memory_limit, enough=enough
    )
    result = synthesise(run.policy.mission, settings, run._state_after(observed))
    run._follow(result.policy)
    return result
