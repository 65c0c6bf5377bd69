"""What a user could try next, given a planning result."""

from collections.abc import Iterator

from ..policy.allocation import task_shares
from ..policy.makespan import part_costs
from ..policy.policy import Policy
from ..result import Result
from ..semantics.progress import members
from .words import counted, listed

_IDLE = 0.2  # a robot with at most this share of the busiest one's work
_NAMES = 40  # characters
_LITTLE_UNCOVERED = 1e-4
_MUCH_LIKELIER = 0.01


def hints(result: Result) -> Iterator[str]:
    """Only those that can make a difference to this result."""
    if not result.resumed:  # which keeps the first plan
        yield from _for_the_first_plan(result)
    if result.team_probability:
        yield from _for_failures(result)


def _for_the_first_plan(result: Result) -> Iterator[str]:
    if not result.team_probability:
        if 0 < len(result.hopeless) < len(result.policy.mission.tasks):
            yield f"--best-effort leaves out {listed(result.hopeless, _NAMES)} and plans the rest."
        return
    if result.balance is None and (imbalance := _imbalance(result.policy)):
        yield (
            f"{imbalance}. --balance LOSS shares out the work, and gives up at most that share of "
            "the chance for it. Start with 0.02, and raise it if too little changes."
        )
    if not result.balance and not (result.optimal and result.cost_optimal):
        yield (
            "The search has done all that it can. --engine auto also tries to prove a plan best."
            if result.search_ended
            else "--first-plan-limit SECONDS gives more time to improve and prove the first plan."
        )


def _for_failures(result: Result) -> Iterator[str]:
    limit = {"time": "--time-limit", "reallocations": "--reallocations"}.get(
        result.stopped_by or ""
    )
    if limit and result.uncovered > _LITTLE_UNCOVERED:
        yield f"A higher {limit} plans for more failures. --resume goes on from a saved --policy."
    if result.stopped_by and result.takeover_guarantee > result.guarantee + _MUCH_LIKELIER:
        yield "stapu dispatch runs a saved --policy with an answer to every failure."


def _imbalance(policy: Policy) -> str | None:
    """Says so if one robot does most of the work, while one that could help has next to none."""
    if not policy.plans:
        return None
    mission, shares = policy.mission, task_shares(policy)
    costs = part_costs(mission, policy.plans[0])
    busiest = costs.index(max(costs))
    if costs[busiest] <= sum(costs) / 2 or shares[busiest].bit_count() < 2:
        return None
    idle = [
        robot.name
        for number, robot in enumerate(mission.robots)
        if costs[number] <= _IDLE * costs[busiest] and _could_help(policy, number, busiest, shares)
    ]
    if not idle:
        return None
    return (
        f"{mission.robots[busiest].name} does {shares[busiest].bit_count():,} of the "
        f"{counted(len(mission.tasks), 'task')}, while {listed(idle, _NAMES)} "
        f"{'has' if len(idle) == 1 else 'have'} little or nothing to do"
    )


def _could_help(policy: Policy, robot: int, busiest: int, shares: list[int]) -> bool:
    """Whether one of the busiest robot's tasks is open to this one, and has its places here."""
    if policy.origin.robots[robot] is None:
        return False
    kinds, tasks = policy.rules.kinds, policy.mission.tasks
    lacking = set().union(*kinds[busiest].model.labels).difference(*kinds[robot].model.labels)
    open_to_it = members(shares[busiest] & ~kinds[robot].barred & ~shares[robot])
    return any(lacking.isdisjoint(tasks[task].dfa.atoms) for task in open_to_it)
