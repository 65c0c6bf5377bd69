"""The state set and the transition relations of the team MDP."""

from collections import defaultdict
from typing import NamedTuple

from ...diagrams.bdd import Bdd
from ...model.robot import RobotModel
from ...semantics.progress import members
from ...semantics.safety import may_rest
from ..encoding import Update
from ..team import Team
from .variables import Variables


class Start(NamedTuple):
    """A robot after it has read the label of its start state, whatever the others have done."""

    state: int
    safety: int
    progress: int


def start_of(team: Team, robot: int) -> Start | None:
    """None if the robot violates the safety rule at once."""
    own = team.mission.robots[robot]
    labels = own.model.labels[own.start]
    safety = team.rules.safety_step(0, labels)
    if safety == team.mission.safety_dfa.final:
        return None
    return Start(own.start, safety, team.bits.apply(team.bits.effect(labels), team.bits.initial))


def switch_update(team: Team, variables: Variables, start: Start) -> Update:
    """The tasks that are not done take the progress of the robot that starts."""
    encoding = variables.encoding
    done = {encoding.names[task]: True for task in members(start.progress & team.bits.all_done)}
    return Update(encoding.switch(start.progress).constants | done, {})


class Relations:
    """Builds each function when asked, and keeps none."""

    def __init__(self, team: Team, variables: Variables) -> None:
        self._team, self._variables, self._manager = team, variables, variables.manager
        self._robots_of = variables.robots_by_model()
        safety = team.mission.safety_dfa
        self._safe_states = [state for state in range(safety.size) if state != safety.final]

    def states(self) -> Bdd:
        variables, manager = self._variables, self._manager
        tasks = manager.intersection(map(variables.task_states, reversed(variables.of_task)))
        places = manager.union(
            robots & variables.among(variables.state, range(len(model.states)))
            for model, robots in self._robots_of.items()
        )
        return places & variables.among(variables.safety, self._safe_states) & tasks

    def initial(self) -> Bdd:
        variables, start = self._variables, start_of(self._team, 0)
        if start is None:
            return self._manager.false
        return variables.at(0, start.state, start.safety) & variables.encoding.point(start.progress)

    def goal(self) -> Bdd:
        all_done = self._variables.encoding.point(self._team.bits.all_done)
        return self._rests(len(self._team.mission.robots) - 1) & all_done

    def safety_step(self) -> Bdd:
        variables, rules = self._variables, self._team.rules
        relation = self._manager.false
        for model, robots in self._robots_of.items():
            entered: dict[tuple[int, int], list[int]] = defaultdict(list)
            for state, labels in enumerate(model.labels):
                for before in self._safe_states:
                    entered[before, rules.safety_step(before, labels)].append(state)
            for (before, after), states in entered.items():
                self._manager.keep_within(self._team.budget)
                if after != rules.mission.safety_dfa.final:
                    step = variables.equals(variables.safety, before)
                    step &= variables.equals(variables.safety, after, primed=True)
                    step &= variables.among(variables.state, states, primed=True)
                    relation |= robots & step
        return relation

    def task_steps(self) -> dict[int, Bdd]:
        """By task, in the order of the variables. Most labels leave a task as it is."""
        variables, manager, bits = self._variables, self._manager, self._team.bits
        steps = {task: variables.task_step(task, Update({}, {})) for task in variables.of_task}
        for model, robots in self._robots_of.items():
            for state, labels in enumerate(model.labels):
                manager.keep_within(self._team.budget)
                effect = bits.effect(labels)
                enters = robots & variables.equals(variables.state, state, primed=True)
                for task in [*members(effect.finishes), *dict(effect.tables)]:
                    step = variables.task_step(task, variables.encoding.step(effect))
                    steps[task] = manager.ite(enters, step, steps[task])
        return {task: step & variables.task_states(task) for task, step in steps.items()}

    def moves(self, automaton_steps: list[Bdd]) -> list[Bdd]:
        """By robot: the product of its model with the automata, which are given from the top."""
        variables, manager = self._variables, self._manager
        product = manager.true
        for step in reversed(automaton_steps):  # from the bottom, so that no chain is rebuilt
            manager.keep_within(self._team.budget)
            product &= step
        edges = {model: self._edges(model) for model in self._robots_of}
        return [
            variables.equals(variables.robot, number)
            & variables.equals(variables.robot, number, primed=True)
            & edges[robot.model]
            & product
            for number, robot in enumerate(self._team.mission.robots)
        ]

    def switch(self) -> Bdd:
        variables, manager = self._variables, self._manager
        relation = manager.false
        for robot in range(1, len(self._team.mission.robots)):
            manager.keep_within(self._team.budget)
            if start := start_of(self._team, robot):
                update = switch_update(self._team, variables, start)
                tasks = manager.intersection(
                    variables.task_step(task, update) & variables.task_states(task)
                    for task in reversed(variables.of_task)
                )
                arrives = variables.at(robot, start.state, start.safety, primed=True)
                relation |= self._rests(robot - 1) & arrives & tasks
        return relation

    def _rests(self, robot: int) -> Bdd:
        model = self._team.mission.robots[robot].model
        return self._manager.union(
            self._variables.at(robot, state, safety)
            for state, labels in enumerate(model.labels)
            for safety in self._safe_states
            if may_rest(self._team.mission.safety_dfa, safety, labels)
        )

    def _edges(self, model: RobotModel) -> Bdd:
        variables, edges = self._variables, self._manager.false
        for state, actions in enumerate(model.actions):
            self._manager.keep_within(self._team.budget)
            targets = {state, *(target for action in actions for target, _ in action.outcomes)}
            arrives = variables.among(variables.state, targets, primed=True)
            edges |= variables.equals(variables.state, state) & arrives
        return edges
