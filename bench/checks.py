"""Checks every figure against all others that are known for its mission."""

from collections import defaultdict
from itertools import product
from typing import Any

from stapu_symbolic.compare.agreement import tolerance, within
from stapu_symbolic.compare.outcome import Status

from .cases import Case
from .probes import Sample

_EXPECTED = "expected.json"
_EXPECTED_TOLERANCE = 1e-8
_BEST_KNOWN_DIGITS = 1e-5  # relative: those figures are rounded

# For each optimum: the fields that cannot exceed it, and those that cannot fall below it.
_LOWER = {"team": ("team_probability", "best_known"), "joint": ("joint_optimum", "guarantee")}
_UPPER = {"team": ("team_bound",), "joint": ("joint_optimum", "ceiling")}

Claim = tuple[str, str, float]  # its source, the field, and the figure


class Checks:
    def __init__(self) -> None:
        self.faults: list[str] = []
        self._claims: dict[Case, set[Claim]] = defaultdict(set)
        self._recent: set[Case] = set()
        self._faults_reported = 0

    def add(self, case: Case, sample: Sample) -> None:
        engine = sample.answer.get("engine", sample.outcome.engine)  # never "auto"
        if sample.outcome.status is Status.CRASHED:
            self._fault(f"{case.name}: {engine} crashed: {sample.outcome.detail}")
        self._claims[case] |= _claims(_EXPECTED, case.expected) | _claims(engine, sample.answer)
        for optimum in _LOWER:
            pairs = product(self._of(case, _LOWER[optimum]), self._of(case, _UPPER[optimum]))
            for (source, field, value), (other, other_field, bound) in pairs:
                if not within(value, bound, _tolerance(field, source, other)):
                    self._fault(
                        f"{case.name}: {field} is {value!r} by {source}, "
                        f"above the {other_field} of {bound!r} by {other}"
                    )

    def cover(self, case: Case) -> None:
        """Counts the case in the next summary."""
        self._recent.add(case)

    def best_plan(self, case: Case) -> float:
        """The greatest team probability that anyone has reached so far."""
        return max((value for *_, value in self._of(case, _LOWER["team"])), default=0.0)

    def summary(self) -> str:
        """Of what has happened since the last summary."""
        faults, self._faults_reported = self.faults[self._faults_reported :], len(self.faults)
        sources = [{source for source, *_ in self._claims[case]} for case in self._recent]
        sources, self._recent = list(filter(None, sources)), set()
        if faults:
            return "\n".join(["**Checks FAILED:**", "", *(f"- {fault}" for fault in faults)])
        confirmed = sum(len(names) > 1 for names in sources)
        text = (
            f"No values disagree; {confirmed} of {len(sources)} missions have two sources or more."
        )
        return text if sources else "No run gave a value."

    def _of(self, case: Case, fields: tuple[str, ...]) -> list[Claim]:
        return sorted(claim for claim in self._claims[case] if claim[1] in fields)

    def _fault(self, message: str) -> None:
        if message not in self.faults:
            self.faults.append(message)


def _claims(source: str, answer: dict[str, Any]) -> set[Claim]:
    """A team probability without a bound claims to be the greatest."""
    figures: dict[str, Any] = {"team_bound": answer.get("team_probability")} | answer
    fields = (field for side in (_LOWER, _UPPER) for names in side.values() for field in names)
    return {(source, field, figures[field]) for field in fields if figures.get(field) is not None}


def _tolerance(field: str, *sources: str) -> float:
    return max(
        tolerance(*sources),
        _EXPECTED_TOLERANCE if _EXPECTED in sources else 0,
        _BEST_KNOWN_DIGITS if field == "best_known" else 0,
    )
