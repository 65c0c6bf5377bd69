"""The outcome of a plan for general robots that each have tasks of their own."""

import math

from ...budget import Budget
from ...policy.plan import Plan
from ...semantics.rules import Rules
from ...tuning import Tuning
from ..outcome import OutcomeMethod, PlanOutcome
from ..tracks import may_do_without, tracks_of
from .profile import plan_totals
from .recent import Recent
from .standing import Standing, standings


def chains_outcome(
    rules: Rules, plan: Plan, budget: Budget, tuning: Tuning, recent: Recent
) -> PlanOutcome | None:
    """Follows each robot's chain by itself. Assumes that no robot waits for its part.

    None unless each robot's track alone tells its standing, and the plan is large enough to gain.
    """
    robots = tracks_of(rules, plan, budget)
    if math.prod(len(robot.all) for robot in robots) < tuning.least_joint_tracks:
        return None
    from .chain_exits import ChainExits  # these load NumPy, which small plans can do without
    from .robot_chain import RobotChain, follow_together

    chains, covered, seen = [], plan.start.done, set()
    for robot in robots:
        if (found := standings(rules, robot, may_do_without(robot, robots))) is None:
            return None
        chains.append(RobotChain(robot, found))
        covered |= robot.part.owed(0)
        seen.update(found)
    if covered != rules.bits.all_done:
        return None
    histories = follow_together(chains, budget, tuning.cycle_steps)
    if histories is None:
        return None
    profiles = [chain.profile(history) for chain, history in zip(chains, histories, strict=True)]
    success, cost, onward = plan_totals(profiles)
    outcome = PlanOutcome(OutcomeMethod.CHAINS, success, cost, {})
    if Standing.STRAYED in seen or (Standing.FAILED in seen and len(robots) > 1):
        steps = len(histories[0])
        outcome.unlisted = ChainExits(rules, chains, steps, onward, recent, tuning.exits_drawn)
    return outcome
