"""Which names and figures the map shows. Those with no room by their place are left out."""

from ...model.mission import Mission
from .canvas import Canvas, PlaceMark
from .rendering import percent, readable, shortened
from .sheet import Caption, Sheet
from .tags import MOST_TAGS, tag_text
from .work import TaskMark

_NAMED_PLACES, _NAMED_TASK_PLACES = 80, 20  # with more, their names would bury the routes
_ROOM_FOR_NAMES = 44  # the spacing from which ordinary places are named


def place_labels(
    mission: Mission,
    canvas: Canvas,
    routes: list[list[int]],
    tokens: list[complex | None],
    marks: list[TaskMark],
) -> list[Caption]:
    """In order of importance: tags, risks that stand out, and names of places."""
    sheet, spots, sizes = Sheet(canvas, routes, tokens, marks), canvas.spots, canvas.sizes
    starts = {route[0] for route in routes if route}
    reach = [_reach(canvas, spot, is_start=n in starts) for n, spot in enumerate(spots)]
    named = [mark for mark in marks if mark.named]
    said = set()
    for mark in named if len(named) <= MOST_TAGS else []:
        text = tag_text(mission, mark.role, mark.tasks)
        if sheet.add(text, mark.at, reach[mark.spot], mark):
            said.add((mark.spot, text))

    for spot, clear in zip(spots, reach, strict=True):
        if canvas.risk_scale.stands_out(spot.risk):
            sheet.add(percent(spot.risk, 2), spot.at, clear, is_risk=True)
    for (source, target), risk in canvas.risky_links.items():
        if canvas.risk_scale.stands_out(risk):
            middle = (spots[source].at + spots[target].at) / 2
            clear = canvas.risk_scale.halo_size(risk) * sizes.mark
            sheet.add(percent(risk, 2), middle, clear, is_risk=True)

    for number in _places_to_name(canvas, starts):
        text = shortened(readable(spots[number].name))
        if (number, text) not in said:
            sheet.add(text, spots[number].at, reach[number])
    return sheet.captions


def _reach(canvas: Canvas, spot: PlaceMark, *, is_start: bool) -> float:
    """The radius of all that is drawn at the spot."""
    halo = max(canvas.risk_scale.halo_size(spot.risk), 1) * canvas.sizes.mark
    return max(halo, canvas.sizes.token * (1.4 if spot.finish else is_start)) + 1


def _places_to_name(canvas: Canvas, starts: set[int]) -> list[int]:
    spots = list(enumerate(canvas.spots))
    special = [n for n, spot in spots if n in starts or spot.finish or spot.hazard]
    with_tasks = [n for n, spot in spots if spot.tasks]
    # Among many places of tasks, one that several share is a packing station or the like.
    shared = [n for n, spot in spots if sum(map(len, spot.tasks.values())) > 3]
    few_tasks = len(with_tasks) <= _NAMED_TASK_PLACES
    groups = [
        special if len(special) <= _NAMED_TASK_PLACES and len(starts) <= 8 else [],
        with_tasks if few_tasks else shared,
    ]
    if few_tasks and len(spots) <= _NAMED_PLACES and canvas.sizes.spacing >= _ROOM_FOR_NAMES:
        groups.append([n for n, _ in spots])
    return list(dict.fromkeys(number for group in groups for number in group))
