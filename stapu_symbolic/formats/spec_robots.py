"""The `[[robots]]` of a spec: who there is, with which traits, and where each must finish."""

from dataclasses import replace

from ..errors import did_you_mean
from ..model.robot import Robot
from .documents.fields import Field

_KEYS = ("name", "start", "finish", "traits", "map", "model", "constants", "reward")


class SpecRobots:
    """The robots' entries and traits, by name and in the spec's order. Raises InputError."""

    def __init__(self, robots: Field) -> None:
        self.entries = _entries(robots)
        self.traits = {  # only of the robots that state some, be it an empty list
            name: frozenset(trait.name() for trait in entry.key("traits").one_or_more())
            for name, entry in self.entries.items()
            if entry.key("traits").given
        }
        self._called = {name: {name} for name in self.entries}
        for name, traits in self.traits.items():
            for trait in traits:
                self._called.setdefault(trait, set()).add(name)

    def chosen(self, choice: Field, purpose: str) -> frozenset[str] | None:
        """The robots that a `robots` key calls by name or by trait. None if there is no key."""
        if not choice.given:
            return None
        words = [word.one_of(self._called, "robot or trait") for word in choice.one_or_more()]
        if not words:
            raise choice.error(
                f"no robot may {purpose}. List robots or traits, or remove `robots` to allow all."
            )
        return frozenset(name for word in words for name in self._called[word])


def _entries(robots: Field) -> dict[str, Field]:
    if robots.is_table:
        raise robots.expected("a list: start each robot with [[robots]], in double brackets")
    entries: dict[str, Field] = {}
    for entry in robots.entries():
        name = entry.table(*_KEYS).key("name").name()
        if entries.setdefault(name, entry) is not entry:
            raise entry.key("name").error(f"two robots are named {name!r}. Rename one.")
        modelled = entry.key("model").given
        for key in ("start", "map") if modelled else ("constants", "reward"):
            if entry.key(key).given:
                kind = "with" if modelled else "without"
                raise entry.key(key).error(f"a robot {kind} a `model` takes no `{key}`. Remove it.")
    if not entries:
        raise robots.error("there are no robots. Add [[robots]] with a `name` and a `start`.")
    return entries


def with_finish(robot: Robot, finish: Field) -> Robot:
    """The robot, bound to end at the places or labels that `finish` names, if it is given."""
    if not finish.given:
        return robot
    model = robot.model
    words = finish.one_or_more()
    if not words:
        raise finish.expected("a place or a label, or a list of some")
    states: set[int] = set()
    for word in words:
        name = word.name()
        named = {state for state, labels in enumerate(model.labels) if name in labels}
        if not named:
            hint = did_you_mean(name, frozenset[str]().union(*model.labels))
            raise word.error(f"robot {robot.name!r} has no place or label {name!r}.{hint}")
        states |= named
    if states.isdisjoint(model.reachable(robot.start)):
        raise finish.error(
            f"robot {robot.name!r} cannot reach its finish: no moves that it may take lead there "
            f"from {model.states[robot.start]!r}. Add an edge, or choose another finish."
        )
    return replace(robot, finish=frozenset(states)) if len(states) < len(model.states) else robot
