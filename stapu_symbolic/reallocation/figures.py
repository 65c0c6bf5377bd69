"""The figures of a policy, from the outcomes of its plans."""

import math
from collections.abc import Container, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..budget import Budget
from ..guarantee.outcome import OutcomeMethod, PlanOutcome
from ..markov.chain import Chain
from ..policy.plan import Plan
from ..semantics.rules import JointState


@dataclass(slots=True, eq=False)
class Addressed:
    """A plan of the policy, with its accounts."""

    plan: Plan
    outcome: PlanOutcome
    ending: float  # the chance that the mission is decided under this plan
    guarantee_after: float
    visits: float = 0.0  # how often a run is expected to begin this plan


class PolicyFigures(NamedTuple):
    guarantee: float
    uncovered: float
    cost: float | None  # None if it is not known
    complete: bool


def policy_figures(
    plans: Mapping[JointState, Addressed], lost: Container[JointState], trust_visits: bool
) -> PolicyFigures:
    """Assumes at least one plan, and that every exit with a plan, or in `lost`, is listed."""
    outcomes = [addressed.outcome for addressed in plans.values()]
    if outcomes[0].method is OutcomeMethod.BOUND:
        return PolicyFigures(outcomes[0].success, 1 - outcomes[0].success, None, complete=False)
    visits = [addressed.visits for addressed in plans.values()] if trust_visits else _visits(plans)
    pairs = list(zip(visits, outcomes, strict=True))
    uncovered = [
        times * chance
        for times, outcome in pairs
        for state, chance in outcome.exits.items()
        if state not in plans and state not in lost
    ]
    uncovered += [
        times * max(outcome.unlisted.total - math.fsum(outcome.exits.values()), 0.0)
        for times, outcome in pairs
        if outcome.unlisted
    ]
    guarantee = math.fsum(times * outcome.success for times, outcome in pairs)
    cost = math.fsum(times * outcome.cost for times, outcome in pairs)
    return PolicyFigures(guarantee, math.fsum(uncovered), cost, complete=not uncovered)


def _visits(plans: Mapping[JointState, Addressed]) -> list[float]:
    """Solves the Markov chain whose states are the plans."""
    numbers = {state: number for number, state in enumerate(plans)}
    rows, leaks = [], []
    for addressed in plans.values():
        exits = addressed.outcome.exits
        rows.append({numbers[state]: p for state, p in exits.items() if state in numbers})
        leaks.append(max(1 - math.fsum(rows[-1].values()), addressed.outcome.success))
    return Chain(rows, leaks, Budget()).visits([1.0] + [0.0] * (len(rows) - 1))
