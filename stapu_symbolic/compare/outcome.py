"""What became of one engine's run."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ..engines.registry import ENGINES


class Peer(NamedTuple):
    module: str  # in `peers/`
    package: str  # that it needs


OWN_ENGINES = tuple(name for name in ENGINES if name != "auto")
STORM_ENGINES = ("storm-sparse", "storm-dd", "storm-hybrid")
PEERS = {"cp-sat": Peer("cp_sat", "ortools"), "pyvrp": Peer("vrp", "pyvrp")}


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
    detail: str = ""  # why there is no value, or what else there is to know of it
    bound: float | None = None  # proven, on the greatest probability. Storm gives none
    optimal: bool | None = None  # whether the value is proven to be the greatest
