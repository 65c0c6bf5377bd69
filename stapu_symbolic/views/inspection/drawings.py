"""What `stapu inspect --dot` can draw."""

from dataclasses import replace

from ...budget import Budget
from ...errors import EngineError, InputError, did_you_mean
from ...model.mission import Mission
from ...team.symbolic import SymbolicTeamMdp
from ..dot.automata import dfa_dot
from ..dot.diagrams import bdd_dot, weighted_dot
from ..dot.syntax import Text, wrapped
from .figures import any_move
from .subject import InspectedValues, Subject

_PLAIN = ("safety", "states", "reachable", "move", "switch", "value")
_PLACES_NAMED = 6  # of one region


def drawing(subject: Subject, what: str) -> str:
    """DOT text. Raises InputError if `what` names nothing in the mission."""
    mission = subject.mission
    _check(mission, what)
    kind, colon, name = what.partition(":")
    if kind == "task":
        task = next(task for task in mission.tasks if task.name == name)
        return dfa_dot(task.dfa, f"{name}: {task.formula}", "done")
    if kind == "safety":
        return dfa_dot(mission.safety_dfa, f"Safety rule: {mission.safety or 'none'}", "violated")
    if kind == "value":
        return _values(subject, name if colon else None)
    mdp = subject.team_mdp()
    if kind == "move":
        title, function = "Move relation", mdp.moves[name] if colon else any_move(mdp)
    elif kind == "switch":
        title, function = "Switch relation", mdp.switch
    elif kind == "reachable":
        title, function = "Reachable states", mdp.reachable
    else:
        title, function = "States", mdp.states
    return bdd_dot(title, what, function, _labels(mdp), Budget(subject.memory_limit))


def _check(mission: Mission, what: str) -> None:
    kind, colon, name = what.partition(":")
    tasks = [task.name for task in mission.tasks]
    if colon and kind in ("task", "move", "value"):
        noun = "task" if kind == "task" else "robot"
        names = tasks if kind == "task" else [robot.name for robot in mission.robots]
        if name not in names:
            raise InputError(f"--dot names the unknown {noun} {name!r}.{did_you_mean(name, names)}")
    elif what not in _PLAIN:
        as_task = f" Did you mean {'task:' + what!r}?"
        hint = as_task if what in tasks else did_you_mean(what, [*_PLAIN, "task:NAME"])
        raise InputError(f"--dot cannot draw {what!r}.{hint}")


def _labels(mdp: SymbolicTeamMdp) -> dict[str, Text]:
    """A task's variables show its name."""
    tasks = {name: [task] for task, names in mdp.task_variables.items() for name in names}
    return {
        copy: [copy, *tasks.get(name, ())]
        for name, primed in mdp.primed.items()
        for copy in (name, primed)
    }


def _values(subject: Subject, robot_name: str | None) -> str:
    if subject.engine in ("levels", "frontier"):
        raise EngineError(
            f"the engine {subject.engine!r} keeps no weighted diagram. Use the engine 'mtbdd'."
        )
    is_monolithic = subject.engine == "monolithic"
    solved = (subject if is_monolithic else replace(subject, engine="mtbdd")).solve()
    if solved.nodes is None:
        raise EngineError(
            "a cycle is too slow for value iteration, so the values are in no diagram. "
            "`stapu plan` gives the probability."
        )
    draw = _one_diagram if is_monolithic else _diagrams_by_region
    return draw(solved, robot_name, _labels(subject.team_mdp()))


def _one_diagram(solved: InspectedValues, robot_name: str | None, labels: dict[str, Text]) -> str:
    from ...engines.monolithic.engine import MonolithicEngine, MonolithicValues  # need the kernel

    engine, values = solved.engine, solved.values.turns[0].values
    assert isinstance(engine, MonolithicEngine)
    assert isinstance(values, MonolithicValues)
    diagrams, function = engine.diagrams, values.function
    if robot_name is not None:
        names = [robot.name for robot in engine.team.mission.robots]
        function = diagrams.of_robot(function, names.index(robot_name))
    unused: list[Text] = ["action"] * len(diagrams.action)
    by_number = unused + [labels[name] for name in diagrams.numbers]
    root = "value" if robot_name is None else robot_name
    return weighted_dot("Value function", [(root, function)], by_number, engine.team.budget)


def _diagrams_by_region(
    solved: InspectedValues, robot_name: str | None, labels: dict[str, Text]
) -> str:
    from ...engines.mtbdd.engine import DiagramValues, MtbddEngine, MtbddMethod  # need the kernel

    engine, values = solved.engine, solved.values
    assert isinstance(engine, MtbddEngine)
    assert isinstance(engine.method, MtbddMethod)
    mission, roots = engine.team.mission, []
    for turn in values.turns:
        assert isinstance(turn.values, DiagramValues)
        robot = mission.robots[turn.robot]
        if robot_name in (None, robot.name):
            for region, diagram in zip(turn.regions.regions, turn.values.diagrams, strict=True):
                nodes = [turn.regions.graph.nodes[node] for node in region.nodes]
                places = [_place(mission, robot.model.states[s], safety) for s, safety in nodes]
                roots.append((wrapped(f"{robot.name} at {_some(places)}"), diagram))
    by_bit = [labels[name] for name in engine.method.encoding.names]
    return weighted_dot("Value function", roots, by_bit, engine.team.budget)


def _place(mission: Mission, name: str, safety: int) -> str:
    dfa = mission.safety_dfa
    has_memory = dfa.size - (dfa.final is not None) > 1
    return f"{name} (safety {safety})" if has_memory else name


def _some(names: list[str]) -> str:
    more = len(names) - _PLACES_NAMED
    return ", ".join(names[:_PLACES_NAMED]) + (f" and {more} more" if more > 0 else "")
