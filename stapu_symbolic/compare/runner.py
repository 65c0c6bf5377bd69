"""Runs engines one after another, so that they do not compete for the processor."""

import importlib.util
import math
import pickle
import signal
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..budget import MEGABYTE, default_memory_limit
from ..errors import InputError
from ..model.mission import Mission
from ..views.prism.syntax import PrismExport
from ..views.prism.team_mdp import export_team_mdp
from . import worker
from .jobs import Job, PeerJob, PlannerJob
from .outcome import PEERS, STORM_ENGINES, Outcome, Status
from .process import Ended, Limits, run_python
from .storm import StormJob, StormSetting

_NOT_INSTALLED = "{} is not installed. Install stapu-symbolic[{}]."
_TABLE_FULL = "table full"
_OUT_OF_MEMORY = ("bad_alloc", _TABLE_FULL, "Unable to allocate", "MemoryError")
_TABLE_GROWTH = 4
_PYVRP_SECONDS = 5  # by default. It proves nothing, so it uses all the time that it gets


def run_engines(
    mission: Mission,
    engines: Iterable[str],
    limits: Limits,
    order: str = "auto",
    backend: str | None = None,
    first_plan_limit: float | None = None,
) -> Iterator[Outcome]:
    """Each engine's `team_probability`. Raises InputError if `order` or `backend` is wrong.

    Those that have plans on the way answer after `first_plan_limit`; by default, in good time.
    """
    team_mdp = cache(lambda: export_team_mdp(mission))
    for engine in engines:
        seconds = first_plan_limit
        if seconds is None:
            seconds = min(limits.seconds / 2, _PYVRP_SECONDS if engine == "pyvrp" else math.inf)
        if engine in STORM_ENGINES:
            yield run_storm(team_mdp(), engine, limits, StormSetting())
        elif engine in PEERS:
            yield run_peer(mission, engine, seconds, limits)
        else:
            job = PlannerJob(engine, mission, seconds, limits.megabytes, order, backend)
            yield _run(job, limits)


def run_storm(export: PrismExport, engine: str, limits: Limits, setting: StormSetting) -> Outcome:
    """Begins again with larger tables while they run full. Only the last attempt is timed."""
    if not is_installed("stormpy"):
        return Outcome(engine, Status.MISSING, detail=_NOT_INSTALLED.format("stormpy", "storm"))
    most = int(limits.megabytes or default_memory_limit() / MEGABYTE)
    while True:
        outcome = _run(StormJob(engine, export.model, export.property, setting), limits)
        if _TABLE_FULL not in outcome.detail or setting.table_megabytes >= most:
            return outcome
        larger = min(_TABLE_GROWTH * setting.table_megabytes, most)
        setting = setting._replace(table_megabytes=larger)


def run_peer(mission: Mission, engine: str, seconds: float, limits: Limits) -> Outcome:
    package = PEERS[engine].package
    if not is_installed(package):
        return Outcome(engine, Status.MISSING, detail=_NOT_INSTALLED.format(package, "peers"))
    return _run(PeerJob(engine, mission, seconds), limits)


def is_installed(package: str) -> bool:
    return importlib.util.find_spec(package) is not None


def _run(job: Job, limits: Limits) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="stapu-") as name:
        folder = Path(name)
        (folder / worker.JOB_FILE).write_bytes(pickle.dumps(job))
        ended = run_python(["-m", worker.__name__, name], limits)
        if ended.exceeded or ended.exit_status != 0:
            return without_answer(job.engine, ended)
        answer: Outcome | InputError = pickle.loads((folder / worker.ANSWER_FILE).read_bytes())
    if isinstance(answer, InputError):
        raise answer
    peak = max(ended.peak_megabytes, answer.peak_megabytes or 0)
    return replace(answer, process_seconds=ended.seconds, peak_megabytes=peak)


def without_answer(engine: str, ended: Ended) -> Outcome:
    """The outcome of a process that was stopped, or that died."""
    if ended.exceeded is Status.TIME_OUT:
        return ended.failure(engine, ended.exceeded, f"stopped after {ended.seconds:.1f} s")
    if ended.exceeded is Status.MEMORY_OUT:
        return ended.failure(engine, ended.exceeded, f"stopped at {ended.peak_megabytes:.0f} MB")
    if any(words in ended.last_words for words in _OUT_OF_MEMORY):
        return ended.failure(engine, Status.MEMORY_OUT, ended.last_words)
    if ended.exit_status < 0:
        cause = signal.strsignal(-ended.exit_status)
        return ended.failure(engine, Status.CRASHED, f"ended by a signal ({cause})")
    return ended.failure(engine, Status.CRASHED, ended.last_words)
