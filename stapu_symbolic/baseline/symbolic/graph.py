"""The placements that the robots can reach, and the choices that lead from one to another."""

from collections.abc import Sequence
from typing import NamedTuple

from ...budget import MEGABYTE
from ...diagrams.weighted import Substitution
from ...team import walks
from ..model import Choice, JointModel, outcomes
from ..sizes import Group, TooLarge, amount, count_placements, count_transitions
from .variables import Variables

MOST_TRANSITIONS = 10_000_000  # each one costs an operation on diagrams in every sweep
_BYTES_FOR_A_TRANSITION = 200

Sites = tuple[int, ...]  # by robot; in a placement they are sorted within each group


class Transition(NamedTuple):
    target: int
    chance: float
    renaming: Substitution | None  # sorting the robots takes their codes along


class Option(NamedTuple):
    """A choice in one placement."""

    transitions: tuple[Transition, ...]
    reading: Substitution | None  # if one robot moves alone: the effect of the site it leaves


def check_size(model: JointModel) -> None:
    """Raises TooLarge."""
    groups = [
        Group(len(own), [sum(len(m.outcomes) for m in ms) for ms in model.maps[own[0]].moves])
        for own in model.groups
    ]
    transitions = count_transitions(groups, model.interleaved)
    size = f"{amount(count_placements(groups))} diagrams with {amount(transitions)} transitions"
    if transitions > MOST_TRANSITIONS:
        raise TooLarge(f"{size}, past its limit of {amount(MOST_TRANSITIONS)} transitions")
    if (needed := transitions * _BYTES_FOR_A_TRANSITION) > model.budget.check():
        raise TooLarge(
            f"{size} in over {amount(needed // MEGABYTE)} MB, with "
            f"{amount(model.budget.check() // MEGABYTE)} MB to spare"
        )


def sorting(model: JointModel, sites: Sequence[int]) -> tuple[int, ...]:
    """For each robot of the placement, which of the given robots it stands for."""
    if len(model.groups) == 1:
        return tuple(sorted(model.groups[0], key=sites.__getitem__))
    sources = [0] * len(sites)
    for group in model.groups:
        for robot, source in zip(group, sorted(group, key=sites.__getitem__), strict=True):
            sources[robot] = source
    return tuple(sources)


class PlacementGraph:
    def __init__(self, model: JointModel, variables: Variables) -> None:
        self._model, self._variables = model, variables
        self.placements: list[Sites] = []
        self.numbers: dict[Sites, int] = {}
        self.options: list[list[Option]] = []
        self.sources: list[list[tuple[int, int]]] = []  # by target: (placement, option)
        self._transition(model.start.sites, 1.0)
        for number, sites in enumerate(self.placements):  # grows as choices find new placements
            model.budget.check()
            options = dict.fromkeys(self._option(sites, choice) for choice in model.choices(sites))
            self.options.append(list(options))
            for index, option in enumerate(options):
                source = number, index
                for transition in option.transitions:
                    self.sources[transition.target].append(source)

    def layers(self) -> list[list[int]]:
        """By the number of failures, the most first. Each is in the order of a walk of the maps."""
        model = self._model
        walked = {
            own: {site: k for k, site in enumerate(walks.depth_first(own.regions.neighbours))}
            for own in set(model.maps)
        }

        def position(number: int) -> list[int]:
            robots = zip(model.maps, self.placements[number], strict=True)
            return sorted(walked[own].get(site, -1) for own, site in robots)

        layers: list[list[int]] = [[] for _ in range(len(model.maps) + 1)]
        for number in sorted(range(len(self.placements)), key=position):
            layers[model.failures(self.placements[number])].append(number)
        return layers[::-1]

    def _option(self, sites: Sites, choice: Choice) -> Option:
        transitions = []
        for arrivals, chance in outcomes(choice):
            after = list(sites)
            for robot, site in arrivals:
                after[robot] = site
            transitions.append(self._transition(after, chance))
        mover = choice[0][0]
        reading = self._variables.step(mover, sites[mover]) if self._model.interleaved else None
        return Option(tuple(transitions), reading)

    def _transition(self, sites: Sequence[int], chance: float) -> Transition:
        sources = sorting(self._model, sites)
        placement = tuple([sites[source] for source in sources])
        if placement not in self.numbers:
            self.numbers[placement] = len(self.placements)
            self.placements.append(placement)
            self.sources.append([])
        return Transition(self.numbers[placement], chance, self._variables.renaming(sources))
