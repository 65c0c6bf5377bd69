"""Multi-terminal diagrams with weights on the edges, and their conversion from and to BDDs."""

from collections.abc import Mapping, Sequence

from ..budget import Budget
from ..errors import LimitError, StapuError
from .bdd import Bdd, BddManager, cofactors

try:
    from ._kernel import MAX_VARIABLES, Diagram, Manager, Substitution
except ImportError as error:
    raise StapuError(
        f"the native kernel is not built ({error}). Install the package with pip to compile it."
    ) from None

__all__ = [
    "MAX_VARIABLES",
    "Diagram",
    "Manager",
    "Substitution",
    "from_bdd",
    "keep_within",
    "new_manager",
    "substitution_from_bdds",
    "to_bdd",
]


def new_manager(order: Sequence[int]) -> Manager:
    """Raises LimitError if there are too many variables."""
    if len(order) > MAX_VARIABLES:
        raise LimitError(
            f"the diagrams need {len(order)} variables, and the limit is {MAX_VARIABLES}. "
            "Plan fewer tasks at a time."
        )
    return Manager(order)


def keep_within(manager: Manager, budget: Budget) -> None:
    """Checks the budget, and lets the manager grow only by what is to spare."""
    manager.limit_memory(manager.bytes + budget.check())
    manager.check_with(budget.check)


def from_bdd(manager: Manager, function: Bdd, order: Sequence[int]) -> Diagram:
    """The indicator of a BDD. `order` gives the kernel's variable for each level of the BDD."""
    return _from_bdd(manager, function, order, {})


def substitution_from_bdds(
    manager: Manager,
    constants: Mapping[str, bool],
    functions: Mapping[str, Bdd],
    variables: Mapping[str, int],
) -> Substitution:
    """`variables` gives the kernel's variable for each BDD variable, from the root down."""
    order = list(variables.values())
    after = {name: manager.constant(bit) for name, bit in constants.items()}
    after |= {name: from_bdd(manager, function, order) for name, function in functions.items()}
    return manager.substitution({variables[name]: function for name, function in after.items()})


def to_bdd(manager: BddManager, function: Diagram, names: Sequence[str]) -> Bdd:
    """Where a diagram is above 0. `names` gives the BDD variable for each of the kernel's."""
    return _to_bdd(manager, function, names, {0: manager.false, 1: manager.true})


def _from_bdd(
    manager: Manager, function: Bdd, order: Sequence[int], known: dict[Bdd, Diagram]
) -> Diagram:
    if function.var is None:
        return manager.constant(0 if function.negated else 1)
    if function not in known:
        low, high = cofactors(function)
        known[function] = manager.variable(order[function.level]).choose(
            _from_bdd(manager, high, order, known), _from_bdd(manager, low, order, known)
        )
    return known[function]


def _to_bdd(
    manager: BddManager, function: Diagram, names: Sequence[str], known: dict[int, Bdd]
) -> Bdd:
    if function.node not in known:
        variable, low, high = function.branches()
        known[function.node] = manager.ite(
            manager.var(names[variable]),
            _to_bdd(manager, high, names, known),
            _to_bdd(manager, low, names, known),
        )
    return known[function.node]
