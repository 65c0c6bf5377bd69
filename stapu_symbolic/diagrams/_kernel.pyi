"""The native kernel: diagrams of functions from bit vectors to numbers of 0 or more.

An *assignment* is an int whose bit v is the value of variable v. An *indicator* is a diagram whose
values are 0 and 1. Lists of variables must follow the manager's order. Products are exact; sums
and maxima are right to a few parts in 1e15 for each variable.

Whatever builds a diagram raises MemoryError past the memory limit, and KeyboardInterrupt on
Ctrl-C. The manager stays usable after both. Bad arguments raise ValueError or IndexError.
Long operations let go of the interpreter's lock, so a manager belongs to one thread.
"""

from collections.abc import Callable, Sequence

MAX_VARIABLES: int

class Substitution: ...

class Diagram:
    """Immutable and hashable. Equal functions are equal diagrams, and 0 is false."""

    @property
    def top(self) -> float:
        """The greatest value."""

    @property
    def node(self) -> int:
        """The root's number: the same for all multiples of a function, 0 for 0, 1 for constants."""

    def maximum(self, other: Diagram, /) -> Diagram: ...
    def minimum(self, other: Diagram, /) -> Diagram: ...
    def __add__(self, other: Diagram, /) -> Diagram: ...
    def __mul__(self, other: Diagram, /) -> Diagram: ...
    def __bool__(self) -> bool: ...
    def scale(self, factor: float, /) -> Diagram: ...
    def choose(self, then: Diagram, otherwise: Diagram, /) -> Diagram:
        """`then` where this function is above 0, and `otherwise` elsewhere."""

    def compose(self, substitution: Substitution, /) -> Diagram: ...
    def support(self) -> Diagram:
        """The indicator of the assignments where this function is above 0."""

    def sum_out(self, variables: Sequence[int], /) -> Diagram: ...
    def max_out(self, variables: Sequence[int], /) -> Diagram: ...
    def product_sum(self, other: Diagram, variables: Sequence[int], /) -> Diagram:
        """`(self * other).sum_out(variables)`, without building the product."""

    def product_max(self, other: Diagram, variables: Sequence[int], /) -> Diagram:
        """`(self * other).max_out(variables)`, without building the product."""

    def prune(self, risks: Sequence[float], most: float, /) -> Diagram:
        """A diagram, never larger, with some values made 0.

        A value f stays if -ln f, plus the `risks` of its true variables, is at most `most`.
        """

    def exceeds(self, other: Diagram, tolerance: float, /) -> bool:
        """Whether this function is anywhere above `other` times exp(`tolerance`)."""

    def evaluate(self, assignment: int, /) -> float:
        """A value above 0 that is too small for a float comes back as the least normal one."""

    def greatest(self, variables: Sequence[int], count: int, /) -> list[tuple[int, float]]:
        """Up to `count` assignments to `variables` with values above 0, greatest first."""

    def branches(self) -> tuple[int, Diagram, Diagram]:
        """The root's variable and its low and high branch, without the factor `top`."""

class Manager:
    def __init__(self, order: Sequence[int], /) -> None:
        """`order` lists the variables 0 to n - 1 from the root down."""

    @property
    def bytes(self) -> int: ...
    @property
    def nodes(self) -> int:
        """The nodes in use, garbage included."""

    @property
    def work(self) -> int:
        """The steps of all operations so far that were not found in the cache."""

    @property
    def peak_nodes(self) -> int: ...
    def constant(self, value: float, /) -> Diagram: ...
    def variable(self, variable: int, /) -> Diagram: ...
    def table(self, variables: Sequence[int], rows: dict[int, float], /) -> Diagram:
        """Bit k of a row's key is the value of `variables[k]`. Rows not given are 0."""

    def substitution(self, indicators: dict[int, Diagram], /) -> Substitution:
        """For `compose`, which replaces all these variables at once."""

    def count_nodes(self, diagrams: Sequence[Diagram], /) -> int: ...
    def collect(self) -> None:
        """Frees unused nodes now. It also happens by itself."""

    def reserve_cache(self, entries: int, /) -> None:
        """Grows the operation cache, as far as the memory limit allows."""

    def check_with(self, check: Callable[[], object]) -> None:
        """Long operations call it now and then, and pass on what it raises."""
    def limit_memory(self, size: int, /) -> None:
        """The tables will not grow past `size` bytes."""
