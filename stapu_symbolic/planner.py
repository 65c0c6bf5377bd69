"""The ways to ask for a policy: afresh, as an extension of a saved one, and during a run."""

from collections.abc import Callable

from .engines.registry import engine_type
from .errors import InputError, ObservationError
from .model.mission import Mission
from .policy.policy import Policy
from .policy.run import Observation, Run
from .reallocation.loop import ReallocationStatus
from .result import Result
from .semantics.objective import Objective
from .settings import Settings
from .synthesis import Start, extend, synthesise
from .team.order import Order

_REPLAN_SECONDS = 0.5


def plan(
    mission: Mission,
    engine: str = "auto",
    reallocations: int | None = None,
    time_limit: float | None = 60,
    *,
    minimize_cost: bool = False,
    first_plan_limit: float | None = None,
    balance: float | None = None,
    best_effort: bool = False,
    enough: float | None = None,
    memory_limit: float | None = None,
    order: Order = "auto",
    backend: str | None = None,
    progress: Callable[[ReallocationStatus], None] | None = None,
) -> Result:
    """Makes the first plan, and then reallocates until a limit is reached or Ctrl-C is pressed.

    `first_plan_limit` is in seconds; None stands for the engine's default, and infinity lifts it.
    `time_limit` bounds the reallocations only, which also end once the guarantee is `enough`.
    `balance` is the share of the probability that may go for a shorter makespan. `best_effort`
    leaves out the tasks that have no chance. `memory_limit` is in MB.
    Raises InputError, EngineError or, before there is a first plan, LimitError.
    """
    if not isinstance(mission, Mission):
        raise InputError(f"{mission!r} is not a mission. Read a file with load_mission first.")
    settings = Settings(
        engine,
        reallocations,
        time_limit,
        Objective.COST if minimize_cost else Objective.PROBABILITY,
        memory_limit,
        order,
        backend,
        progress,
        enough,
        first_plan_limit,
        balance,
        best_effort,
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
    return extend(policy, settings)


def replan(
    run: Run,
    observed: Observation | None = None,
    *,
    engine: str = "auto",
    reallocations: int | None = 0,
    time_limit: float | None = 60,
    first_plan_limit: float | None = None,
    enough: float | None = None,
    memory_limit: float | None = None,
) -> Result:
    """Plans from where the run stands, and makes the run follow the new policy.

    `observed` takes the place of a call of `run.observe`, and may put robots in any state.
    The result's figures are for the rest of the mission. If this raises, the run is as it was.
    Robots are waiting, so for move-or-fail ones a default limit on the plan is half a second.
    """
    if run.policy.rules.verdict(run._state_after(None)):
        raise ObservationError(f"the run has ended as {run.status!r}. Start a new run.")
    policy = run.policy
    is_routing = policy.mission.is_move_or_fail and engine_type(engine).default_limit
    if first_plan_limit is None and is_routing:
        first_plan_limit = _REPLAN_SECONDS
    settings = Settings(
        engine,
        reallocations,
        time_limit,
        policy.objective,
        memory_limit,
        enough=enough,
        first_plan_limit=first_plan_limit,
    )
    start = Start(run._state_after(observed), run._latest, policy.dropped)
    result = synthesise(policy.mission, settings, start)
    run._follow(result.policy)
    return result
