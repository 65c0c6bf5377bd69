"""The `[map]` table of a spec: a map file, and the edges, actions and risks put on top of it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..model.robot import MOST_COST, SUM_TOLERANCE, Action, Position
from .documents.fields import Field
from .maps.map_files import read_map
from .maps.place_graph import PlaceGraph
from .site_map import Offer, SiteMap
from .spec_robots import SpecRobots
from .text import file_beside, some

_KEYS = ("file", "places", "edges", "actions", "defaults", "success", "cost", "labels", "positions")


class _SpecEdge(NamedTuple):
    """What the spec says of one move. None leaves it to the defaults or the map file."""

    cost: float | None = None
    success: float | None = None
    robots: frozenset[str] | None = None


@dataclass
class _Draft:
    """The map so far: the file's graph, and what the spec says of each move."""

    graph: PlaceGraph
    edges: dict[tuple[str, str], list[_SpecEdge]] = field(default_factory=dict)

    def place(self, name: Field) -> str:
        """The place of this name, which is made if it is new."""
        place = name.name()
        if place not in self.graph.places:
            with name.blamed():
                self.graph.add_place(place)
        return place


def read_spec_map(table: Field, folder: Path, team: SpecRobots) -> SiteMap:
    """`folder` is where a relative `file` is looked for. Raises InputError or LimitError."""
    table.table(*_KEYS)
    draft = _Draft(_read_file(table.key("file"), folder))
    file_places, file_moves = set(draft.graph.places), set(draft.graph.moves)
    for name in table.key("places").entries():
        draft.place(name)
    for edge in table.key("edges").entries():
        _add_edge(draft, edge, team)
    for action in table.key("actions").entries():
        draft.place(action.table("at", "name", "cost", "to", "fail", "robots").key("at"))
        for target, chance in _outcomes(action):
            draft.place(chance._replace(value=target))
    places = draft.graph.places
    if not places:
        raise table.error("the map has no places. Give it a `file`, `edges` or `actions`.")

    index = {place: number for number, place in enumerate(places)}
    offers = _moves(draft, table, index)
    for action in table.key("actions").entries():
        _add_action(offers, action, index, team)
    labels = {
        label: [member.one_of(places, "place") for member in members.entries()]
        for label, members in table.key("labels").items()
    }
    for place, point in _by_place(table.key("positions"), index).items():
        places[place] = _position(point)
    file = table.key("file").file_name() if file_places else ""
    notes = draft.graph.notes + _additions(draft, file_places, file_moves) if file else []
    return SiteMap(draft.graph, offers, labels, file, [f"{file}: {note}" for note in notes])


def _read_file(file: Field, folder: Path) -> PlaceGraph:
    if not file.given:
        return PlaceGraph()
    name = file.file_name()
    with file.blamed():
        return read_map(file_beside(folder, name))


def _add_edge(draft: _Draft, entry: Field, team: SpecRobots) -> None:
    if isinstance(entry.value, list | tuple) and len(entry.value) == 2:
        ends, edge, one_way = entry.entries(), _SpecEdge(), False
    elif entry.is_table:
        entry.table("from", "to", "cost", "success", "one_way", "robots")
        ends, edge = [entry.key("from"), entry.key("to")], _edge(entry)
        edge = edge._replace(robots=team.chosen(entry.key("robots"), "use this edge"))
        one_way = entry.key("one_way").flag()
    else:
        raise entry.expected('an edge such as ["a", "b"] or { from = "a", to = "b", cost = 2 }')
    source, target = map(draft.place, ends)
    for move in [(source, target)] if one_way else [(source, target), (target, source)]:
        for earlier in draft.edges.setdefault(move, []):
            if clash := _clash(earlier, edge):
                raise entry.error(clash.format(f"the move from {move[0]!r} to {move[1]!r}"))
        draft.edges[move].append(edge)
        draft.graph.moves.setdefault(move, 1.0)


def _clash(earlier: _SpecEdge, later: _SpecEdge) -> str | None:
    """Why one move cannot have both, with a gap for its name."""
    if (earlier.robots is None) != (later.robots is None):
        return (
            "this edge and an earlier one both give {}, and only one of them has `robots`. Remove "
            "one of them, or give both their `robots`."
        )
    differ = (earlier.cost, earlier.success) != (later.cost, later.success)
    if differ and _overlap(earlier.robots, later.robots):
        return (
            "an earlier edge gives {} another cost or success. Remove one of them, or set "
            "`one_way = true` on both."
        )
    return None


