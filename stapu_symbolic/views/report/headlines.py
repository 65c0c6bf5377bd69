"""The figures at the top of the page and of the picture, each with what it means."""

from typing import NamedTuple

from ...policy.policy import Policy
from ..words import counted
from .rendering import percent, percent_at_most


class Headline(NamedTuple):
    title: str
    value: str
    meaning: list[str]  # lines


def headlines(policy: Policy) -> list[Headline]:
    chance, guarantee = policy.team_probability, percent(policy.guarantee)
    if not policy.plans:
        why = "nothing is left to do" if policy.guarantee else "no plan can do every task"
        if not policy.guarantee and policy.team_bound:
            why = "no plan was found in time"
        return [Headline("Chance of success", guarantee, [why])]
    if chance is None:
        return [
            Headline("Chance of success", guarantee, ["the joint optimum: no policy can beat it"])
        ]
    bound = policy.team_bound or chance
    proof = "best possible" if chance >= bound else f"none is above {percent_at_most(bound)}"
    plans = counted(len(policy.plans) - 1, "reallocation")
    coverage = "complete" if policy.complete else f"{percent(policy.uncovered, 2)} uncovered"
    return [
        Headline("First plan alone", percent(chance), ["all done and no robot fails", proof]),
        Headline("Guarantee, in lock step", guarantee, [f"with {plans}", coverage]),
    ]
