"""The placements that the robots can reach, and the choices that lead from one to another."""

from collections.abc import Sequence
from typing import NamedTuple

from ...budget import MEGABYTE
from ...diagrams.weighted import Substitution
from ...team import walks
from ..model import JointAction, JointModel, outcomes
from ..sizes import RobotGroup, TooLarge, amount, count_placements, count_transitions
from .variables import JointVariables

MOST_TRANSITIONS = 10_000_000  # each one costs an operation on diagrams in every sweep
_BYTES_FOR_A_TRANSITION = 200

Placement = tuple[int, ...]  # by robot; in a placement they are sorted within each group


class PlacementTransition(NamedTuple):
    target: int
    chance: float
    renaming: Substitution | None  # sorting the robots takes their codes along


class PlacementChoice(NamedTuple):
    """A choice in one placement."""

    transitions: tuple[PlacementTransition, ...]
    reading: Substitution | None  # if one robot moves alone: the effect of the region it leaves


def check_size(model: JointModel) -> None:
    """Raises TooLarge."""
    groups = []
    for robots in model.groups:
        by_region = model.robots[robots[0]].moves
        counts = [sum(len(move.outcomes) for move in moves) for moves in by_region]
        groups.append(RobotGroup(len(robots), counts))
    transitions = count_transitions(groups, model.interleaved)
    size = f"{amount(count_placements(groups))} diagrams with {amount(transitions)} transitions"
    if transitions > MOST_TRANSITIONS:
        raise TooLarge(f"{size}, past its limit of {amount(MOST_TRANSITIONS)} transitions")
    if (needed := transitions * _BYTES_FOR_A_TRANSITION) > model.budget.check():
        raise TooLarge(
            f"{size} in over {amount(needed // MEGABYTE)} MB, with "
            f"{amount(model.budget.check() // MEGABYTE)} MB to spare"
        )


def sorting(model: JointModel, regions: Sequence[int]) -> tuple[int, ...]:
    """For each robot of the placement, which of the given robots it stands for."""
    if len(model.groups) == 1:
        return tuple(sorted(model.groups[0], key=regions.__getitem__))
    sources = [0] * len(regions)
    for group in model.groups:
        for robot, source in zip(group, sorted(group, key=regions.__getitem__), strict=True):
            sources[robot] = source
    return tuple(sources)


class PlacementGraph:
    """Lists the placements from the start on, breadth first. Tasks play no part in it."""

    def __init__(self, model: JointModel, variables: JointVariables) -> None:
        self._model, self._variables = model, variables
        self.placements: list[Placement] = []
        self.numbers: dict[Placement, int] = {}
        self.options: list[list[PlacementChoice]] = []
        self.sources: list[list[tuple[int, int]]] = []  # by target: (placement, option)
        self._transition(model.start.regions, 1.0)
        for number, regions in enumerate(self.placements):  # grows as choices find new placements
            model.budget.check()
            options = dict.fromkeys(
                self._option(regions, choice) for choice in model.choices(regions)
            )
            self.options.append(list(options))
            for index, option in enumerate(options):
                source = number, index
                for transition in option.transitions:
                    self.sources[transition.target].append(source)

    def layers(self) -> list[list[int]]:
        """By the number of failures, the most first. Each is in the order of a walk of the maps."""
        model = self._model
        walked = {
            reduced: {
                region: k
                for k, region in enumerate(walks.depth_first(reduced.region_graph.neighbours))
            }
            for reduced in set(model.robots)
        }

        def position(number: int) -> list[int]:
            robots = zip(model.robots, self.placements[number], strict=True)
            return sorted(walked[reduced].get(region, -1) for reduced, region in robots)

        layers: list[list[int]] = [[] for _ in range(len(model.robots) + 1)]
        for number in sorted(range(len(self.placements)), key=position):
            layers[model.failures(self.placements[number])].append(number)
        return layers[::-1]

    def _option(self, regions: Placement, choice: JointAction) -> PlacementChoice:
        transitions = []
        for arrivals, chance in outcomes(choice):
            after = list(regions)
            for robot, region in arrivals:
                after[robot] = region
            transitions.append(self._transition(after, chance))
        mover = choice[0][0]
        reading = self._variables.step(mover, regions[mover]) if self._model.interleaved else None
        return PlacementChoice(tuple(transitions), reading)

    def _transition(self, regions: Sequence[int], chance: float) -> PlacementTransition:
        sources = sorting(self._model, regions)
        placement = tuple([regions[source] for source in sources])
        if placement not in self.numbers:
            self.numbers[placement] = len(self.placements)
            self.placements.append(placement)
            self.sources.append([])
        return PlacementTransition(
            self.numbers[placement], chance, self._variables.renaming(sources)
        )
