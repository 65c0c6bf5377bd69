"""What the parts of the benchmark share: settings, measurements so far, and the checks."""

import sys
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

from stapu_symbolic.compare.outcome import OWN_ENGINES, STORM_ENGINES
from stapu_symbolic.compare.storm import STORM_DEFAULT, StormSetting

from .cases import Case
from .checks import Checks
from .measurement import Measurement, measure
from .probes import Sample, call_sample, peer_sample, stapu_sample, storm_sample
from .reference import STORM_RIVALS, Reference

EXACT_ENGINES = tuple(name for name in OWN_ENGINES if name != "search")
FIRST_PLAN = ("plan", "--reallocations", "0")
STORM_BEST = StormSetting()
_LONG_LIMIT = 6  # times the time limit: a minute by default
GRACE = 60  # seconds past its own limit until a process is stopped


@dataclass
class Session:
    """A `limit` is in seconds, for one whole process. Equal runs are shared between the parts."""

    runs: int
    time_limit: float
    output: Path
    scratch: Path
    options: str = ""  # of the command line, for the pages
    specs: dict[str, Case] = field(default_factory=dict)
    reference: Reference = field(default_factory=dict)
    sites: list[Case] = field(default_factory=list)
    earlier: Path | None = None  # a built checkout of an earlier version
    checks: Checks = field(default_factory=Checks)
    _samples: dict[Hashable, list[Sample]] = field(default_factory=lambda: defaultdict(list))
    _trials: dict[Hashable, list[Measurement]] = field(default_factory=lambda: defaultdict(list))

    @property
    def long_limit(self) -> float:
        return _LONG_LIMIT * self.time_limit

    @cached_property
    def unit(self) -> float | None:
        """T, the targets' unit of time. None without Storm or without the reference cases."""
        if case := self.reference.get(STORM_RIVALS[0]):
            storm = self.fastest_storm(case, "team", self.long_limit, STORM_DEFAULT)
            return storm.seconds if storm.ok else None
        return None

    def first_plan(self, case: Case, engine: str, limit: float, runs: int = 0) -> Measurement:
        """On any engine. Storm only finds the plan's value."""
        if engine in STORM_ENGINES:
            return self.storm(case, engine, "team", limit, runs)
        return self.stapu(case, FIRST_PLAN, limit, engine, runs)

    def complete_policy(self, case: Case, engine: str, limit: float) -> Measurement:
        # The planner's own limit lies beyond ours, so an answer is a complete policy.
        return self.stapu(case, ("plan", "--time-limit", "1e6"), limit, engine)

    def stapu(
        self,
        case: Case,
        words: tuple[str, ...],
        limit: float,
        engine: str = "",
        runs: int = 0,
        checkout: Path | None = None,
    ) -> Measurement:
        """Runs `stapu WORDS`, with the case and `--json` if the case has a mission."""
        arguments = [*words, *case.arguments]
        arguments += ["--json"] if case.arguments else []
        arguments += ["--engine", engine] if engine else []
        name = engine or f"stapu {words[0]}"
        probe = partial(stapu_sample, name, arguments, limit, checkout)
        return self._measure(case, (name, words, checkout), probe, runs)

    def peer(self, case: Case, engine: str, seconds: float, runs: int = 0) -> Measurement:
        """A routing solver, which may search for `seconds`."""
        probe = partial(peer_sample, engine, case, seconds, seconds + GRACE)
        return self._measure(case, (engine, seconds), probe, runs)

    def call(self, case: Case, *words: str) -> Measurement:
        """One run of a function of `calls.py`."""
        return self._measure(case, words, partial(call_sample, words, 2 * GRACE), 1)

    def storm(
        self,
        case: Case,
        engine: str,
        model: str,
        limit: float,
        runs: int = 0,
        setting: StormSetting = STORM_BEST,
    ) -> Measurement:
        probe = partial(storm_sample, engine, case, model, limit, setting)
        return self._measure(case, (engine, model, setting), probe, runs)

    def fastest_storm(
        self, case: Case, model: str, limit: float, setting: StormSetting = STORM_BEST
    ) -> Measurement:
        """Tries each engine once, for no longer than the best so far, then repeats the best."""
        trials = self._trials[case, model, setting]
        if not trials:
            for engine in reversed(STORM_ENGINES):  # sparse last: on large models it is the slowest
                cut_off = min([limit, *(trial.process_seconds for trial in trials)])
                trials.append(self.storm(case, engine, model, cut_off, 1, setting))
        best = min(trials, key=lambda trial: trial.seconds)
        return self.storm(case, best.outcome.engine, model, limit, 0, setting) if best.ok else best

    def _measure(
        self, case: Case, key: Hashable, probe: Callable[[], Sample], runs: int
    ) -> Measurement:
        def checked_probe() -> Sample:
            sample = probe()
            self.checks.add(case, sample)
            engine, status = sample.outcome.engine, sample.outcome.status
            took = sample.outcome.process_seconds or 0
            print(f"{took:6.2f} s  {status:10}  {engine:12}  {case.name}", file=sys.stderr)
            return sample

        self.checks.cover(case)
        patience = self.time_limit / 2
        return measure(checked_probe, self._samples[case, key], runs or self.runs, patience)
