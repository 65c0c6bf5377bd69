"""`stapu inspect`"""

import functools
import json
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import click

from ..atomic import write_text
from .mission_argument import mission_argument
from .outputs import check_outputs, json_option, output_option
from .solver_options import backend_option, memory_limit_option, order_option

_PATIENCE = 10  # seconds
_HINT = "Note: the reachable states can take far longer than the value. --no-reachable omits them."


@click.command("inspect")
@mission_argument
@click.option(
    "--engine",
    type=click.Choice(["auto", "levels", "mtbdd", "monolithic", "frontier"]),
    default="auto",
    show_default=True,
    help="The symbolic engine that solves the mission.",
)
@click.option("--no-reachable", is_flag=True, help="Leave out the reachable states.")
@json_option
@click.option(
    "--dot",
    metavar="WHAT",
    help="Print a drawing for Graphviz instead: task:NAME, safety, states, reachable, "
    "move, move:ROBOT, switch, value or value:ROBOT.",
)
@output_option
@memory_limit_option
@order_option
@backend_option
def command(
    no_reachable: bool, as_json: bool, dot: str | None, output: str | None, **options: Any
) -> None:
    """Look inside the decision diagrams: their variables, their sizes and the work done."""
    from ..views.inspection.drawings import drawing
    from ..views.inspection.figures import inspection_fields
    from ..views.inspection.subject import Subject
    from ..views.inspection.text import inspection_text

    if dot is not None and (as_json or no_reachable):
        raise click.UsageError("--dot prints only a drawing. Omit --json and --no-reachable.")
    check_outputs(output)
    subject = Subject(**options)
    if dot is not None:
        text = subject.examine(functools.partial(drawing, what=dot))
    else:
        view = functools.partial(inspection_fields, with_reachable=not no_reachable)
        with nullcontext() if no_reachable else _hint_if_slow():
            fields = subject.examine(view)
        sys.set_int_max_str_digits(0)  # the counts are exact
        text = (json.dumps(fields, indent=2) if as_json else inspection_text(fields)) + "\n"
    if output is not None:
        write_text(output, text)
    else:
        click.echo(text if dot is None else text.encode(), nl=False)  # Graphviz reads UTF-8


@contextmanager
def _hint_if_slow() -> Iterator[None]:
    timer = threading.Timer(_PATIENCE, click.echo, [_HINT], {"err": True})
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
