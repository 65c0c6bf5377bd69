"""Who does what in a policy's first plan."""

from ..semantics.progress import members
from .policy import Policy


def allocation(policy: Policy) -> dict[str, list[str]]:
    """Each robot's tasks. A task whose robot depends on chance stands with each that may do it.

    A task that is done where the robots start goes to the first robot whose label does it.
    """
    mission, bits, origin = policy.mission, policy.rules.bits, policy.origin
    feasible = policy.plans or policy.rules.verdict(origin) == "succeeded"
    unclaimed = origin.done if feasible and origin == policy.rules.start else 0
    result = {}
    for number, robot in enumerate(mission.robots):
        kind = policy.rules.kinds[number]
        effect = policy.rules.effect(kind, robot.start)
        tasks = bits.apply(effect, bits.initial) & unclaimed & ~kind.barred
        unclaimed ^= tasks
        if policy.plans and (part := policy.plans[0].parts[number]):
            for step in part.steps:
                tasks |= step.done
        result[robot.name] = [mission.tasks[task].name for task in members(tasks)]
    return result
