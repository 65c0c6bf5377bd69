"""The memory and the time that a computation may use. Long loops call `check`."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import product
from pathlib import Path

import psutil

from .errors import InputError, MemoryLimitError

MEGABYTE = 2**20
_DEFAULT_SHARE = 0.8
_SECONDS_BETWEEN_READINGS = 0.02


class OutOfTime(Exception):
    """The deadline has passed. Only the code that set it sees this."""


class Deadline:
    """A moment on the clock `time.monotonic`. Another thread may bring it forward."""

    def __init__(self, seconds: float | None = None) -> None:
        self.at = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return max(self.at - time.monotonic(), 0.0)

    def cancel(self) -> None:
        self.at = -math.inf


class _ThreadLimits(threading.local):
    """Each thread has its own, so that two engines can share one budget."""

    deadlines: tuple[Deadline, ...] = ()
    withheld = 0  # bytes of the memory limit


class Budget:
    """`memory_limit` is in MB, and bounds the resident size of the whole process."""

    def __init__(self, memory_limit: float | None = None) -> None:
        if memory_limit is not None and not 0 < memory_limit < math.inf:
            raise InputError(f"the memory limit must be a number of MB above 0: {memory_limit!r}.")
        self.limit = int(memory_limit * MEGABYTE) if memory_limit else default_memory_limit()
        self._thread = _ThreadLimits()
        self._process = psutil.Process()
        self._next_reading = 0.0
        self._spare = 0

    @contextmanager
    def until(self, deadline: Deadline, *, alone: bool = False) -> Iterator[None]:
        """Within this block and thread, `check` raises OutOfTime once the deadline has passed.

        The deadlines of enclosing blocks still count, unless this one is to count `alone`.
        """
        outer = self._thread.deadlines
        self._thread.deadlines = (deadline,) if alone else (*outer, deadline)
        try:
            yield
        finally:
            self._thread.deadlines = outer

    @contextmanager
    def growing_by(self, size: float) -> Iterator[None]:
        """Within this block and thread, the process may grow by only so many bytes more."""
        outer = self._thread.withheld
        self._thread.withheld = max(outer, int(max(self.check() + outer - size, 0)))
        try:
            yield
        finally:
            self._thread.withheld = outer

    @property
    def seconds_left(self) -> float:
        """For libraries that take a time limit and cannot call `check`."""
        return min((deadline.remaining for deadline in self._thread.deadlines), default=math.inf)

    def check(self) -> int:
        """The bytes to spare. Raises MemoryLimitError or OutOfTime. Cheap enough for any loop."""
        now = time.monotonic()
        for deadline in self._thread.deadlines:
            if now >= deadline.at:
                raise OutOfTime
        if now >= self._next_reading:
            self._next_reading = now + _SECONDS_BETWEEN_READINGS
            self._spare = self.limit - self._process.memory_info().rss
        spare = self._spare - self._thread.withheld
        if spare < 0:
            raise self.exceeded()
        return spare

    def reread(self) -> None:
        """Call after freeing much memory, so that the next `check` knows of it."""
        self._next_reading = 0.0

    def reserve(self, size: int) -> None:
        """Call before allocating `size` bytes at once. Raises if they do not fit."""
        if size > self.check():
            raise self.exceeded()
        self._spare -= size

    def exceeded(self) -> MemoryLimitError:
        return MemoryLimitError(
            f"the memory limit of {self.limit / MEGABYTE:.0f} MB is not enough. Raise "
            "--memory-limit, try another --engine, or plan fewer tasks at a time."
        )


@cache
def default_memory_limit() -> int:
    """In bytes: most of what the machine, and the process's control group, allow."""
    return int(_DEFAULT_SHARE * min([psutil.virtual_memory().total, *control_group_limits()]))


def control_group_limits(root: Path = Path("/")) -> Iterator[int]:
    """The memory limits of this process's control groups, versions 1 and 2, and of their parents.

    Slurm sets its limit on a parent. In a container, only the topmost folder may be there.
    """
    try:
        memberships = (root / "proc/self/cgroup").read_text(errors="surrogateescape").splitlines()
    except OSError:
        return  # not Linux
    for membership in memberships:
        _, controllers, group = membership.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        names = ["memory.limit_in_bytes"] if controllers else ["memory.max", "memory.high"]
        folder = Path(group.lstrip("/"))
        for level, name in product([folder, *folder.parents], names):
            with suppress(OSError, ValueError):  # no such file, or "max"
                yield int((root / "sys/fs/cgroup" / controllers / level / name).read_text())
