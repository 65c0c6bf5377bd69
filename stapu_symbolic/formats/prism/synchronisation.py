"""Which commands can be taken in a state, alone or together."""

from collections.abc import Callable, Iterator, Sequence

from .guard_index import GuardIndex, is_indexable
from .program import Command
from .terms import State


class Synchroniser:
    """An action needs one enabled command from every module that names it.

    One module leads each action, and the others are asked only once it is ready. A monitor with a
    `[move] true` for each of thousands of moves then costs nothing in the other states.
    """

    def __init__(self, commands: Sequence[Command]) -> None:
        by_name: dict[str, dict[int, list[Command]]] = {}
        for command in commands:
            by_name.setdefault(command.name, {}).setdefault(command.module, []).append(command)
        leaders: list[Command] = []
        self._followers: dict[str, list[GuardIndex[Command]]] = {}
        for name, modules in by_name.items():
            offers = list(modules.values())
            offers.sort(key=lambda offer: not all(is_indexable(each.guard) for each in offer))
            leaders += offers[0]
            self._followers[name] = [GuardIndex(offer) for offer in offers[1:]]
        self._leaders = GuardIndex(leaders)

    def offers(
        self, state: State, enabled: Callable[[Command, State], bool]
    ) -> Iterator[list[list[Command]]]:
        """For each action that can be taken, the enabled commands of each module in it."""
        ready: dict[str, list[Command]] = {}
        for command in self._leaders.candidates(state):
            if enabled(command, state):
                ready.setdefault(command.name, []).append(command)
        for name, leading in ready.items():
            following = [
                [command for command in index.candidates(state) if enabled(command, state)]
                for index in self._followers[name]
            ]
            if all(following):
                yield [leading, *following]
