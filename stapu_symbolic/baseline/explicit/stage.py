"""The states of single robots while a fixed set of the tasks with codes is done: a *stage*.

A robot's codes are part of its state here, so only those that it can really have are listed. Tasks
without codes, such as visits, change no robot's moves, and all their layers share one stage.
"""

from typing import NamedTuple

from ..model import JointModel
from ..reduced_robot import ReducedRobot
from ..sizes import RobotGroup, TooLarge, amount

MOST_SPOTS = 1_000_000  # in all stages together


class RobotSpot(NamedTuple):
    """The state of one robot."""

    group: int
    region: int
    codes: int
    finished: int = 0  # the tasks with codes that it has just completed, which ends the stage


class Stage:
    """The spots of one group have consecutive numbers. Raises TooLarge past `most_spots`."""

    def __init__(self, model: JointModel, done: int, most_spots: int) -> None:
        self.model, self.done = model, done
        self.spots: list[RobotSpot] = []
        self.numbers: dict[RobotSpot, int] = {}
        self.moves: list[list[list[tuple[int, float]]]] = []  # by spot and move: (spot, chance)
        self.groups: list[RobotGroup] = []
        for group, robots in enumerate(model.groups):
            first = len(self.spots)
            self._number(RobotSpot(group, model.robots[robots[0]].failed, 0))
            for robot in robots:
                start = RobotSpot(group, model.start.regions[robot], model.start.codes[robot])
                self._number(self.forget(start))
            while len(self.moves) < len(self.spots):
                model.budget.check()
                if len(self.spots) > most_spots:
                    raise TooLarge(f"over {amount(MOST_SPOTS)} states of single robots")
                self.moves.append(self._moves(self.spots[len(self.moves)]))
            outcomes = [sum(map(len, moves)) for moves in self.moves[first:]]
            self.groups.append(RobotGroup(len(robots), outcomes))

    def robot(self, spot: RobotSpot) -> ReducedRobot:
        return self.model.robots[self.model.groups[spot.group][0]]

    def forget(self, spot: RobotSpot) -> RobotSpot:
        """What a spot of an earlier stage is in this one."""
        codes = self.model.bits.with_done(spot.codes, self.done) ^ self.done
        return RobotSpot(spot.group, spot.region, codes, spot.finished & ~self.done)

    def _moves(self, spot: RobotSpot) -> list[list[tuple[int, float]]]:
        if spot.finished:
            return []
        moves = self.robot(spot).moves[spot.region]
        return [[(self._enter(spot, region), p) for region, p in move.outcomes] for move in moves]

    def _enter(self, spot: RobotSpot, region: int) -> int:
        bits, reduced = self.model.bits, self.robot(spot)
        if region == reduced.failed or not bits.fields:
            return self._number(RobotSpot(spot.group, region, 0))
        progress = bits.apply(reduced.effects[region], spot.codes | self.done)
        finished = progress & self.model.bits.coded & ~self.done
        return self._number(RobotSpot(spot.group, region, progress & ~bits.all_done, finished))

    def _number(self, spot: RobotSpot) -> int:
        if spot not in self.numbers:
            self.numbers[spot] = len(self.spots)
            self.spots.append(spot)
        return self.numbers[spot]
