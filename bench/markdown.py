"""Tables, their cells, and the page of one part."""

from collections.abc import Iterable, Sequence

from stapu_symbolic import atomic
from stapu_symbolic.compare.outcome import Status

from .machine import describe_machine
from .measurement import Measurement
from .session import Session

NOT_RUN = "-"
_FEWER_RUNS = "†"


def write_page(session: Session, name: str, title: str, blocks: Iterable[str]) -> None:
    """Ends the page with the checks and the method, and prints it too."""
    method = (
        f"Times are in seconds. Figures are medians of {session.runs} "
        f"run{'s' * (session.runs > 1)}, or of fewer where marked {_FEWER_RUNS}; "
        f"{NOT_RUN} was not run. Made by `python -m bench {name} {session.options}` "
        f"on: {describe_machine()}."
    )
    text = "\n\n".join([f"# {title}", *blocks, session.checks.summary(), method]) + "\n"
    atomic.write_text(session.output / f"{name}.md", text)
    print(text, flush=True)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Iterable[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(headings), "|" + "---|" * len(headings), *map(line, rows)])


def number(value: float) -> str:
    """Three digits, and no exponent for a large number."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def time_cell(measurement: Measurement | None, clock: str = "seconds") -> str:
    """`clock` names the measurement's property to show."""
    if measurement is None:
        return NOT_RUN
    outcome = measurement.outcome
    if outcome.status is Status.TIME_OUT:
        return f"time-out ({outcome.process_seconds:.1f})"
    if not measurement.ok:
        return outcome.status
    fewer = len(measurement.samples) < measurement.runs_wanted
    return number(getattr(measurement, clock)) + _FEWER_RUNS * fewer


def solved_cell(measurement: Measurement | None) -> str:
    """The time, if the answer is final."""
    if measurement and measurement.ok and not measurement.solved:
        return f"unfinished ({measurement.seconds:.1f})"
    return time_cell(measurement)


def memory_cell(measurement: Measurement | None) -> str:
    return f"{measurement.megabytes:,.0f}" if measurement and measurement.ok else NOT_RUN


def size_cell(measurement: Measurement | None) -> str:
    if measurement is None or measurement.outcome.size is None:
        return NOT_RUN
    return f"{measurement.outcome.size:,} {measurement.outcome.size_unit}"


def field_cell(name: str, *measurements: Measurement | None) -> str:
    """A JSON field, from the first measurement that has it."""
    for measurement in measurements:
        if measurement and name in measurement.answer:
            value = measurement.answer[name]
            return format(value, {float: ".6g", int: ","}.get(type(value), ""))
    return NOT_RUN
