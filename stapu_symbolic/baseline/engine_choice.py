"""Which engine solves a model."""

from typing import Any

from ..errors import LimitError
from ..team import walks
from ..team.order import narrowest_walk
from .model import JointModel
from .sizes import TooLarge, amount
from .solver import JointSolver

ENGINES = ("auto", "symbolic", "explicit")


def choose_engine(model: JointModel, name: str) -> JointSolver[Any]:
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
    if model.bits.size - model.start.done.bit_count() <= model.tuning.joint_few_bits:
        return False
    graphs = {reduced.region_graph for reduced in model.robots}
    widest = max(max(walks.widths(graph.neighbours, narrowest_walk(graph))) for graph in graphs)
    return widest <= model.tuning.joint_narrow_width


def _engine_class(name: str) -> type[JointSolver[Any]]:
    """Only the explicit engine needs SciPy, and only the symbolic one the kernel."""
    if name == "explicit":
        from .explicit.engine import ArraySolver

        return ArraySolver
    from .symbolic.engine import DiagramSolver

    return DiagramSolver
