"""The verdict on one target, and a page of them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...markdown import number, table, write_page
from ...reference import STORM_RIVALS
from ...session import Session


class Verdict(NamedTuple):
    work: str
    target: str
    measured: str
    held: bool | None  # None where there is nothing to judge by

    @property
    def cells(self) -> list[str]:
        word = {True: "held", False: "**missed**", None: "not judged"}[self.held]
        return [self.work, self.target, self.measured, word]


def under(session: Session, seconds: float, times_unit: float) -> bool | None:
    """Whether `seconds` is less than that many times T."""
    return seconds < times_unit * session.unit if session.unit else None


def unit_text(session: Session) -> str:
    return (
        "T is the time of Storm's fastest engine at its default setting on the team MDP of "
        f"`{STORM_RIVALS[0]}`, build included: "
        + (f"{number(session.unit)} s." if session.unit else "unknown, as Storm gave no value.")
    )


def write_verdicts(
    session: Session,
    name: str,
    title: str,
    method: str,
    sections: Mapping[str, Iterable[Verdict]],
    details: Iterable[str] = (),
) -> None:
    """`sections` has the verdicts by their heading, which may go on with a paragraph."""
    blocks, judged = [], []
    for heading, verdicts in sections.items():
        if found := list(verdicts):
            judged += [verdict.held for verdict in found if verdict.held is not None]
            rows = [verdict.cells for verdict in found]
            blocks += [f"## {heading}", table(["Work", "Target", "Measured", "Verdict"], rows)]
    count = f"{sum(judged)} of {len(judged)} targets held."
    write_page(session, name, title, [method, count, *blocks, *details])
