"""The team MDP as weighted diagrams, over the variables of `SymbolicTeamMdp` and an action."""

from typing import NamedTuple

from ...diagrams.bdd import Bdd
from ...diagrams.weighted import Diagram, from_bdd, keep_within, new_manager
from ...model.robot import RobotModel, waiting
from ...semantics.progress import members
from ...semantics.rules import JointState
from ...team.symbolic.relations import Relations, TurnStart
from ...team.symbolic.variables import TeamVariables, prime
from ...team.team import Team

_SWITCH = 0  # the action's number. Waiting comes next, and then the actions of the robot's state


class DiagramMdp(NamedTuple):
    """The team MDP from one joint state."""

    transitions: Diagram  # the chance, by action, state and primed state
    goal: Diagram


class TeamDiagrams:
    """The moves are built once. The switches and the goal depend on the joint state.

    The kernel's variables are the action's bits, and below them the BDD variables in their order.
    Failure and violations are the probability that is missing.
    """

    def __init__(self, team: Team) -> None:
        self._team = team
        self.variables = variables = TeamVariables(team, team.backend)
        self._relations = Relations(team, variables)
        models = {robot.model for robot in team.mission.robots}
        most_actions = max(len(actions) for model in models for actions in model.actions)
        self.action = list(range((most_actions + 1).bit_length()))
        self.numbers = {
            name: number
            for number, name in enumerate(variables.manager.variables, len(self.action))
        }
        self.manager = new_manager(range(len(self.action) + len(self.numbers)))
        self.primed = [self.numbers[prime(name)] for name in variables.current]
        self.to_primed = self.manager.substitution(
            {number - 1: self.manager.variable(number) for number in self.primed}
        )
        self._moves, self.branching = self._build_moves()

    def mdp(self, state: JointState) -> DiagramMdp:
        """The surviving robots take their turns in the order of the mission."""
        starts = [
            TurnStart(robot, local.state, local.safety, local.codes)
            for robot, local in enumerate(state.robots)
            if local
        ]
        is_switch = self.manager.table(self.action, {_SWITCH: 1})
        switches = is_switch * self._convert(self._relations.switch(starts))
        # No state that lacks a task which is done by now can be reached, so none gets a value.
        names = self.variables.encoding.names
        ahead = self.variables.manager.cube({names[task]: True for task in members(state.done)})
        return DiagramMdp(
            (self._moves + switches) * self._convert(ahead),
            self._convert(self._relations.goal(starts[-1].robot)),
        )

    def assignment(self, robot: int, state: int, safety: int, progress: int) -> int:
        """A team state, as `Diagram.evaluate` takes it."""
        variables = self.variables
        fields = (
            (variables.robot[::-1], robot),
            (variables.state[::-1], state),
            (variables.safety[::-1], safety),
            (variables.encoding.names, progress),
        )
        return sum(1 << self.numbers[names[k]] for names, value in fields for k in members(value))

    def of_robot(self, function: Diagram, robot: int) -> Diagram:
        """The function where this robot has the turn, without the variables that say so."""
        field = self.variables.robot
        has_turn = self._convert(self.variables.equals(field, robot))
        return function.product_max(has_turn, [self.numbers[name] for name in field])

    def _build_moves(self) -> tuple[Diagram, Diagram]:
        """The chances of all moves, and the indicator of the actions with several outcomes."""
        variables, relations = self.variables, self._relations
        moves = branching = self.manager.constant(0)
        robots = self._team.mission.robots
        for model in dict.fromkeys(robot.model for robot in robots):
            users = [number for number, robot in enumerate(robots) if robot.model == model]
            keeps_turn = variables.manager.union(map(variables.keeps_turn, users))
            chances, branches = self._tables(model)
            moves += chances * self._convert(keeps_turn)
            branching += branches * self._convert(variables.among(variables.robot, users))
        automata = relations.product([relations.safety_step(), *relations.task_steps().values()])
        return moves * self._convert(automata), branching

    def _tables(self, model: RobotModel) -> tuple[Diagram, Diagram]:
        """A model's chances by action, state and primed state, and its branching actions."""
        width, shift = len(self.variables.state), len(self.action)
        # A row's key has a bit for each variable, from the root down.
        rows = [
            sum(1 << 2 * (width - 1 - k) for k in members(state)) << shift
            for state in range(len(model.states))
        ]
        chances, branching = {}, {}
        for state, actions in enumerate(model.actions):
            self._team.budget.check()
            for number, action in enumerate([waiting(state), *actions], _SWITCH + 1):
                outcomes, _ = action.distribution()
                for target, chance in outcomes:
                    row = number | rows[state] | rows[target] << 1
                    chances[row] = chance
                    branching[row] = float(len(outcomes) > 1)
        pairs = (copy for name in self.variables.state for copy in (name, prime(name)))
        columns = [*self.action, *map(self.numbers.__getitem__, pairs)]
        branches = self.manager.table(columns, branching).max_out(self.primed)
        return self.manager.table(columns, chances), branches

    def _convert(self, function: Bdd) -> Diagram:
        keep_within(self.manager, self._team.budget)
        return from_bdd(self.manager, function, list(self.numbers.values()))
