"""Several runs of one thing, and their medians."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import median
from typing import Any

from stapu_symbolic.compare.outcome import Outcome, Status

from .probes import Sample


@dataclass(frozen=True)
class Measurement:
    """Runs that all gave an answer, or one that did not. Then the figures are infinite."""

    samples: tuple[Sample, ...]
    runs_wanted: int
    is_good_enough: bool = False  # for a solver that proves nothing

    @property
    def outcome(self) -> Outcome:
        return self.samples[0].outcome

    @property
    def answer(self) -> dict[str, Any]:
        return self.samples[0].answer

    @property
    def ok(self) -> bool:
        return self.outcome.status is Status.OK

    @property
    def solved(self) -> bool:
        """Whether the answer is final, and not just the best plan so far."""
        return self.ok and (self.outcome.optimal is not False or self.is_good_enough)

    @property
    def probability(self) -> float:
        return self.outcome.value or 0.0

    @property
    def seconds(self) -> float:
        """From the loaded mission to the first plan; for Storm, to the value."""
        return self._median(sample.outcome.seconds for sample in self.samples)

    @property
    def total_seconds(self) -> float:
        """With the reallocations."""
        return self._median(s.answer.get("seconds", {}).get("total") for s in self.samples)

    @property
    def process_seconds(self) -> float:
        return self._median(sample.outcome.process_seconds for sample in self.samples)

    @property
    def megabytes(self) -> float:
        return self._median(sample.outcome.peak_megabytes for sample in self.samples)

    def _median(self, figures: Iterable[float | None]) -> float:
        return median(math.inf if x is None or not self.ok else x for x in figures)


def measure(
    probe: Callable[[], Sample], done: list[Sample], runs: int, patience: float
) -> Measurement:
    """Adds to the good runs in `done`, but not so as to spend more than `patience` seconds.

    A run that gives no answer is never repeated.
    """
    while len(done) < runs:
        spent = sum(sample.outcome.process_seconds or 0 for sample in done)
        if done and spent + spent / len(done) > patience:
            break
        sample = probe()
        if sample.outcome.status is not Status.OK:
            return Measurement((sample,), runs)
        done.append(sample)
    return Measurement(tuple(done), runs)
