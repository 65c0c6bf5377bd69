"""How much each robot has to do in a plan, in the costs of its actions."""

import math
from collections import defaultdict

from ..budget import Budget
from ..markov.chain import Chain
from ..model.mission import Mission
from ..model.robot import RobotModel
from .plan import Part, Plan, Step


def makespan(mission: Mission, plan: Plan) -> float:
    """The largest cost of one robot's part. See `part_costs`."""
    return max(part_costs(mission, plan))


def part_costs(mission: Mission, plan: Plan) -> list[float]:
    """For each robot, the cost of its part; 0 if it had failed before.

    A route counts whole, however likely the robot is to fail on it. So does a part that branches:
    its cost is the expected one when each action draws among the outcomes that have a next step.
    """
    costs = []
    handed_over = {plan.start.done: 1.0}  # what the robots so far may have done, with the chances
    for robot, part in zip(mission.robots, plan.parts, strict=True):
        cost = 0.0
        if part:
            cost, handed_over = _follow(robot.model, part, handed_over)
        costs.append(cost)
    return costs


def _follow(
    model: RobotModel, part: Part, before: dict[int, float]
) -> tuple[float, dict[int, float]]:
    """The part's cost, and the chances of the sets of done tasks after it."""
    entering = defaultdict[int, dict[int, float]](dict)  # by first step, a share of `before`
    for done, chance in before.items():
        first = part.entries.get(done) if part.entries else 0
        if first is not None:
            entering[first][done] = chance
    total = sum(sum(share.values()) for share in entering.values())
    chain = None if part.is_route else _chain(model, part)

    costs, after = [], defaultdict[int, float](float)
    for first, share in entering.items():
        weight = sum(share.values()) / total
        for step, visits in zip(part.steps, _visits(part, chain, first), strict=True):
            if step.action is not None:
                costs.append(weight * visits * model.actions[step.state][step.action].cost)
            elif step.is_end and visits:
                for done, chance in share.items():
                    after[done | step.done] += visits * chance / total
    return math.fsum(costs), {done: chance for done, chance in after.items() if chance}


def _visits(part: Part, chain: Chain[float] | None, first: int) -> list[float]:
    """How often each step is taken, on average. A route needs no chain."""
    if chain is None:
        return [0.0] * first + [1.0] * (len(part.steps) - first)
    return chain.visits([float(number == first) for number in range(len(part.steps))])


def _chain(model: RobotModel, part: Part) -> Chain[float]:
    rows = [_next_steps(model, part, step) for step in part.steps]
    return Chain(rows, [0.0 if row else 1.0 for row in rows], Budget(None))


def _next_steps(model: RobotModel, part: Part, step: Step) -> dict[int, float]:
    if step.action is None:
        return dict.fromkeys(step.successors, 1.0)
    outcomes = dict(model.actions[step.state][step.action].outcomes)
    chances = {after: outcomes[part.steps[after].state] for after in step.successors}
    total = sum(chances.values())
    return {after: chance / total for after, chance in chances.items()}
