"""What became of one engine's run."""

from dataclasses import dataclass
from enum import StrEnum

from ..engines.registry import ENGINES

OWN_ENGINES = tuple(name for name in ENGINES if name != "auto")
STORM_ENGINES = ("storm-sparse", "storm-dd", "storm-hybrid")


class Status(StrEnum):
    OK = "ok"
    TIME_OUT = "time-out"
    MEMORY_OUT = "memory-out"
    REFUSED = "refused"  # the engine cannot take this mission
    MISSING = "missing"  # the engine is not installed
    CRASHED = "crashed"


@dataclass(frozen=True)
class Outcome:
    """The value, the solving time and the size are there only if the status is OK."""

    engine: str
    status: Status
    value: float | None = None
    seconds: float | None = None  # from the loaded mission to the value
    process_seconds: float | None = None
    peak_megabytes: float | None = None
    size: int | None = None
    size_unit: str | None = None  # "nodes" or "states"
    detail: str = ""  # why there is no value
