"""All the joint states that an optimal policy can reach, and what it achieves on them."""

import itertools
import math

from ..errors import LimitError
from ..model.robot import Action
from ..semantics.rules import JointState
from .controller import JointController, Orders
from .solver import JointValues
from .totals import totals_from_start

MOST_STATES = 2_000_000


class PolicyRuns:
    """The Markov chain of the policy. Raises LimitError past MOST_STATES, and NoWayOn."""

    def __init__(self, values: JointValues) -> None:
        model, rules = values.model, values.model.rules
        self.rules, self._budget, self._tuning = rules, model.budget, model.tuning
        self.orders: dict[JointState, Orders] = {}  # in the open states that have a chance
        self.successors: dict[JointState, dict[JointState, float]] = {}
        self.lost: set[JointState] = set()
        controller = JointController(values)
        queue, seen = [rules.start], {rules.start}
        for joint in queue:  # grows as steps find new states
            model.budget.check()
            if len(queue) > MOST_STATES:
                raise LimitError(
                    f"the optimal policy reaches over {MOST_STATES:,} joint states, which is too "
                    "many to save. Ask for the value alone, or use fewer robots."
                )
            if rules.verdict(joint):
                continue
            state = model.state_of(joint)
            if values.value(state) == 0:
                self.lost.add(joint)
                continue
            self.orders[joint] = controller.orders(joint, state)
            self.successors[joint] = self._step(joint)
            queue += [after for after in self.successors[joint] if after not in seen]
            seen.update(self.successors[joint])

    def actions(self, joint: JointState) -> dict[int, Action]:
        robots, orders = self.rules.mission.robots, self.orders[joint]
        return {
            robot: robots[robot].model.actions[local.state][orders[robot]]
            for robot, local in enumerate(joint.robots)
            if local and robot in orders
        }

    def evaluate(self) -> tuple[float, float]:
        """The exact chance of success and the expected cost, from an open start state."""
        if not self.orders:
            return 0.0, 0.0
        numbers = {joint: number for number, joint in enumerate(self.orders)}
        rows, leaks, gains = [], [], []
        for successors in self.successors.values():
            ends = {joint: p for joint, p in successors.items() if joint not in numbers}
            rows.append({numbers[joint]: p for joint, p in successors.items() if joint in numbers})
            leaks.append(math.fsum(ends.values()))
            won = (p for joint, p in ends.items() if self.rules.verdict(joint) == "succeeded")
            gains.append(math.fsum(won))
        costs = [math.fsum(a.cost for a in self.actions(joint).values()) for joint in numbers]
        success, cost = totals_from_start(rows, leaks, [gains, costs], self._budget, self._tuning)
        return success, cost

    def _step(self, joint: JointState) -> dict[JointState, float]:
        results: list[list[tuple[int | None, float]]]
        results = [[(local.state if local else None, 1.0)] for local in joint.robots]
        for robot, action in self.actions(joint).items():
            results[robot] = action.results()
        successors = {}
        for result in itertools.product(*results):
            targets, chances = zip(*result, strict=True)
            successors[self.rules.advance(joint, targets)] = math.prod(chances)
        return successors
