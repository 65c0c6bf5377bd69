"""The figures at the top of the page and of the picture, each with what it means."""

from typing import NamedTuple

from ...guarantee.ceiling import ceiling
from ...guarantee.takeover.bound import takeover_guarantee
from ...policy.policy import Policy
from ..words import counted, listed, shortfall
from .rendering import percent, percent_at_least, percent_at_most, readable, shortened

_DISPATCHED = ["with stapu dispatch,", "whatever the timing"]


class Headline(NamedTuple):
    title: str
    value: str
    meaning: list[str]  # lines


def headlines(policy: Policy) -> list[Headline]:
    if not policy.dropped:
        return _chances(policy)
    names = shortened(readable(listed(policy.dropped, 24)), 36)
    left_out = counted(len(policy.dropped), "task")
    return [*_chances(policy), Headline("Left out, with no chance", left_out, [names])]


def _chances(policy: Policy) -> list[Headline]:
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
    proof = _proof(chance, policy.team_bound or chance)
    plans = counted(len(policy.plans) - 1, "reallocation")
    coverage = "complete" if policy.complete else f"{percent(policy.uncovered, 2)} uncovered"
    least, most = percent_at_least(takeover_guarantee(policy) or 0.0), ceiling(policy)
    figures = [
        Headline("First plan alone", percent(chance), ["all done and no robot fails", proof]),
        Headline("With takeovers, in lock step", guarantee, [f"{plans} planned", coverage]),
        Headline("With takeovers, at own pace", f"≥ {least}", _DISPATCHED),
    ]
    if most < 1:
        figures.append(Headline("Ceiling", percent_at_most(most), ["no policy can beat it"]))
    return figures


def _proof(chance: float, bound: float) -> str:
    if chance >= bound:
        return "best possible"
    return f"within {shortfall(chance, bound)} of the best" if bound < 1 else "not proven the best"
