"""The state set and the transition relations of the team MDP.

The product with the safety DFA is made here, and not taken from `RobotGraph`: it covers unreachable
states too, and it lets the engine `monolithic` check the engines that build on that graph.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...diagrams.bdd import Bdd
from ...model.robot import RobotModel
from ...semantics.progress import members
from ...semantics.rules import RobotKind
from ..encoding import Update
from ..team import Team
from .variables import TeamVariables


class TurnStart(NamedTuple):
    """A robot after it has read the label of the state where its turn starts."""

    robot: int
    state: int
    safety: int
    progress: int


def mission_starts(team: Team) -> list[TurnStart]:
    """Each robot at its start, knowing nothing of the others. It may violate the safety rule."""
    rules, starts = team.rules, []
    for number, (robot, kind) in enumerate(zip(team.mission.robots, rules.kinds, strict=True)):
        safety = rules.safety_step(0, robot.model.labels[robot.start])
        progress = team.bits.apply(rules.effect(kind, robot.start), team.bits.initial)
        starts.append(TurnStart(number, robot.start, safety, progress))
    return starts


def switch_update(team: Team, variables: TeamVariables, start: TurnStart) -> Update:
    """The tasks that are not done take the progress of the robot that starts."""
    encoding = variables.encoding
    done = {encoding.names[task]: True for task in members(start.progress & team.bits.all_done)}
    return Update(encoding.switch(start.progress).constants | done, {})


class Relations:
    """Builds each function when asked. Keeping them is up to the caller."""

    def __init__(self, team: Team, variables: TeamVariables) -> None:
        self._team, self._variables, self._manager = team, variables, variables.manager
        self._robots_of = variables.robots_by_kind()
        safety = team.mission.safety_dfa
        self._safe_states = [state for state in range(safety.size) if state != safety.final]
        self._resting: dict[RobotKind, Bdd] = {}  # the states and safety states

    def states(self) -> Bdd:
        variables, manager = self._variables, self._manager
        tasks = manager.intersection(map(variables.task_states, reversed(variables.of_task)))
        places = manager.union(
            robots & variables.among(variables.state, range(len(kind.model.states)))
            for kind, robots in self._robots_of.items()
        )
        return places & variables.among(variables.safety, self._safe_states) & tasks

    def initial(self, start: TurnStart) -> Bdd:
        """Empty if the robot has violated the safety rule."""
        if start.safety not in self._safe_states:
            return self._manager.false
        position = self._variables.at(start.robot, start.state, start.safety)
        return position & self._variables.encoding.point(start.progress)

    def goal(self, last_robot: int) -> Bdd:
        all_done = self._variables.encoding.point(self._team.bits.all_done)
        return self._rests(last_robot) & all_done

    def safety_step(self) -> Bdd:
        variables, rules = self._variables, self._team.rules
        relation = self._manager.false
        for kind, robots in self._robots_of.items():
            entered: dict[tuple[int, int], list[int]] = defaultdict(list)
            for state, labels in enumerate(kind.model.labels):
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
        variables, manager = self._variables, self._manager
        steps = {task: variables.task_step(task, Update({}, {})) for task in variables.of_task}
        for kind, robots in self._robots_of.items():
            for state in range(len(kind.model.states)):
                manager.keep_within(self._team.budget)
                effect = self._team.rules.effect(kind, state)
                enters = robots & variables.equals(variables.state, state, primed=True)
                for task in [*members(effect.finishes), *dict(effect.tables)]:
                    step = variables.task_step(task, variables.encoding.step(effect))
                    steps[task] = manager.ite(enters, step, steps[task])
        return {task: step & variables.task_states(task) for task, step in steps.items()}

    def product(self, automaton_steps: Sequence[Bdd]) -> Bdd:
        """All automata read the label of the primed state. Their steps are given from the top."""
        product = self._manager.true
        for step in reversed(automaton_steps):  # from the bottom, so that no chain is rebuilt
            self._manager.keep_within(self._team.budget)
            product &= step
        return product

    def moves(self, product: Bdd) -> list[Bdd]:
        """By robot: its model times the `product` of the automata."""
        variables, robots = self._variables, self._team.mission.robots
        edges = {model: self._edges(model) for model in {robot.model for robot in robots}}
        return [
            variables.keeps_turn(number) & edges[robot.model] & product
            for number, robot in enumerate(robots)
        ]

    def switch(self, starts: Sequence[TurnStart]) -> Bdd:
        """Each of these robots hands over to the next, unless that one has violated the rule."""
        variables, manager = self._variables, self._manager
        relation = manager.false
        for before, start in pairwise(starts):
            manager.keep_within(self._team.budget)
            if start.safety in self._safe_states:
                update = switch_update(self._team, variables, start)
                tasks = manager.intersection(
                    variables.task_step(task, update) & variables.task_states(task)
                    for task in reversed(variables.of_task)
                )
                arrives = variables.at(start.robot, start.state, start.safety, primed=True)
                relation |= self._rests(before.robot) & arrives & tasks
        return relation

    def _rests(self, robot: int) -> Bdd:
        variables, rules = self._variables, self._team.rules
        kind = rules.kinds[robot]
        if kind not in self._resting:
            places = self._manager.false
            for safety in self._safe_states:
                self._manager.keep_within(self._team.budget)
                states = range(len(kind.model.states))
                resting = (state for state in states if rules.may_rest(kind, state, safety))
                at_rest = variables.among(variables.state, resting)
                places |= at_rest & variables.equals(variables.safety, safety)
            self._resting[kind] = places
        return variables.equals(variables.robot, robot) & self._resting[kind]

    def _edges(self, model: RobotModel) -> Bdd:
        variables, edges = self._variables, self._manager.false
        for state, actions in enumerate(model.actions):
            self._manager.keep_within(self._team.budget)
            targets = {state, *(target for action in actions for target, _ in action.outcomes)}
            arrives = variables.among(variables.state, targets, primed=True)
            edges |= variables.equals(variables.state, state) & arrives
        return edges
