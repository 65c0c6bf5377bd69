"""The work that an engine's process does. Each imports its solver there, and not before."""

import importlib
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..engines.registry import engine_type
from .outcome import PEERS, Outcome, Status
from .storm import StormJob

if TYPE_CHECKING:
    from ..model.mission import Mission


@dataclass(frozen=True)
class PlannerJob:
    """The first plan, on one of our engines."""

    engine: str
    mission: "Mission"
    seconds: float  # only for an engine that has plans on the way
    megabytes: float | None
    order: str
    backend: str | None

    def run(self, folder: Path) -> Outcome:
        from ..planner import plan

        result = plan(
            self.mission,
            engine=self.engine,
            reallocations=0,
            first_plan_limit=self.seconds if engine_type(self.engine).default_limit else None,
            memory_limit=self.megabytes,
            order=self.order,
            backend=self.backend,
        )
        is_its_own = self.engine in ("auto", result.engine)
        return Outcome(
            self.engine,
            Status.OK,
            result.team_probability,
            result.seconds["team"],
            size=result.size,
            size_unit=result.size_unit,
            detail="" if is_its_own else f"the plan is from the engine {result.engine!r}",
            bound=result.team_bound,
            optimal=result.optimal,
        )


@dataclass(frozen=True)
class PeerJob:
    """The mission as a routing problem, on a routing solver."""

    engine: str
    mission: "Mission"
    seconds: float

    def run(self, folder: Path) -> Outcome:
        peer = importlib.import_module(f".peers.{PEERS[self.engine].module}", __package__)
        answer = peer.solve(self.mission, self.seconds)
        return Outcome(
            self.engine,
            Status.OK,
            answer.probability,
            answer.seconds,
            detail="" if answer.probability or answer.optimal else "it found no plan",
            bound=answer.bound,
            optimal=answer.optimal,
        )


Job = PlannerJob | PeerJob | StormJob
