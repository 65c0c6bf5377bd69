"""A planning result, for a person."""

import textwrap

from ..result import Result
from .part_text import part_lines
from .words import counted, figure, printable

_WIDTH = 100
_STOPS = {
    "reallocations": "the limit on reallocations was reached",
    "time": "the time limit was reached",
    "enough": "the guarantee is enough",
    "interrupt": "planning was interrupted",
    "limit": "a limit was reached",
}


def plan_text(result: Result, *, verbose: bool = False) -> str:
    lines = [f"Engine: {result.engine}, because {result.engine_reason}.", ""]
    if result.team_probability:
        lines += ["First plan", *_robots(result), ""]
    lines += [f"{name + ':':<20}{value}" for name, value in _figures(result)]
    for note in result.notes:
        if verbose or note not in result.method_notes:
            lines += ["", *textwrap.wrap(printable(note), _WIDTH)]
    return "\n".join(lines)


def _figures(result: Result) -> list[tuple[str, str]]:
    rows = [("Team probability", f"{figure(result.team_probability)} (no robot fails)")]
    if result.team_cost is not None:
        rows.append(("Team cost", f"{figure(result.team_cost)} (the least at that probability)"))
    reallocations = counted(result.reallocations, "reallocation")
    before, after = figure(result.first_guarantee), figure(result.guarantee)
    status = _STOPS[result.stopped_by] if result.stopped_by else "the policy is complete"
    team, total = result.seconds["team"], result.seconds["total"]
    return [
        *rows,
        ("Guarantee", f"{before} before reallocation, {after} after {reallocations}"),
        ("Uncovered", f"{figure(result.uncovered)} ({status})"),
        ("Expected cost", f"{figure(result.expected_cost)} (all robots, under the whole policy)"),
        ("Time", f"{team:.3f} s to the first plan, {total:.3f} s in all"),
    ]


def _robots(result: Result) -> list[str]:
    policy, allocation, lines = result.policy, result.allocation, []
    for number, robot in enumerate(policy.mission.robots):
        local = policy.origin.robots[number]
        part = policy.plans[0].parts[number] if policy.plans else None
        lines += _wrap(f"{robot.name}: {', '.join(allocation[robot.name]) or 'no tasks'}", 2)
        if local is None:
            lines += _wrap("has failed", 6)
        elif part is None:
            lines += _wrap(f"stays at {robot.model.states[local.state]}", 6)
        else:
            for depth, text in part_lines(policy, robot.model, part):
                lines += _wrap(text, 6 + 2 * depth)
    return lines


def _wrap(text: str, indent: int) -> list[str]:
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 4),
        break_long_words=False,
        break_on_hyphens=False,
    )
