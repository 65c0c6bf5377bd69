"""Makes the policy out of the coverage's plans."""

from ..engines.contract import Solution
from ..markov.precision import rounded, stated
from ..policy.policy import Policy
from ..semantics.objective import Objective
from ..semantics.rules import JointState, Rules
from .coverage import Coverage
from .figures import PolicyFigures


def assemble(
    rules: Rules, origin: JointState, coverage: Coverage, first: Solution, objective: Objective
) -> Policy:
    """`first` has the figures of the first plan in the team MDP."""
    probability = first.probability
    addressed = list(coverage.plans.values())
    figures = coverage.figures() if addressed else PolicyFigures(probability, 0.0, 0.0, True)
    guarantee = stated(figures.guarantee, probability)
    growth = [
        min(stated(entry.guarantee_after, probability), guarantee) for entry in addressed[:-1]
    ]
    first_chance = min(rounded(probability), 1.0)
    hopeless = not addressed and not rules.verdict(origin)
    return Policy(
        mission=rules.mission,
        origin=origin,
        plans=tuple(entry.plan for entry in addressed),
        lost=frozenset([origin] if hopeless else coverage.lost),
        guarantee=guarantee,
        uncovered=min(rounded(figures.uncovered), 1.0),
        complete=figures.complete,
        expected_cost=None if figures.cost is None else rounded(figures.cost),
        team_probability=first_chance,
        team_bound=first_chance if first.optimal else min(rounded(first.bound), 1.0),
        objective=objective,
        team_cost=rounded(first.cost or 0.0) if objective is Objective.COST else None,
        cost_optimal=first.cost is None or first.cost_is_least,
        growth=(*growth, guarantee) if addressed else (),
    )
