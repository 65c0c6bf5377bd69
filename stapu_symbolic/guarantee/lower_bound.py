"""What can be said of a plan whose outcome is not known."""

from ..policy.plan import Plan
from ..semantics.rules import Rules
from .outcome import OutcomeMethod, PlanOutcome


def bounded_outcome(rules: Rules, plan: Plan, probability: float) -> PlanOutcome:
    """A proven lower bound on success, given the plan's exact `probability` in the team MDP.

    A run that reaches the team MDP's goal also succeeds when the robots go side by side: each has
    the same trace, and then waits where it may rest. A robot that waits for its part reads its
    first label again, so the argument needs that to change nothing. Otherwise the bound is 0.
    """
    done = plan.start.done
    for robot, (part, local) in enumerate(zip(plan.parts, plan.start.robots, strict=True)):
        waits = part and part.entries
        if local and waits and rules.enter(robot, local, done, local.state) != (local, done):
            probability = 0.0
    return PlanOutcome(OutcomeMethod.BOUND, probability, 0.0, {})
