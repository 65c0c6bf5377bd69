"""Which engine solves a model."""

from ..errors import LimitError
from ..team import walks
from ..team.order import narrowest_walk
from .engine import Engine
from .model import JointModel
from .sizes import TooLarge, amount

ENGINES = ("auto", "symbolic", "explicit")
_FEW_BITS = 12  # of progress; up to here arrays beat diagrams on any map
_NARROW = 3  # the width of a map on which diagrams stay small


def choose_engine(model: JointModel, name: str) -> Engine:
    """`auto` takes the other engine if the likelier one refuses. Raises LimitError if all do."""
    names = [name]
    if name == "auto":
        names = ["symbolic", "explicit"] if _suits_diagrams(model) else ["explicit", "symbolic"]
    refusals = []
    for candidate in names:
        try:
            return _engine_class(candidate)(model)
        except TooLarge as error:
            refusals.append(f"The {candidate} engine needs {error}.")
    raise LimitError(
        f"the multi-agent MDP is too large: {amount(model.rules.mission.joint_states)} states "
        f"before reduction. {' '.join(refusals)} Use fewer robots or tasks, "
        f"{'' if name == 'auto' else 'try another --engine, '}or raise --memory-limit."
    )


def _suits_diagrams(model: JointModel) -> bool:
    if model.bits.size - model.start.done.bit_count() <= _FEW_BITS:
        return False
    maps = {sites.regions for sites in model.maps}
    return all(max(walks.widths(own.neighbours, narrowest_walk(own))) <= _NARROW for own in maps)


def _engine_class(name: str) -> type[Engine]:
    """Only the explicit engine needs SciPy, and only the symbolic one the kernel."""
    if name == "explicit":
        from .explicit.engine import ExplicitEngine

        return ExplicitEngine
    from .symbolic.engine import SymbolicEngine

    return SymbolicEngine
