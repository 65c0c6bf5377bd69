"""A planning result, for a person who has not read the paper."""

import math
import textwrap

from ..policy.makespan import part_costs
from ..result import Result
from .hints import hints
from .robots_text import robot_lines
from .words import counted, figure, listed, lower_bound, printable, shortfall, upper_bound

_WIDTH = 100
_LABEL_WIDTH = 16
_MOST_NOTES = 8
_STOPS = {
    "reallocations": "stopped by --reallocations",
    "time": "stopped by --time-limit",
    "enough": "stopped by --enough",
    "interrupt": "planning was interrupted",
    "limit": "a limit was reached",
}


def plan_text(result: Result, *, verbose: bool = False) -> str:
    return f"{first_plan_text(result, verbose=verbose)}\n{policy_text(result, verbose=verbose)}"


def first_plan_text(result: Result, *, verbose: bool = False) -> str:
    """Who does what, how likely and how long. It can be printed before any reallocation.

    It reads nothing that reallocation changes: no guarantee, no notes, and only the first plan.
    """
    rows = [("Chance", _chance(result))]
    lines = []
    if result.team_probability:
        lines.append("First plan")
        for depth, text in robot_lines(result.policy, in_full=verbose):
            indent = " " * (2 + 2 * depth)
            lines += _wrapped(text, indent, indent + "    ")
        lines.append("")
        rows.append(("Duration", _duration(result)))
    if result.team_probability and result.team_cost is not None:
        proof = "the least at that chance" if result.cost_optimal else "not proven to be the least"
        rows.append(("Cost", f"{figure(result.team_cost)} expected for this plan: {proof}"))
    if result.dropped:
        names = listed(result.dropped, math.inf if verbose else _WIDTH)
        rows.insert(0, ("Left out", f"{names} (no chance); all figures are for the other tasks"))
    why = f", because {result.engine_reason}" * verbose
    saved = ", for the reallocations; the first plan is the saved one"
    rows.append(("Engine", result.engine + (saved if result.resumed else why)))
    return "\n".join(lines + _table(rows))


def policy_text(result: Result, *, verbose: bool = False) -> str:
    """What follows `first_plan_text`: the figures with failures, the notes and what to try."""
    lines = []
    if result.team_probability and result.policy.plans:
        lines += ["", "Chance of success when the others take over from a robot that fails"]
        lines += _table(_failure_rows(result), "  ")
    if verbose:
        lines += ["", *_table(_method_rows(result))]
    # The readers' notes were printed as the mission was read.
    hidden = {*result.policy.mission.notes, *(() if verbose else result.method_notes)}
    notes = [note for note in result.notes if note not in hidden]
    for note in notes if verbose else _fewer(notes):
        lines += ["", *_wrapped(note, "", "")]
    if advice := list(hints(result)):
        lines += ["", "What to try"]
        lines += [line for hint in advice for line in _wrapped(hint, "  - ", "    ")]
    return "\n".join(lines)


def _chance(result: Result) -> str:
    chance, bound = result.team_probability, result.team_bound
    if not chance:
        if bound:
            return f"0: no plan was found in time. One may exist, with up to {upper_bound(bound)}"
        return "0: no plan can do every task"
    text = f"{figure(chance)} that no robot fails and every task gets done"
    if result.optimal:
        return f"{text} (best possible)"
    if bound >= 1:
        return f"{text} (not proven to be the best)"
    gap = shortfall(chance, bound)
    return f"{text} (at most {gap} below the best, which is no more than {upper_bound(bound)})"


def _duration(result: Result) -> str:
    policy = result.policy
    if not policy.plans:
        return "0: nothing is left to do"
    costs = part_costs(policy.mission, policy.plans[0])
    busiest = costs.index(max(costs))
    part = policy.plans[0].parts[busiest]
    branches = part and (part.entries or any(len(step.successors) > 1 for step in part.steps))
    whose = f"{policy.mission.robots[busiest].name}'s moves"
    text = f"{figure(result.makespan)}, the {'expected ' * bool(branches)}cost of {whose}"
    return text + f"; all robots together: {figure(sum(costs))}" * (sum(costs) > max(costs))


def _failure_rows(result: Result) -> list[tuple[str, str]]:
    plans = f"with {counted(result.reallocations, 'reallocation')} planned ahead"
    rows = [("In lock step", f"{figure(result.guarantee)} guaranteed, {plans}")]
    if result.stopped_by:
        text = f"{figure(result.uncovered)} that a failure finds no plan"
        rows.append(("Uncovered", f"{text} ({_STOPS[result.stopped_by]})"))
    else:
        rows.append(("Uncovered", "0: the policy is complete"))
    least = lower_bound(result.takeover_guarantee)
    rows.append(("At own pace", f"at least {least} with stapu dispatch, whatever the timing"))
    most = f"{upper_bound(result.ceiling)}: no policy can beat this"
    rows.append(("Ceiling", most if result.ceiling < 1 else "none below 1 is proven"))
    return rows


def _method_rows(result: Result) -> list[tuple[str, str]]:
    team, total = result.seconds["team"], result.seconds["total"]
    cost, whose = result.expected_cost, "for all robots, under the whole policy"
    return [
        ("Guarantee", f"{figure(result.first_guarantee)} before any reallocation"),
        ("Expected cost", "not known" if cost is None else f"{figure(cost)} {whose}"),
        ("Size", f"{result.size:,} {result.size_unit}"),
        ("Time", f"{team:.3f} s to the first plan, {total:.3f} s in all"),
    ]


def _fewer(notes: list[str]) -> list[str]:
    """A long run of notes is one reason given for many tasks. Others come last, so those stay."""
    if len(notes) <= _MOST_NOTES:
        return notes
    half = _MOST_NOTES // 2
    between = f"({counted(len(notes) - 2 * half, 'more note')}; --verbose shows all)"
    return [*notes[:half], between, *notes[-half:]]


def _table(rows: list[tuple[str, str]], indent: str = "") -> list[str]:
    width = _LABEL_WIDTH + len(indent)
    labelled = ((f"{indent}{label}:".ljust(width), text) for label, text in rows)
    return [line for label, text in labelled for line in _wrapped(text, label, " " * width)]


def _wrapped(text: str, first_indent: str, indent: str) -> list[str]:
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=first_indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
