"""The sizes of a mission's diagrams, and the work of solving it, as JSON fields."""

import time
from typing import Any

from ...budget import MEGABYTE, Budget, Deadline, OutOfTime
from ...diagrams.bdd import Bdd, resolve_backend
from ...errors import MemoryLimitError
from ...markov.precision import rounded
from ...team.symbolic import SymbolicTeamMdp
from .frontier import frontier_work
from .subject import Subject


def inspection_fields(subject: Subject, with_reachable: bool = True) -> dict[str, Any]:
    work, value_nodes = _work(subject)
    with_reachable &= work["engine"] != "frontier"  # on its maps they are far too many
    mdp = subject.team_mdp()
    nodes = {
        "states": _nodes(mdp.states),
        "safety": _nodes(mdp.safety_step),
        "tasks": {name: _nodes(step) for name, step in mdp.task_steps.items()},
        "moves": {name: _nodes(move) for name, move in mdp.moves.items()},
        "move": _nodes(any_move(mdp)),
        "switch": _nodes(mdp.switch),
        "value": value_nodes,
    }
    began = time.perf_counter()
    reachable = _reachable(subject, mdp) if with_reachable else (None, None, None)
    work["seconds"]["reachable"] = time.perf_counter() - began if with_reachable else None
    return {
        "backend": resolve_backend(subject.backend),
        "variables": list(mdp.variables),
        "task_variables": {name: list(bits) for name, bits in mdp.task_variables.items()},
        "states": mdp.count_states(mdp.states),
        "reachable_states": reachable[0],
        "reachable_transitions": reachable[1],
        "nodes": nodes | {"reachable": reachable[2]},
        **work,
    }


def any_move(mdp: SymbolicTeamMdp) -> Bdd:
    return mdp.transitions & ~mdp.switch


def _nodes(function: Bdd) -> int:
    return function.dag_size - 1  # without the terminal, as the engines count


def _work(subject: Subject) -> tuple[dict[str, Any], int | None]:
    """Only figures come back, so that the engine's diagrams are freed."""
    along_map = frontier_work(subject)
    if along_map and subject.engine == "frontier":
        return along_map, None
    try:
        solved = subject.solve(Deadline(subject.value_seconds if along_map else None))
    except OutOfTime:
        assert along_map
        return along_map, None
    work = {
        "engine": solved.engine.name,
        "team_probability": rounded(solved.values.probability),
        "updates": solved.updates,
        "pruned": solved.is_pruned,
        "peak_nodes": solved.engine.size(),
        "seconds": {"value": solved.seconds},
        "frontier": along_map and along_map["frontier"],
    }
    return work, solved.nodes


def _reachable(subject: Subject, mdp: SymbolicTeamMdp) -> tuple[int, int, int]:
    """States, transitions and nodes."""
    try:
        states = mdp.reachable
        return mdp.count_states(states), mdp.count_transitions(states), _nodes(states)
    except MemoryLimitError:
        limit = Budget(subject.memory_limit).limit / MEGABYTE
    raise MemoryLimitError(
        f"the memory limit of {limit:.0f} MB is not enough for the reachable states. "
        "Raise --memory-limit, try another --order, or add --no-reachable."
    )
