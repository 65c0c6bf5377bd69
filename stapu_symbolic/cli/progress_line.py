"""Shows how the planning goes, in one line on standard error that is wiped at the end."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from ..engines.contract import Solution
    from ..reallocation.loop import ReallocationStatus

_BAR_WIDTH = 24
_SECONDS_BETWEEN_FRAMES = 0.2


class ProgressLine:
    """A thread redraws the line, so that its clock runs while an engine has nothing new."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._text: str | None = "Planning"
        self._best: Solution | None = None
        self._shown = 0  # characters
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._redraw, daemon=True)
        self._thread.start()

    def first_plan(self, best: "Solution") -> None:
        self._best = best = self._best.merged(best) if self._best else best
        plan = f"chance {best.probability:.6g}" if best.plan else "no plan yet"
        self._text = f"Planning: {plan}, at best {best.bound:.6g}"

    def reallocation(self, status: "ReallocationStatus") -> None:
        bar = ("#" * int(status.share * _BAR_WIDTH)).ljust(_BAR_WIDTH, "-")
        figures = f"{status.reallocations} plans, guarantee {status.guarantee:.6g}"
        self._text = f"Reallocating [{bar}] {figures}"

    def wipe(self) -> None:
        """The line stays empty until there is news."""
        with self._lock:
            self._text = None
            self._write("")

    def close(self) -> None:
        self._closed.set()
        self._thread.join()
        self.wipe()

    def _redraw(self) -> None:
        while not self._closed.wait(_SECONDS_BETWEEN_FRAMES):
            with self._lock:
                if self._text:
                    self._write(f"{self._text} ({time.monotonic() - self._began:.0f} s)")

    def _write(self, text: str) -> None:
        if text or self._shown:
            click.echo(f"\r{text.ljust(self._shown)}\r{text}", err=True, nl=False)
        self._shown = len(text)


@contextmanager
def progress_line() -> Iterator[ProgressLine | None]:
    """None unless standard error is a terminal."""
    line = ProgressLine() if sys.stderr.isatty() else None
    try:
        yield line
    finally:
        if line:
            line.close()
