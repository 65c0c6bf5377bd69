"""The `stapu` command. Each subcommand is `command` in the module of its name."""

import gc
import importlib
import io
import sys
from typing import Any

import click

from ..errors import did_you_mean
from .endings import errors_reported, sigterm_as_ctrl_c

# The summaries stand here so that `--help` need not import the planner.
COMMANDS = {
    "plan": "Allocate the tasks, plan the moves and state a guarantee.",
    "check": "Show a mission's sizes and how its formulas were understood.",
    "simulate": "Run a saved policy many times against the robots' models.",
    "dispatch": "Give a fleet its orders, over JSON lines.",
    "report": "Draw a saved policy as an HTML page or an SVG picture.",
    "joint": "Find the best probability of any joint policy.",
    "export": "Write a PRISM model for PRISM or Storm.",
    "compare": "Run one mission on several engines.",
    "inspect": "Look inside the decision diagrams.",
    "generate": "Write a benchmark mission.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            ctx.fail(f"no such command {cmd_name!r}.{did_you_mean(cmd_name, COMMANDS)}")
        command: click.Command = importlib.import_module(f".{cmd_name}", __name__).command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with errors_reported():  # `--help` and `--version` print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with sigterm_as_ctrl_c(), errors_reported():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="stapu-symbolic")
def main() -> None:
    """Plan for robot teams that can fail.

    Exit status: 0 for an answer, 2 for bad input or usage, 3 for a memory, size or precision limit.
    """
    gc.set_threshold(50_000)  # planning makes millions of small objects, and few cycles
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names outside the terminal's code page
