"""Solves a plan's Markov chain exactly, state by state, where images would take too many steps."""

import itertools
import math
from collections import defaultdict

from ..budget import Budget
from ..markov.chain import Chain
from ..policy.plan import Plan
from ..semantics.rules import JointState, Rules
from .outcome import OutcomeMethod, PlanOutcome
from .tracks import cost, outcomes


class TooManyTransitions(Exception):
    """The chain is larger than the caller would have listed."""


def solve_by_listing(
    rules: Rules, plan: Plan, budget: Budget, most: float = math.inf
) -> PlanOutcome:
    """Steps by `Rules` and `Plan` as a run does, so it is also the check on the other methods.

    Raises TooManyTransitions if the chain has more than `most`.
    """
    models = [robot.model for robot in rules.mission.robots]
    states = [(plan.start, plan.first_cursors())]
    numbers = {states[0]: 0}
    rows: list[dict[int, float]] = []
    ends: list[dict[JointState, float]] = []
    costs = []
    for state, cursors in states:  # grows as steps find new states
        steps = plan.steps(cursors, state)
        costs.append(sum(map(cost, models, steps)))
        rows.append(defaultdict(float))
        ends.append(defaultdict(float))
        each = [
            outcomes(model, local.state, step) if local else [(None, 1.0)]
            for model, local, step in zip(models, state.robots, steps, strict=True)
        ]
        most -= math.prod(map(len, each))
        if most < 0:
            raise TooManyTransitions
        for together in itertools.product(*each):
            budget.check()
            targets, chances = zip(*together, strict=True)
            after = rules.advance(state, targets)
            moved = None if rules.verdict(after) else plan.advance(cursors, after)
            if moved is None:
                ends[-1][after] += math.prod(chances)
                continue
            if numbers.setdefault((after, moved), len(states)) == len(states):
                states.append((after, moved))
            rows[-1][numbers[after, moved]] += math.prod(chances)

    chain = Chain(rows, [math.fsum(chances.values()) for chances in ends], budget)
    visits = chain.visits([1.0] + [0.0] * (len(states) - 1))
    final: dict[JointState, float] = defaultdict(float)
    for times, endings in zip(visits, ends, strict=True):
        for state, chance in endings.items():
            final[state] += times * chance
    return PlanOutcome(
        method=OutcomeMethod.LISTING,
        success=math.fsum(p for state, p in final.items() if rules.verdict(state) == "succeeded"),
        cost=math.fsum(times * price for times, price in zip(visits, costs, strict=True)),
        exits={state: chance for state, chance in final.items() if not rules.verdict(state)},
    )
