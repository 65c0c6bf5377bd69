"""The multi-agent MDP: a module for each robot and each automaton, all synchronised on `step`.

A module cannot see the outcome of another's move in the same step. So an automaton's variables
hold its state before the robots' present labels are read, and formulas give the state after.
The steps are written from the DFAs alone, so that a model checker is an independent check.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...logic.dfa import Dfa
from ...model.mission import Mission, Task
from ...model.robot import Robot
from ...semantics.rules import Rules
from . import automata, syntax
from .labels import Labels
from .order import ordered_tasks
from .syntax import PrismExport, all_of, any_of, certainly, command, identifier, quoted, update

_TITLE = "The multi-agent MDP: in each step, every robot acts or waits."


class _Member(NamedTuple):
    """A robot, and the names that the model has for it."""

    robot: Robot
    name: str
    labels: Labels

    @property
    def failed(self) -> str:
        return f"{self.name}_place={len(self.robot.model.states)}"


def export_joint_mdp(mission: Mission) -> PrismExport:
    """The value of the property is the mission's `joint_optimum`."""
    team = [
        _Member(robot, f"r{number}", Labels(robot.model, f"r{number}_place", f"r{number}_label"))
        for number, robot in enumerate(mission.robots, 1)
    ]
    tasks = ordered_tasks(Rules(mission))
    monitors = [_safety(mission, team), *(_task(number, task, team) for number, task in tasks)]
    done = [identifier("done", number, task.name) for number, task in tasks]
    goal = all_of([*done, "!violated", *(f"{member.name}_may_rest" for member in team)])
    sections = [
        *(list(_robot(member, team)) for member in team),
        *(member.labels.declarations() for member in team),
        *monitors,
        _ending(goal),
    ]
    return syntax.assemble(_TITLE, "mdp", syntax.MAXIMUM_PROPERTY, sections)


def _ending(goal: str) -> list[str]:
    # The label is on a variable, as stormpy's symbolic engines cannot read a formula there.
    return [
        "// Success ends the run.",
        f"formula goal = {goal};",
        "module ending",
        "  succeeded : bool init false;",
        command("!goal", "true", action="step"),
        command("goal", update("succeeded", "true")),
        "endmodule",
        f'label "{syntax.GOAL_LABEL}" = succeeded;',
    ]


def _robot(member: _Member, team: list[_Member]) -> Iterator[str]:
    name, model = member.name, member.robot.model
    place, failed = f"{name}_place", len(model.states)
    yield f"// Robot {quoted(member.robot.name)}, which has failed when {member.failed}"
    yield f"const int {name}_start = {member.robot.start};"
    first = next(other.name for other in team if other.robot.model == model)
    if first != name:
        renaming = f"{first}_place={place}, {first}_start={name}_start"
        yield f"module {name} = {first} [{renaming}] endmodule"
        return
    yield f"module {name}"
    yield syntax.variable(place, failed + 1, f"{name}_start")
    yield command("true", "true", action="step", comment="wait")
    for source, actions in enumerate(model.actions):
        for action in actions:
            branches = [(chance, [update(place, target)]) for target, chance in action.outcomes]
            effect = syntax.distribution(branches, (action.fail, [update(place, failed)]))
            comment = f"{quoted(model.states[source])}: {quoted(action.name)}"
            yield command(f"{place}={source}", effect, action="step", comment=comment)
    yield "endmodule"


def _safety(mission: Mission, team: list[_Member]) -> list[str]:
    dfa = mission.safety_dfa
    variables, updates = _progress(dfa, "safety", team, "false")
    resting = []
    for member in team:
        rests = member.labels.cases(dfa, partial(automata.rests, dfa, f"{member.name}_safety"))
        rests = all_of([automata.at_finish(member.robot.finish, f"{member.name}_place"), rests])
        resting.append(f"formula {member.name}_may_rest = {any_of([member.failed, rests])};")
    return [
        f"// Safety rule {quoted(str(mission.safety or 'true'))}. A violation ends the run.",
        f"formula violated = {_reached_by_any(dfa, 'safety', team)};",
        *resting,
        "module safety",
        *variables,
        command("!violated", certainly(updates), action="step"),
        command("violated", "true"),
        "endmodule",
    ]


def _task(number: int, task: Task, team: list[_Member]) -> list[str]:
    name, earlier = f"task{number}", f"task{number}_was_done"
    done = identifier("done", number, task.name)
    allowed = [m for m in team if task.robots is None or m.robot.name in task.robots]
    variables, updates = _progress(task.dfa, name, allowed, done)
    is_done = _reached_by_any(task.dfa, name, allowed)
    return [
        f"// Task {quoted(f'{task.name}: {task.formula}')}",
        f"formula {done} = {any_of([earlier, is_done])};",
        f"module {name}",
        f"  {earlier} : bool init false;",
        *variables,
        command("true", certainly([update(earlier, done), *updates]), action="step"),
        "endmodule",
    ]


def _reached_by_any(dfa: Dfa, name: str, team: list[_Member]) -> str:
    """Whether the present labels take some robot's own automaton to its final state."""
    conditions = []
    for member in team:
        becomes_final = member.labels.cases(
            dfa, partial(automata.becomes_final, dfa, f"{member.name}_{name}")
        )
        conditions.append(all_of([f"!({member.failed})", becomes_final]))
    return any_of(conditions)


def _progress(dfa: Dfa, name: str, team: list[_Member], over: str) -> tuple[list[str], list[str]]:
    """The declarations and updates of each robot's own copy of the automaton.

    One like that of `F a` has nothing to remember, and needs no copies. A copy that can no longer
    matter returns to 0, so that it makes no new states.
    """
    variables, updates = [], []
    for member in team if len(automata.open_states(dfa)) > 1 else []:
        state = f"{member.name}_{name}"
        following = member.labels.cases(dfa, partial(automata.next_state, dfa, state))
        variables.append(syntax.variable(state, dfa.size, 0))
        updates.append(update(state, syntax.choice(any_of([over, member.failed]), 0, following)))
    return variables, updates
