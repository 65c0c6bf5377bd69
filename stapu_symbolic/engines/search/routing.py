"""One run of the kernel's search, from one joint state."""

import math
from typing import NamedTuple

from ...budget import Deadline
from ...markov.precision import LEAST_PROBABILITY
from ...policy.plan import Part, Plan
from ...semantics.objective import Objective
from ...semantics.progress import members
from ...semantics.rules import JointState, Local
from ..contract import Solution
from . import _kernel
from .judge import JudgedPart, judge_route, judge_strategy
from .networks import SLICE, Networks


class Cooling(NamedTuple):
    """One cooling of the simulated annealing. It ends when either allowance is spent."""

    iterations: int
    work: int  # the kernel counts this in place of time, at a nanosecond or two for each unit
    heat: float  # the first temperature, as a share of the mean risk between two stops


class Routing:
    """Each surviving robot's order of stops. The long methods check the team's budget."""

    def __init__(
        self, networks: Networks, state: JointState, objective: Objective, start: Plan | None
    ) -> None:
        """Each robot begins with what is left of its part in `start`, if that is given."""
        self._networks, self._team = networks, networks.team
        self._state, self._objective = state, objective
        self._robots = [(robot, local) for robot, local in enumerate(state.robots) if local]
        self._open = self._team.bits.all_done & ~state.done
        # A shorter makespan counts for more than a smaller sum of costs, unless that is the aim.
        haste = 0.0 if objective is Objective.COST else networks.price * len(self._robots)
        starts = [self._start(robot, local) for robot, local in self._robots]
        seed = self._team.tuning.search_seed
        self.kernel = _kernel.Search(starts, list(members(self._open)), haste, seed)
        for number, (robot, _) in enumerate(self._robots):
            if start and (part := start.parts[robot]):
                places = [step.state for step in part.steps]
                self.kernel.resume(number, places, list(members(part.owed(0) & self._open)))

    def construct(self) -> None:
        """Gives out the tasks that no robot has yet, one by one: a sequential auction."""
        while not self.kernel.construct(SLICE):
            self._team.budget.check()

    def anneal(self, cooling: Cooling) -> None:
        """If the time is too short for the round, it cools faster so as to end cold."""
        budget = self._team.budget
        budget.check()
        seconds = budget.seconds_left
        self.kernel.begin(*cooling)
        least_progress = 0.0
        while not self.kernel.anneal(SLICE, least_progress):
            budget.check()
            if 0 < seconds < math.inf:
                least_progress = 1.05 - 2 * budget.seconds_left / seconds

    def solution(self) -> Solution:
        """The best routes so far, as a plan. The deadline does not count here."""
        if not self.kernel.has_plan:
            return Solution()
        parts: list[Part | None] = [None] * len(self._state.robots)
        wanted, probability, cost = self._open, 1.0, 0.0
        with self._team.budget.until(Deadline(), alone=True):
            for number, (robot, local) in enumerate(self._robots):
                if not (judged := self._judge(number, robot, local, wanted)):
                    return Solution()
                parts[robot] = judged.part
                wanted ^= judged.done
                cost += probability * judged.cost
                probability *= judged.chance
        assert not wanted, "the routes leave a task undone"
        if probability < LEAST_PROBABILITY:
            return Solution()  # a float cannot state it, and a likelier plan may yet come
        plan = Plan(self._state, tuple(parts))
        return Solution(plan, probability, cost=cost if self._objective is Objective.COST else None)

    def _start(
        self, robot: int, local: Local
    ) -> tuple[_kernel.Network, int, list[tuple[int, int]]]:
        bits = self._team.bits
        begun = members(self._open & bits.coded) if local.codes else ()
        codes = [(task, bits.code(local.codes, task)) for task in begun]
        return self._networks.of(robot), self._team.graph_of(robot).node(local), codes

    def _judge(self, number: int, robot: int, local: Local, wanted: int) -> JudgedPart | None:
        """None if the robot's moves are too many to list."""
        team, graph = self._team, self._team.graph_of(robot)
        moves = self._networks.moves[team.map_numbers[robot]]
        if self._networks.of(robot).branches:
            strategy = self.kernel.strategy(number)
            if strategy is None:
                return None
            return judge_strategy(team, graph, local, strategy, moves, wanted)
        walk = self.kernel.walk(number)
        if walk is None:
            return None
        return judge_route(team, graph, local, [moves[move] for move in walk], wanted)
