"""Howard's policy iteration: the greatest chance of success, and the least cost of reaching it.

Both start from a policy that ends with certainty and accept strict improvements only. That never
closes a loop, so no policy found here circles for ever, however free the loop.
"""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from typing import NamedTuple

from ..budget import Budget
from .chain import Chain, Number
from .precision import AT_REST, MAY_KEEP_VALUE

DIGITS = 360  # a leak as small as the least double still shows in a sum


class Choice(NamedTuple):
    """One action of a state. The chances of its successors and its leak add up to 1."""

    successors: dict[int, float]
    leak: float  # the chance to leave the model, for better or worse
    gain: float  # the chance to leave it and succeed
    cost: float


Mdp = Sequence[Sequence[Choice]]
_STOP = Choice({}, 1.0, 0.0, 0.0)  # for states with no chance


class CheapestPolicy(NamedTuple):
    """For each state, its choice and its expected cost."""

    choices: list[Choice]
    costs: list[float]


def best_chances(mdp: Mdp, budget: Budget) -> list[Decimal]:
    """The greatest chance of success from each state."""
    with localcontext(prec=DIGITS):
        policy = _ending_policy(mdp, budget)
        margin = 1 + Decimal(10) ** (20 - DIGITS)
        while True:
            rows = [_exact_successors(choice, budget) for choice in policy]
            chain = Chain(rows, [Decimal(choice.leak) for choice in policy], budget)
            values = chain.totals([Decimal(choice.gain) for choice in policy])
            before = list(policy)
            for state, choices in enumerate(mdp):
                best = values[state] * margin
                for choice in choices:
                    if (value := _exact_chance(choice, values, budget)) > best:
                        best, policy[state] = value, choice
            if policy == before:
                return values


def cheapest_optimal(mdp: Mdp, chances: Sequence[float], budget: Budget) -> CheapestPolicy:
    """The least expected cost among the policies that reach `chances`.

    Each choice must keep its state's chance up to rounding. Many such small losses can add up in a
    slow cycle, so the result is checked, and choices are held to finer tolerances until it passes.
    """
    solution, reached = _cheapest(mdp, budget)
    if not _falls_short(reached, chances):
        return solution
    exact = best_chances(mdp, budget)
    with localcontext(prec=DIGITS):
        for digits in (14, 20, 40, 100, DIGITS - 30):
            share = 1 - Decimal(10) ** -digits
            keeping = [
                [c for c in choices if _exact_chance(c, exact, budget) >= value * share]
                for choices, value in zip(mdp, exact, strict=True)
            ]
            solution, reached = _cheapest(keeping, budget)
            if not _falls_short(reached, [float(value) for value in exact]):
                break
    return solution


def _falls_short(reached: Sequence[float], chances: Sequence[float]) -> bool:
    return any(got < due * MAY_KEEP_VALUE for got, due in zip(reached, chances, strict=True))


def _cheapest(mdp: Mdp, budget: Budget) -> tuple[CheapestPolicy, list[float]]:
    """The cheapest policy that ends, and its chances."""
    policy = _ending_policy(mdp, budget)
    while True:
        chain = Chain([c.successors for c in policy], [c.leak for c in policy], budget)
        costs = chain.totals([choice.cost for choice in policy])
        if not _lower_costs(mdp, policy, costs, budget):
            return CheapestPolicy(policy, costs), chain.totals([choice.gain for choice in policy])


def _lower_costs(mdp: Mdp, policy: list[Choice], costs: list[float], budget: Budget) -> bool:
    """One sweep of improvement, in place and nearest the end first, so that it carries far."""
    improved = False
    for state in sorted(range(len(mdp)), key=costs.__getitem__):
        budget.check()
        for choice in mdp[state]:
            cost = _expectation(choice.cost, choice.successors, costs)
            if cost < costs[state] * (1 - AT_REST) and choice is not policy[state]:
                costs[state], policy[state], improved = cost, choice, True
    return improved


def _expectation(base: Number, chances: dict[int, Number], values: Sequence[Number]) -> Number:
    return sum((chance * values[target] for target, chance in chances.items()), base)


def _exact_successors(choice: Choice, budget: Budget) -> dict[int, Decimal]:
    budget.check()
    return {target: Decimal(chance) for target, chance in choice.successors.items()}


def _exact_chance(choice: Choice, values: Sequence[Decimal], budget: Budget) -> Decimal:
    chances = _exact_successors(choice, budget)
    total = sum(chances.values(), Decimal(choice.leak))  # 1 only up to the rounding of doubles
    return _expectation(Decimal(choice.gain), chances, values) / total


def _ending_policy(mdp: Mdp, budget: Budget) -> list[Choice]:
    """In each state that can succeed, a choice that may bring success a step nearer."""
    leading_to: list[list[tuple[int, Choice]]] = [[] for _ in mdp]
    queue = []
    for state, choices in enumerate(mdp):
        budget.check()
        for choice in choices:
            if choice.gain > 0:
                queue.append((state, choice))
            for target in choice.successors:
                leading_to[target].append((state, choice))
    policy = [_STOP] * len(mdp)
    for state, choice in queue:
        if policy[state] is _STOP:
            policy[state] = choice
            queue.extend(leading_to[state])
    return policy
