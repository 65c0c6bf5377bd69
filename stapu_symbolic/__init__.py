"""Symbolic task allocation and planning for robot teams that can fail.

The names in `__all__` are the public API; see `docs/python.md`. Everything else may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .baseline import joint_optimum
    from .dispatch.dispatcher import Dispatcher
    from .errors import (
        EngineError,
        InputError,
        LimitError,
        MemoryLimitError,
        ObservationError,
        PrecisionError,
        StapuError,
    )
    from .formats.mission_files import load_mission
    from .formats.python_data import mission_from_data, mission_from_graph
    from .model.mission import Mission
    from .planner import plan, replan, resume
    from .policy.files import load_policy
    from .policy.policy import Policy
    from .policy.run import Run
    from .result import Result
    from .simulator import simulate
    from .team.symbolic import SymbolicTeamMdp

__all__ = [
    "Dispatcher",
    "EngineError",
    "InputError",
    "LimitError",
    "MemoryLimitError",
    "Mission",
    "ObservationError",
    "Policy",
    "PrecisionError",
    "Result",
    "Run",
    "StapuError",
    "SymbolicTeamMdp",
    "joint_optimum",
    "load_mission",
    "load_policy",
    "mission_from_data",
    "mission_from_graph",
    "plan",
    "replan",
    "resume",
    "simulate",
]

# Names load on first use, so that `stapu --help` and running a policy import no solver.
_MODULES = {
    "Dispatcher": "dispatch.dispatcher",
    "Mission": "model.mission",
    "Policy": "policy.policy",
    "Result": "result",
    "Run": "policy.run",
    "SymbolicTeamMdp": "team.symbolic",
    "joint_optimum": "baseline",
    "load_mission": "formats.mission_files",
    "load_policy": "policy.files",
    "mission_from_data": "formats.python_data",
    "mission_from_graph": "formats.python_data",
    "plan": "planner",
    "replan": "planner",
    "resume": "planner",
    "simulate": "simulator",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_MODULES.get(name, 'errors')}", __name__), name)


def __dir__() -> list[str]:
    return __all__
