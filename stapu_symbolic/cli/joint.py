"""`stapu joint`."""

import json
from typing import TYPE_CHECKING

import click

from .mission_argument import mission_argument
from .outputs import check_outputs, json_option
from .solver_options import memory_limit_option

if TYPE_CHECKING:
    from ..baseline import JointOptimum
    from ..model.mission import Mission

_FIELDS = (
    "joint_optimum",
    "engine",
    "method",
    "reductions",
    "joint_states",
    "size",
    "size_unit",
    "seconds",
)
_REDUCTIONS = {
    "symmetry": "identical robots as a multiset",
    "interleaving": "one robot at a time",
    "regions": "risk-free regions collapsed",
    "layers": "layer by layer",
}


@click.command()
@click.option(
    "--engine",
    type=click.Choice(["auto", "symbolic", "explicit"]),
    default="auto",
    show_default=True,
    help="Decision diagrams over the tasks, or arrays of all states.",
)
@click.option("--policy", "policy_file", metavar="FILE", help="Save an optimal joint policy.")
@memory_limit_option
@json_option
@mission_argument
def command(
    mission: "Mission",
    engine: str,
    policy_file: str | None,
    memory_limit: float | None,
    as_json: bool,
) -> None:
    """Find the best probability of any joint policy, by solving the multi-agent MDP."""
    from ..baseline import joint_optimum

    check_outputs(policy_file)
    result = joint_optimum(mission, engine, memory_limit)
    try:
        if not as_json:
            click.echo(_text(result))  # first, because the policy may yet prove too large
    finally:  # a closed pipe must not cost the policy
        if policy_file is not None:
            result.policy.save(policy_file)
    if as_json:
        click.echo(json.dumps({name: getattr(result, name) for name in _FIELDS}, indent=2))
    elif policy_file is not None:
        click.echo(f"Policy         saved to {policy_file}")


def _text(result: "JointOptimum") -> str:
    from ..baseline.sizes import amount

    if result.method == "none":
        return f"Joint optimum  {result.joint_optimum:.9g}, decided where the robots start"
    return (
        f"Joint optimum  {result.joint_optimum:.9g}\n"
        f"Engine         {result.engine}, {result.method}, {result.seconds:.2f} s\n"
        f"Size           {amount(result.size)} {result.size_unit}, "
        f"for {amount(result.joint_states)} states before reduction\n"
        f"Reductions     {'; '.join(_REDUCTIONS[name] for name in result.reductions)}"
    )
