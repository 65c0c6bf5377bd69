"""How a command ends without an answer: one message, and an exit status that tells the cause."""

import math
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

from ..errors import InputError, LimitError, StapuError

# As a shell reports a process that SIGINT, SIGPIPE or SIGTERM has ended.
INTERRUPTED, PIPE_CLOSED, TERMINATED = 130, 141, 143
_REPEAT_SECONDS = 2.0


class _Terminated(KeyboardInterrupt):
    """SIGTERM, in the form that everything which handles Ctrl-C catches."""


@contextmanager
def sigterm_as_ctrl_c() -> Iterator[None]:
    """Leaves SIGTERM alone if the caller ignores or handles it."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL:
        yield
        return
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        # `timeout` signals the process and then its group. The repeat must not stop the saving.
        if time.monotonic() - last > _REPEAT_SECONDS:
            last = time.monotonic()
            raise _Terminated

    signal.signal(signal.SIGTERM, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def errors_reported() -> Iterator[None]:
    """Turns the errors that are no bugs into a message and click's `Exit`."""
    try:
        yield
        return
    except StapuError as error:
        message, status = str(error), error.exit_status
    except MemoryError:
        message, status = "the machine ran out of memory.", LimitError.exit_status
    except KeyboardInterrupt as error:
        message = "interrupted before there was an answer."
        status = TERMINATED if isinstance(error, _Terminated) else INTERRUPTED
    except BrokenPipeError:
        message, status = "", PIPE_CLOSED  # the reader has had enough, as `head` does
    except OSError as error:
        message, status = _system_fault(error), InputError.exit_status
    if message:
        with suppress(OSError):
            click.echo(f"Error: {message}", err=True)
    _discard_what_cannot_be_written()
    raise click.exceptions.Exit(status)


def _system_fault(error: OSError) -> str:
    """The readers and `atomic` report their own, so one without a file's name is a stream's."""
    if error.filename or not error.strerror:
        return f"the system refused: {error}."
    return f"the output cannot be written ({error.strerror}). Make room, or send it elsewhere."


def _discard_what_cannot_be_written() -> None:
    """Or Python would try again as it exits, complain, and change the status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
