"""`stapu dispatch`."""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing
from typing import BinaryIO

import click

from .outputs import check_outputs

replan_option = click.option(
    "--no-replan", is_flag=True, help="Answer a failure by a takeover alone, where one will do."
)


@click.command()
@click.argument("policy")
@click.option("--state", metavar="FILE", help="Keep the run here, and resume it from here.")
@replan_option
def command(policy: str, state: str | None, no_replan: bool) -> None:
    """Give a fleet its orders, over JSON lines.

    POLICY is a file that `stapu plan --policy` wrote. Each line of standard input is a request,
    and gets one line on standard output. The command ends with its input.

    \b
    {"op": "orders"}
    {"id": 1, "op": "report", "robot": "ada", "state": "hall"}    null: it failed
    {"id": 2, "op": "close", "from": "hall", "to": "lab"}         or "reopen"
    {"id": 3, "op": "add_task", "name": "spill", "formula": "F kitchen"}
    {"id": 4, "op": "drop_task", "name": "spill"}
    """
    check_outputs(state, inputs=[policy])

    from ..dispatch.dispatcher import Dispatcher
    from ..dispatch.journal import Journal
    from ..dispatch.protocol import LONGEST_LINE, Conversation
    from ..policy.files import load_policy
    from ..policy.policy_json import policy_text

    loaded = load_policy(policy)
    fleet, journal = Dispatcher(loaded, replan=not no_replan), None
    with ExitStack() as stack:
        if state is not None:
            digest = hashlib.sha256(policy_text(loaded).encode(errors="replace")).hexdigest()
            journal = stack.enter_context(closing(Journal(state, digest, not no_replan)))
        conversation = Conversation(fleet, journal)
        for line in _lines(sys.stdin.buffer, LONGEST_LINE + 1):
            click.echo(conversation.answer(line))


def _lines(stream: BinaryIO, longest: int) -> Iterator[bytes]:
    """Of a line that is longer, only the start."""
    while line := stream.readline(longest):
        rest = line
        while len(rest) == longest and not rest.endswith(b"\n"):
            rest = stream.readline(longest)
        yield line
