"""What the marks on a map mean. It lists only those that the map has."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .canvas import Canvas
from .rendering import percent, percent_at_most


class LegendEntry(NamedTuple):
    kind: str  # names a symbol of `templates/marks.svg`
    meaning: str
    grade: int = 0  # of a risk


def legend(canvas: Canvas, links: dict[str, str], *, someone_waits: bool) -> list[LegendEntry]:
    """`links` is what `link_paths` gives."""
    spots = canvas.spots
    roles = {role for spot in spots for role in spot.tasks}
    entries = [
        ("visit" in roles, "visit", "task"),
        ("pick_up" in roles, "pick_up", "pick-up"),
        ("drop_off" in roles, "drop_off", "drop-off"),
        (any(spot.finish for spot in spots), "finish", "finish"),
        (any(spot.hazard for spot in spots), "hazard", "hazard"),
        (any(spot.restricted for spot in spots), "restricted", "hazard at times"),
        (links["one_way"], "one_way", "one way"),
        (links["reserved"], "reserved", "for some robots only"),
        (links["between_floors"], "between_floors", "to another floor"),
        (someone_waits, "waiting", "waits to learn what the robots before it leave undone"),
    ]
    present = [LegendEntry(kind, meaning) for shown, kind, meaning in entries if shown]
    return [*present, *_risks(canvas)]


def _risks(canvas: Canvas) -> Iterator[LegendEntry]:
    unmarked = []
    for kind, verb, risks in [
        ("failure_point", "enter", [spot.risk for spot in canvas.spots if spot.risk]),
        ("risky_link", "pass", list(canvas.risky_links.values())),
    ]:
        by_grade = defaultdict(list)
        for risk in sorted(risks):
            by_grade[canvas.risk_scale.grade(risk)].append(risk)
        for grade, alike in by_grade.items():
            if grade is None:
                unmarked += alike
            else:
                span = " to ".join(dict.fromkeys([percent(alike[0], 2), percent(alike[-1], 2)]))
                yield LegendEntry(kind, f"{span} risk to {verb}", grade)
    if unmarked:
        yield LegendEntry("place", f"up to {percent_at_most(max(unmarked), 2)} risk elsewhere")
