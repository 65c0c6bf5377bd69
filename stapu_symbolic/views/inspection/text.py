"""The figures of an inspection, for a person."""

import textwrap
from typing import Any

from ..words import figure, printable
from .frontier import frontier_lines


def inspection_text(fields: dict[str, Any]) -> str:
    nodes, seconds, tasks = fields["nodes"], fields["seconds"], fields["task_variables"]
    task_bits = sum(map(len, tasks.values()))
    position = " ".join(fields["variables"][:-task_bits])
    lines = [
        f"Variables: {len(fields['variables'])}, from the root down, each before its primed copy",
        *textwrap.wrap(position, 100, initial_indent="  ", subsequent_indent="  "),
        *(f"  {' '.join(variables)}   [{task}]" for task, variables in tasks.items()),
        f"Nodes, on dd.{fields['backend']}:",
        *_table(
            [
                (nodes["states"], "states"),
                (nodes["reachable"], "reachable states"),
                (nodes["safety"], "safety DFA"),
                *((count, f"DFA of {task}") for task, count in nodes["tasks"].items()),
                (nodes["move"], "move relation"),
                *((count, f"  of {robot}") for robot, count in nodes["moves"].items()),
                (nodes["switch"], "switch relation"),
            ]
        ),
        f"States: {fields['states']:,}",
    ]
    if fields["reachable_states"] is not None:
        lines += [
            f"Reachable states: {fields['reachable_states']:,}   [{seconds['reachable']:.2f} s]",
            f"Reachable transitions: {fields['reachable_transitions']:,}",
        ]
    lines += [
        f"Team probability: {figure(fields['team_probability'])}",
        f"Engine: {fields['engine']}   [{seconds['value']:.2f} s]",
        *_table(
            [
                (nodes["value"], f"nodes in the {'pruned ' * fields['pruned']}value function"),
                (fields["peak_nodes"], "nodes at the peak"),
                (fields["updates"], "updates"),
            ]
        ),
    ]
    if fields["frontier"]:
        lines += frontier_lines(fields["frontier"])
    elif nodes["value"] is None:
        lines.append("A cycle is too slow for value iteration, so the values are in no diagram.")
    return "\n".join(map(printable, lines))


def _table(rows: list[tuple[int | None, str]]) -> list[str]:
    known = [(f"{count:,}", meaning) for count, meaning in rows if count is not None]
    width = max(len(count) for count, _ in known)
    return [f"  {count:>{width}}  {meaning}" for count, meaning in known]
