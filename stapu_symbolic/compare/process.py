"""Runs a Python process under a time and a memory limit."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import psutil

from ..budget import MEGABYTE, default_memory_limit
from .outcome import Outcome, Status

_POLL_SECONDS = 0.01


class Limits(NamedTuple):
    seconds: float = 60  # for the whole process
    megabytes: float | None = None  # by default, most of what is allowed


class Ended(NamedTuple):
    """A process that is over: what it wrote, and what it used."""

    exceeded: Status | None  # TIME_OUT or MEMORY_OUT if the process was stopped for that
    exit_status: int
    stdout: str
    stderr: str
    seconds: float
    peak_megabytes: float

    def failure(self, engine: str, status: Status, detail: str = "") -> Outcome:
        """The outcome of a run that gave no value."""
        return Outcome(
            engine,
            status,
            process_seconds=self.seconds,
            peak_megabytes=self.peak_megabytes,
            detail=detail,
        )

    @property
    def last_words(self) -> str:
        lines = (self.stderr.strip() or self.stdout.strip()).splitlines()
        return lines[-1] if lines else f"exit status {self.exit_status}"


def run_python(arguments: Sequence[str], limits: Limits) -> Ended:
    """The process imports what this one would. It has ended on return, and on any exception."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    # Files, since a full pipe would stall the process and spoil its time.
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        began = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, "-P", *arguments],
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            env=environment,
        )
        try:
            exceeded, peak = _watch(process, began + limits.seconds, limits.megabytes)
            seconds = time.perf_counter() - began
        finally:
            process.kill()
            process.wait()
        stdout.seek(0)
        stderr.seek(0)
        out, err = (file.read().decode(errors="replace") for file in (stdout, stderr))
    return Ended(exceeded, process.returncode, out, err, seconds, peak)


def _watch(
    process: subprocess.Popen[bytes], deadline: float, megabytes: float | None
) -> tuple[Status | None, float]:
    """Watches resident memory. An address space limit would not do: BDD libraries reserve
    gigabytes that they never touch."""
    most = megabytes or default_memory_limit() / MEGABYTE
    peak = 0.0
    while True:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
            return None, peak
        peak = max(peak, peak_megabytes(process.pid))
        if peak > most:
            return Status.MEMORY_OUT, peak
        if time.perf_counter() > deadline:
            return Status.TIME_OUT, peak


def peak_megabytes(pid: int) -> float:
    """The most resident memory so far on Linux and Windows, elsewhere the present; 0 once ended."""
    try:
        if sys.platform == "linux":
            mark = re.search(rb"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_bytes())
            return int(mark[1]) / 1024 if mark else 0.0
        memory = psutil.Process(pid).memory_info()
        return float(getattr(memory, "peak_wset", memory.rss)) / MEGABYTE
    except (OSError, psutil.Error):
        return 0.0
