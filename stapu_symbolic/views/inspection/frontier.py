"""The width of the `frontier` engine's diagram along the map."""

import time
from collections.abc import Iterator
from typing import Any

from ...budget import Budget, Deadline
from ...engines.auto.schedule import Schedule
from ...engines.contract import Request
from ...engines.frontier.engine import FrontierEngine
from ...markov.precision import rounded
from ...semantics.objective import Objective
from ...semantics.rules import Rules
from ...team.team import Team
from .subject import Subject

_ROWS, _BAR = 16, 40


def frontier_work(subject: Subject) -> dict[str, Any] | None:
    """As JSON fields, of the last round that ends in time. None if another engine is meant."""
    if subject.engine not in ("auto", "frontier"):
        return None
    began, rules = time.perf_counter(), Rules(subject.mission)
    team = Team(rules, rules.start, Budget(subject.memory_limit), subject.order, subject.backend)
    verdict, objective = rules.verdict(rules.start), Objective.PROBABILITY
    if subject.engine == "auto" and (
        verdict or next(Schedule(team, objective).attempts(Deadline())).engine != "frontier"
    ):
        return None
    engine = FrontierEngine(team, objective)
    chance, optimal = float(verdict == "succeeded"), True
    if not verdict:
        found = engine.solve(Request(rules.start, Deadline(engine.default_limit)))
        chance, optimal = found.probability, found.optimal
    layers = engine.layers()
    junctions = [layer for layer in layers if layer.links > 2]
    return {
        "engine": engine.name,
        "team_probability": rounded(chance),
        "updates": len(layers),
        "pruned": False,
        "peak_nodes": engine.size(),
        "seconds": {"value": time.perf_counter() - began},
        "frontier": {
            "optimal": optimal,
            "layers": [
                {"place": layer.place, "width": layer.width, "nodes": layer.nodes}
                for layer in junctions or layers
            ],
        },
    }


def frontier_lines(frontier: dict[str, Any]) -> Iterator[str]:
    """A bar for the largest layer of each stretch of the order."""
    layers = frontier["layers"]
    if layers:
        step = -(-len(layers) // _ROWS)
        stretches = (layers[at : at + step] for at in range(0, len(layers), step))
        rows = [max(stretch, key=lambda layer: layer["nodes"]) for stretch in stretches]
        most = max(1, *(row["nodes"] for row in rows))
        yield "The diagram along the map:"
        yield f"  width  {'nodes':>9}  {'':{_BAR}}  at"
        for row in rows:
            bar = "#" * -(-_BAR * row["nodes"] // most)
            yield f"  {row['width']:>5}  {row['nodes']:>9,}  {bar:{_BAR}}  {row['place']}"
    if not frontier["optimal"]:
        yield "The layers were narrowed to fit the time, so the plan is not proven best."
