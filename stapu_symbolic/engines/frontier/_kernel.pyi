from collections.abc import Callable, Sequence

MOST_PLACES: int  # on a frontier, with the place that is being eliminated
MOST_ROBOTS: int

class Round:
    """What one search found. It ignores the plans that are riskier than the poll allows."""

    flow: list[int] | None  # how often the plan takes each arc
    is_exact: bool  # the plan is best, or there is none
    is_narrowed: bool  # a layer did not fit, so a greater width may do better
    least_risk: float  # proven
    nodes: int  # in all layers
    layers: list[int]  # by place, as far as it got: the nodes that are left after it
    dominated: int  # nodes dropped, at no loss, for a lighter one
    too_risky: int  # nodes dropped for the poll's risk

class OrderedNetwork:
    """A map whose places are numbered in the order of elimination. It never changes."""

    def __init__(
        self, arcs: Sequence[tuple[int, int, float, float]], rests: Sequence[bool]
    ) -> None:
        """An arc is (tail, head, risk, cost). Raises ValueError if the order is too wide."""

    def search(
        self,
        starts: Sequence[int],
        tasks: Sequence[int],
        width: int,
        poll: Callable[[int], float],
        use_dominance: bool = True,
    ) -> Round:
        """Routes from the starts through all tasks to rest: least risk first, then least cost.

        Layers are narrowed to `width` nodes. It runs without the interpreter's lock, and calls
        `poll` at first, then every 50 ms and before it takes much memory, with the bytes wanted.
        That returns the greatest risk of interest, or raises.
        """
