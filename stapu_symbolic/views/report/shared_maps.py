"""The maps to draw. Robots with the same places, and mostly the same links, share one."""

import re
from dataclasses import dataclass, field

from ...model.mission import Mission
from ...model.robot import Position, RobotModel

_LIKENESS = 0.6  # the share of their links that two maps must have in common
_FLAG_VALUES = 3  # a PRISM variable with no more values is a door or a flag, not a location
_VALUATION = re.compile(r"\w+=[-\w]+(,\w+=[-\w]+)+")

Link = tuple[str, str]


@dataclass
class SharedMap:
    positions: dict[str, Position | None]  # by place
    links: frozenset[Link]  # directed; of any of its robots
    common_links: frozenset[Link]  # of all of them
    places: dict[RobotModel, tuple[str, ...]]  # for each model, the place of each of its states
    robots: list[int] = field(default_factory=list)

    def resembles(self, other: "SharedMap") -> bool:
        common, either = self.links & other.links, self.links | other.links
        return self.positions == other.positions and len(common) >= _LIKENESS * len(either)


def find_maps(mission: Mission) -> list[SharedMap]:
    maps: list[SharedMap] = []
    for number, robot in enumerate(mission.robots):
        home = next((shared for shared in maps if robot.model in shared.places), None)
        if home is None:
            new = _map_of(robot.model)
            home = next((shared for shared in maps if shared.resembles(new)), new)
            if home is new:
                maps.append(new)
            home.links |= new.links
            home.common_links &= new.links
            home.places.update(new.places)
        home.robots.append(number)
    _lend_positions(maps)
    return maps


def _map_of(model: RobotModel) -> SharedMap:
    places = _places(model)
    links = frozenset(
        (place, places[target])
        for place, actions in zip(places, model.actions, strict=True)
        for action in actions
        for target, _ in action.outcomes
        if places[target] != place
    )
    positions = dict(zip(places, model.positions or [None] * len(places), strict=True))
    return SharedMap(positions, links, links, {model: places})


def _places(model: RobotModel) -> tuple[str, ...]:
    """Each state is a place, but for PRISM models: a copy of the map for each door is a tangle."""
    if model.positions or not all(map(_VALUATION.fullmatch, model.states)):
        return model.states
    rows = [state.split(",") for state in model.states]
    if len(set(map(len, rows))) > 1:
        return model.states
    columns = [column for column in zip(*rows, strict=True) if len(set(column)) > _FLAG_VALUES]
    return tuple(map(",".join, zip(*columns, strict=True))) or model.states


def _lend_positions(maps: list[SharedMap]) -> None:
    """A drone's map with no coordinates takes those of the ground map, if it has its places."""
    for bare in maps:
        for other in maps:
            if not any(bare.positions.values()) and bare.positions.keys() <= other.positions.keys():
                bare.positions = {place: other.positions[place] for place in bare.positions}
