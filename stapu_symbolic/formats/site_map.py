"""A map that several robots share, and the model that each of them has of it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..model.robot import Action, RobotModel
from .maps.place_graph import PlaceGraph
from .text import some


class Offer(NamedTuple):
    """An action, and who may take it."""

    action: Action
    robots: frozenset[str] | None = None  # None: all
    is_move: bool = True  # it stands for an edge, and is named after the place that it leads to


@dataclass
class SiteMap:
    """A spec's map, before it is known which robots use it."""

    graph: PlaceGraph
    offers: dict[str, list[Offer]]  # by place
    labels: dict[str, list[str]]  # by label, its places; there may be none
    file: str  # empty if there is no map file
    notes: list[str]

    @property
    def atoms(self) -> set[str]:
        return self.graph.places.keys() | self.labels.keys()

    def adopt_file_labels(self, taken: Collection[str]) -> None:
        """Adds the map file's labels, but for the names to which the spec gives a meaning."""
        for label, places in self.graph.labels.items():
            if label not in taken:
                self.labels[label] = places
            elif set(places) != set(self.labels.get(label, [label])):
                self._note(f"{label!r} means what the spec says, not the places marked so here.")

    def models(
        self, starts: Mapping[str, str], traits: Mapping[str, frozenset[str]]
    ) -> dict[str, RobotModel]:
        """By robot. All have every place, and those with the same actions are one object."""
        offers = (offer for at_place in self.offers.values() for offer in at_place)
        groups = list({offer.robots for offer in offers if offer.robots})
        restricted = bool(self.graph.restrictions)
        by_rights: dict[object, RobotModel] = {}
        distinct: dict[RobotModel, RobotModel] = {}
        models = {}
        for robot in starts:
            held = traits.get(robot) if restricted else None
            rights = held, tuple(robot in group for group in groups)
            if rights not in by_rights:
                model = self._model(robot, held)
                by_rights[rights] = distinct.setdefault(model, model)
            models[robot] = by_rights[rights]
        if restricted:
            self._note_restrictions(starts, traits)
        return models

    def _model(self, robot: str, traits: frozenset[str] | None) -> RobotModel:
        places = self.graph.places
        names = tuple(places)
        closed_places, closed_moves = (
            ((), ()) if traits is None else self.graph.restrictions.barred(traits)
        )

        def is_open(place: str, offer: Offer) -> bool:
            if offer.robots is not None and robot not in offer.robots:
                return False
            if offer.is_move:
                target = offer.action.name
                return target not in closed_places and (place, target) not in closed_moves
            return not any(names[target] in closed_places for target, _ in offer.action.outcomes)

        labels = {place: {place} for place in places}
        for label, members in self.labels.items():
            for place in members:
                labels[place].add(label)
        return RobotModel(
            names,
            tuple(map(frozenset, labels.values())),
            tuple(
                tuple(dict.fromkeys(offer.action for offer in offers if is_open(place, offer)))
                for place, offers in self.offers.items()
            ),
            tuple(places.values()) if any(places.values()) else (),
        )

    def _note_restrictions(
        self, starts: Mapping[str, str], traits: Mapping[str, frozenset[str]]
    ) -> None:
        restrictions = self.graph.restrictions
        if free := [robot for robot in starts if robot not in traits]:
            self._note(
                f"its restrictions are ignored for {some(free)}. Give a robot `traits` to keep it "
                "to them."
            )
        bound = [robot for robot in starts if robot in traits]
        for robot in bound:
            held = {trait.lower() for trait in traits[robot]}
            if restrictions.traits and restrictions.traits.isdisjoint(held):
                self._note(
                    f"robot {robot!r} has none of the traits that the restrictions name "
                    f"({some(sorted(restrictions.traits))})."
                )
            if starts[robot] in restrictions.barred(held)[0]:
                self._note(f"robot {robot!r} starts at {starts[robot]!r}, which it may not enter.")
        if bound and restrictions.circumstances:
            self._note(
                f"the run-time restrictions on {some(sorted(restrictions.circumstances))} are "
                "taken never to block the way."
            )

    def _note(self, remark: str) -> None:
        self.notes.append(f"{self.file}: {remark}")