def _overlap(first: frozenset[str] | None, second: frozenset[str] | None) -> bool:
    return first is None or second is None or not first.isdisjoint(second)


def _edge(table: Field) -> _SpecEdge:
    cost, success = table.key("cost"), table.key("success")
    return _SpecEdge(
        cost.cost() if cost.given else None, success.probability() if success.given else None
    )


def _moves(draft: _Draft, table: Field, index: dict[str, int]) -> dict[str, list[Offer]]:
    default = _edge(table.key("defaults").table("cost", "success"))
    chances, tolls = _by_place(table.key("success"), index), _by_place(table.key("cost"), index)
    survival = {place: chance.probability() for place, chance in chances.items()}
    toll = {place: cost.cost() for place, cost in tolls.items()}
    offers: dict[str, list[Offer]] = {place: [] for place in index}
    for (source, target), length in draft.graph.moves.items():
        for edge in draft.edges.get((source, target), [default]):
            cost = _first(edge.cost, default.cost, length) + toll.get(target, 0.0)
            if cost > MOST_COST:
                raise tolls.get(target, table.key("file")).error(
                    f"the move from {source!r} to {target!r} costs {cost:g}, and the limit is "
                    f"{MOST_COST:g}. Use a larger unit."
                )
            success = _first(edge.success, default.success, 1.0) * survival.get(target, 1.0)
            outcomes = ((index[target], success),) if success else ()
            offers[source].append(Offer(Action(target, cost, outcomes, 1 - success), edge.robots))
    return offers


def _first(stated: float | None, default: float | None, otherwise: float) -> float:
    return stated if stated is not None else default if default is not None else otherwise


def _outcomes(action: Field) -> list[tuple[str, Field]]:
    to = action.key("to")
    if to.given and not to.is_table:
        raise to.expected("places with their probabilities, such as { hall = 0.9 }")
    return list(to.items())


def _add_action(
    offers: dict[str, list[Offer]], entry: Field, index: dict[str, int], team: SpecRobots
) -> None:
    place, name = entry.key("at").name(), entry.key("name").name()
    chances = [(index[target], chance.probability()) for target, chance in _outcomes(entry)]
    fail = entry.key("fail").probability() if entry.key("fail").given else 0.0
    cost = entry.key("cost").cost() if entry.key("cost").given else 1.0
    total = fail + sum(chance for _, chance in chances)
    if abs(total - 1) > SUM_TOLERANCE:
        raise entry.error(
            f"the probabilities of action {name!r} at {place!r} add up to {total:.12g}. "
            "Make `to` and `fail` add up to 1."
        )
    robots = team.chosen(entry.key("robots"), "take this action")
    if any(other.action.name == name and _overlap(other.robots, robots) for other in offers[place]):
        raise entry.error(
            f"{place!r} already has an action named {name!r} (an edge is named after the place "
            "that it leads to). Rename this one."
        )
    action = Action(name, cost, tuple(pair for pair in chances if pair[1]), fail)
    offers[place].append(Offer(action, robots, is_move=False))


def _by_place(table: Field, index: dict[str, int]) -> dict[str, Field]:
    entries = dict(table.items())
    for place, entry in entries.items():
        if entry.is_table:  # TOML takes `r5.3 = 0.9` for a table named r5
            raise entry.error(
                "this is read as a table. Put a place's name in quotes if it has a dot."
            )
        entry._replace(value=place).one_of(index, "place")
    return entries


def _position(point: Field) -> Position:
    parts = point.entries() if isinstance(point.value, list | tuple) else []
    if len(parts) not in (2, 3):
        raise point.expected('[x, y] or [x, y, "floor"]')
    return Position(parts[0].number(), parts[1].number(), *(floor.name() for floor in parts[2:]))


def _additions(draft: _Draft, places: set[str], moves: set[tuple[str, str]]) -> list[str]:
    """Remarks on entries that may have been meant to change a map file, yet add to it."""
    notes = []
    if added := [place for place in draft.graph.places if place not in places]:
        notes.append(f"the spec adds the places {some(added)}.")
    opened = [move for move in draft.edges if move not in moves and move[::-1] in moves]
    if opened:
        ways = [f"{source!r} to {target!r}" for source, target in opened]
        notes.append(f"the spec opens one-way edges in the other direction too: {some(ways, str)}.")
    return notes
