"""Who does what in a policy's first plan."""

from ..semantics.progress import members
from .policy import Policy


def allocation(policy: Policy) -> dict[str, list[str]]:
    """The `task_shares` by name."""
    robots, tasks = policy.mission.robots, policy.mission.tasks
    return {
        robot.name: [tasks[task].name for task in members(share)]
        for robot, share in zip(robots, task_shares(policy), strict=True)
    }


def task_shares(policy: Policy) -> list[int]:
    """Each robot's tasks, as a mask. One that chance assigns stands with each robot that may do it.

    A task that is done where the robots start goes to the first robot whose label does it.
    """
    rules, origin = policy.rules, policy.origin
    feasible = policy.plans or rules.verdict(origin) == "succeeded"
    unclaimed = origin.done if feasible and origin == rules.start else 0
    shares = []
    for number, robot in enumerate(policy.mission.robots):
        kind = rules.kinds[number]
        effect = rules.effect(kind, robot.start)
        tasks = rules.bits.apply(effect, rules.bits.initial) & unclaimed & ~kind.barred
        unclaimed ^= tasks
        if policy.plans and (part := policy.plans[0].parts[number]):
            for step in part.steps:
                tasks |= step.done
        shares.append(tasks)
    return shares
