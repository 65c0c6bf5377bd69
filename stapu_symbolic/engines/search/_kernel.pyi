"""The local search. See `kernel/search.hpp`. Bad arguments raise ValueError.

The long calls release the GIL, do about `allowed` units of work, and say whether they are through.
"""

from collections.abc import Sequence

from ...team.graph import Move

_Pairs = Sequence[tuple[int, int]]

class Labelling:
    def __init__(
        self,
        tables: Sequence[Sequence[int]],
        effect_of_node: Sequence[int],
        effects: Sequence[_Pairs],  # a task, and the number of its table
        background: _Pairs,  # the effect of no label
        codes: Sequence[int],  # by task: how many; 0 if it is not open to this kind of robot
        /,
    ) -> None: ...

class Network:
    def __init__(
        self,
        moves: Sequence[Sequence[Move]],  # by node
        places: Sequence[int],  # by node
        rests: Sequence[int],
        labelling: Labelling,
        price: float,  # the risk that one unit of cost is worth
        most_sites: int,  # for one letter of a task
        /,
    ) -> None: ...
    def measure(self, allowed: int, /) -> bool: ...
    @property
    def sites(self) -> int: ...
    @property
    def branches(self) -> bool: ...

class ProductStep:
    @property
    def node(self) -> int: ...
    @property
    def move(self) -> int: ...  # counted through all nodes; negative at an end
    @property
    def successors(self) -> list[int]: ...

class Search:
    def __init__(
        self,
        robots: Sequence[tuple[Network, int, _Pairs]],  # with its node, and tasks with their codes
        open_tasks: Sequence[int],
        haste: float,  # the risk that one unit of the makespan is worth
        seed: int,
        /,
    ) -> None: ...
    def resume(self, robot: int, places: Sequence[int], tasks: Sequence[int], /) -> None: ...
    def construct(self, allowed: int, /) -> bool: ...
    def balance(self, most_risk: float, limit: float, /) -> None: ...
    def begin(self, iterations: int, work: int, heat: float, /) -> None: ...
    def anneal(self, allowed: int, least_progress: float, /) -> bool: ...
    def walk(self, robot: int, /) -> list[int] | None: ...
    def strategy(self, robot: int, /) -> list[ProductStep] | None: ...
    @property
    def has_plan(self) -> bool: ...
    @property
    def improvements(self) -> int: ...
    @property
    def stops(self) -> int: ...
    @property
    def makespan(self) -> float: ...
