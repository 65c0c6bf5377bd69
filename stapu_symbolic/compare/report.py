"""A comparison as a table, as JSON and as CSV."""

import csv
import io
import json
from collections.abc import Sequence
from dataclasses import asdict

from .agreement import OWN_TOLERANCE, STORM_TOLERANCE, disagreements
from .outcome import Outcome, Status

_HEADINGS = ("engine", "status", "team probability", "bound", "seconds", "peak MB", "size")
_CSV_COLUMNS = (
    *("engine", "status", "value", "seconds", "process_seconds", "peak_megabytes"),
    *("size", "size_unit", "detail", "disagrees", "bound", "optimal"),
)
_CSV_FLAGS = {True: "true", False: "false", None: ""}
_FORMULA_STARTS = ("=", "+", "-", "@")


def as_table(outcomes: Sequence[Outcome]) -> str:
    disputed = _disputed(outcomes)
    rows = [_HEADINGS, *(_cells(outcome, outcome.engine in disputed) for outcome in outcomes)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = [
        "  ".join(
            f"{cell:{side}{width}}"
            for cell, side, width in zip(row, "<<<<>>>", widths, strict=True)
        ).rstrip()
        for row in rows
    ]
    notes = [f"{outcome.engine}: {outcome.detail}" for outcome in outcomes if outcome.detail]
    return "\n".join([*table, "", *notes, verdict(outcomes)]) + "\n"


def _cells(outcome: Outcome, disputed: bool) -> tuple[str, ...]:
    def shown(number: float | None, pattern: str) -> str:
        return "-" if number is None else format(number, pattern)

    return (
        outcome.engine,
        "DISAGREES" if disputed else outcome.status,
        shown(outcome.value, ".12g"),
        "proven" if outcome.optimal else shown(outcome.bound, ".12g"),
        shown(outcome.seconds, ".3f"),
        shown(outcome.peak_megabytes, ".0f"),
        "-" if outcome.size is None else f"{outcome.size:,} {outcome.size_unit}",
    )


def verdict(outcomes: Sequence[Outcome]) -> str:
    within = f"a relative {OWN_TOLERANCE:g} ({STORM_TOLERANCE:g} for Storm's)"
    if pairs := disagreements(outcomes):
        names = "; ".join(f"{first} and {second}" for first, second in pairs)
        return f"The values DISAGREE by more than {within}: {names}."
    if sum(outcome.status is Status.OK for outcome in outcomes) < 2:
        return "Fewer than two engines gave a value, so nothing was compared."
    if any(outcome.optimal is False for outcome in outcomes):
        return f"The values agree to {within}; those not proven best lie below every bound."
    return f"The values agree to {within}."


def as_json(outcomes: Sequence[Outcome]) -> str:
    pairs = disagreements(outcomes)
    document = {
        "engines": [asdict(outcome) for outcome in outcomes],
        "agree": not pairs,
        "disagreements": pairs,
        "tolerance": {"own": OWN_TOLERANCE, "storm": STORM_TOLERANCE},
    }
    return json.dumps(document, indent=2) + "\n"


def as_csv(outcomes: Sequence[Outcome]) -> str:
    disputed = _disputed(outcomes)
    text = io.StringIO()
    writer = csv.DictWriter(text, _CSV_COLUMNS, lineterminator="\n")
    writer.writeheader()
    for outcome in outcomes:
        row = asdict(outcome) | {
            "detail": _inert(outcome.detail),
            "disagrees": _CSV_FLAGS[outcome.engine in disputed],
            "optimal": _CSV_FLAGS[outcome.optimal],
        }
        writer.writerow(row)
    return text.getvalue()


def _inert(text: str) -> str:
    """A message may quote the user's names, and a spreadsheet must not run it as a formula."""
    line = " ".join(text.split())
    return f"'{line}" if line.startswith(_FORMULA_STARTS) else line


def _disputed(outcomes: Sequence[Outcome]) -> set[str]:
    return {engine for pair in disagreements(outcomes) for engine in pair}
