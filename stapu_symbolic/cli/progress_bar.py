"""The progress of the reallocations, on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from ..reallocation.loop import ReallocationStatus

_TICKS = 1000


@contextmanager
def progress_bar() -> Iterator[Callable[["ReallocationStatus"], None] | None]:
    """Gives the planner's `progress` argument. The bar appears with the first reallocation."""
    if not sys.stderr.isatty():
        yield None
        return
    bar = click.progressbar(
        length=_TICKS, label="Reallocating", file=sys.stderr, show_eta=False, item_show_func=_status
    )
    with ExitStack() as stack:

        def show(progress: "ReallocationStatus") -> None:
            if progress.reallocations and not bar.entered:
                stack.enter_context(bar)
            bar.current_item = progress
            bar.make_step(max(int(progress.share * _TICKS) - bar.pos, 0))
            bar.render_progress()

        yield show


def _status(progress: "ReallocationStatus | None") -> str | None:
    return progress and f"{progress.reallocations} plans, guarantee {progress.guarantee:.6g}"
