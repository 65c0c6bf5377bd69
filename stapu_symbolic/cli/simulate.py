"""`stapu simulate`."""

import dataclasses
import itertools
import json
import random
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..views.words import counted, lower_bound
from .dispatch import replan_option
from .outputs import json_option

if TYPE_CHECKING:
    from ..dispatch.simulation import DispatchSimulation
    from ..policy.policy import Policy
    from ..policy.run import Run
    from ..policy.simulation import RobotStep, Simulation


@click.command()
@click.argument("policy")
@click.option(
    "--runs",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many runs.  [default: 1000; 100 with --dispatch]",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="S",
    default=0,
    show_default=True,
    help="Fixes every random outcome.",
)
@click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    metavar="N",
    default=10_000,
    show_default=True,
    help="Cut a run off after this many steps.",
)
@click.option("--trace", is_flag=True, help="Print one run step by step, and no statistics.")
@click.option("--dispatch", is_flag=True, help="Run a dispatcher: each robot at its own pace.")
@replan_option
@json_option
def command(
    policy: str,
    runs: int | None,
    seed: int,
    max_steps: int,
    trace: bool,
    dispatch: bool,
    no_replan: bool,
    as_json: bool,
) -> None:
    """Run a saved policy many times against the robots' models.

    POLICY is a file that `stapu plan --policy` or `stapu joint --policy` wrote.
    """
    if trace and (as_json or runs not in (None, 1)):
        raise InputError("--trace prints one run as text. Leave out --runs and --json.")
    if no_replan and not dispatch:
        raise InputError("--no-replan is for a dispatcher. Add --dispatch.")

    from ..policy.files import load_policy
    from ..simulator import simulate

    loaded = load_policy(policy)
    if trace and dispatch:
        _print_shift(loaded, seed, max_steps, not no_replan)
        return
    if trace:
        _print_run(loaded, seed, max_steps)
        return
    result: Simulation | DispatchSimulation
    if dispatch:
        result = simulate(
            loaded, runs or 100, seed, max_steps=max_steps, dispatch=True, replan=not no_replan
        )
        summary = _dispatch_summary(result, loaded)
    else:
        result = simulate(loaded, runs or 1000, seed, max_steps=max_steps)
        summary = _summary(result, loaded)
    click.echo(json.dumps(dataclasses.asdict(result)) if as_json else summary)
    if result.cut_off_rate:
        click.echo(
            f"Warning: {round(result.cut_off_rate * result.runs)} of {result.runs} runs were cut "
            f"off after {max_steps} steps. They may yet succeed, and the means are too low. "
            "Raise --max-steps.",
            err=True,
        )


def _summary(result: "Simulation", policy: "Policy") -> str:
    low, high = result.confidence_interval
    expected = "" if policy.expected_cost is None else f"  (expected {policy.expected_cost:.6g})"
    rows = {
        "Runs": f"{result.runs}  (seed {result.seed})",
        "Guarantee": f"{result.guarantee:.6g}",
        "Success rate": f"{result.success_rate:.6g}  (95% interval {low:.4g} to {high:.4g})",
        "Failed": f"{result.failure_rate:.6g}",
        "Uncovered": f"{result.uncovered_rate:.6g}",
        "Cut off": f"{result.cut_off_rate:.6g}",
        "Mean cost": f"{result.mean_cost:.6g}{expected}",
        "Mean steps": f"{result.mean_steps:.6g}",
    }
    return "\n".join(f"{name:<14}{value}" for name, value in rows.items())


def _dispatch_summary(result: "DispatchSimulation", policy: "Policy") -> str:
    low, high = result.confidence_interval
    rows = {
        "Runs": f"{result.runs}  (seed {result.seed})",
        "Guarantee": f"at least {lower_bound(result.takeover_guarantee)}, whatever the timing",
        "Success rate": f"{result.success_rate:.6g}  (95% interval {low:.4g} to {high:.4g})",
        "Failed": f"{result.failure_rate:.6g}",
        "Cut off": f"{result.cut_off_rate:.6g}",
        "Mean time": f"{result.mean_time:.6g}  (longest {result.longest_time:.6g})",
        "Tasks done": f"{result.mean_tasks_done:.6g} of {len(policy.mission.tasks)}",
        "Robots lost": f"{result.mean_robots_lost:.6g} of {len(policy.mission.robots)}",
        "Mean cost": f"{result.mean_cost:.6g}",
    }
    return "\n".join(f"{name:<14}{value}" for name, value in rows.items())


def _print_shift(policy: "Policy", seed: int, max_steps: int, replan: bool) -> None:
    from ..dispatch.dispatcher import Dispatcher
    from ..dispatch.simulation import play

    fleet, done = Dispatcher(policy, replan=replan), set[str]()

    def print_move(time: float, move: "RobotStep") -> None:
        _print_line(f"Time {time:.6g}", [_move_text(move)], fleet.done, done)

    _print_line("Start", _places(fleet.states), fleet.done, done)
    shift = play(policy, fleet, random.Random(seed), max_steps, print_move)
    status = "Cut off" if fleet.status == "running" else fleet.status.capitalize()
    click.echo(f"{status} at time {shift.time:.6g}, at a cost of {shift.cost:.6g}.")


def _print_line(heading: str, events: list[str], done: list[str], printed: set[str]) -> None:
    new = [task for task in done if task not in printed]
    printed.update(new)
    click.echo(f"{heading}: {'; '.join(events)}" + f"  [done: {', '.join(new)}]" * bool(new))


def _places(states: dict[str, str | None]) -> list[str]:
    return [f"{name} at {at}" if at else f"{name} has failed" for name, at in states.items()]


def _print_run(policy: "Policy", seed: int, max_steps: int) -> None:
    from ..policy.simulation import Player

    numbers, done = itertools.count(1), set[str]()

    def print_step(run: "Run", moves: "list[RobotStep]") -> None:
        events = list(map(_move_text, moves)) or ["all wait"]
        _print_line(f"Step {next(numbers)}", events, run.done, done)

    start = policy.start()
    _print_line("Start", _places(start.states), start.done, done)
    ending = Player(policy, seed).play(max_steps, print_step)
    status = "Cut off" if ending.status == "running" else ending.status.capitalize()
    click.echo(f"{status} after {counted(ending.steps, 'step')}, at a cost of {ending.cost:.6g}.")


def _move_text(move: "RobotStep") -> str:
    if move.target is None:
        return f"{move.robot} FAILS at {move.source} (action {move.action.name})"
    how = "" if move.action.name == move.target else f" (action {move.action.name})"
    return f"{move.robot} {move.source} -> {move.target}{how}"
