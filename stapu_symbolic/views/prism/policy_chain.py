"""The Markov chain of a joint policy, found by running the policy on every outcome.

It uses the robots' models and what a run does, never the figures stored with the policy.
"""

import copy
import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import product

from ...errors import LimitError
from ...policy.policy import Policy
from ...policy.run import Run
from . import syntax
from .syntax import PrismExport, command, quoted, update

MOST_STEPS = 2_000_000
_TITLE = "The Markov chain of a joint policy. Steps whose outcome is certain are skipped."
_ENDINGS = {"succeeded": syntax.GOAL_LABEL, "failed": "failure", "uncovered": "uncovered"}
_PROPERTY = f'P=? [ F "{syntax.GOAL_LABEL}" ]'

_Step = tuple[float, dict[str, str | None]]  # a probability, and what is then observed


def export_policy_chain(policy: Policy) -> PrismExport:
    """The value of the property is the `guarantee`. Raises LimitError if the chain is too large."""
    chain = _PolicyChain()
    initial = chain.number(policy.start())
    commands = [command(f"state<{len(_ENDINGS)}", "true", comment="the run has ended")]
    for number, run in enumerate(chain.runs, len(_ENDINGS)):  # the list grows meanwhile
        branches = [(chance, [update("state", to)]) for to, chance in chain.successors(run).items()]
        places = ", ".join("-" if at is None else quoted(at) for at in run.states.values())
        commands.append(command(f"state={number}", syntax.distribution(branches), comment=places))
    names = ", ".join(quoted(robot.name) for robot in policy.mission.robots)
    sections = [
        [
            f"// The comments say where the robots are ({names}); - is one that has failed.",
            "module policy",
            syntax.variable("state", len(_ENDINGS) + len(chain.runs), initial),
            *commands,
            "endmodule",
        ],
        [f'label "{label}" = state={number};' for number, label in enumerate(_ENDINGS.values())],
    ]
    return syntax.assemble(_TITLE, "dtmc", _PROPERTY, sections)


class _PolicyChain:
    """Numbers the states: first the three endings, then the runs whose next step is uncertain.

    Model checkers try every command in every state, so the time to load a chain grows with the
    square of its length. That is why certain steps get no state.
    """

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self._numbers: dict[Hashable, int] = {}
        self._steps_taken = 0

    def successors(self, run: Run) -> dict[int, float]:
        chances: dict[int, float] = defaultdict(float)
        for chance, observed in _steps(run):
            if chance > 0:  # a product of tiny chances can underflow
                chances[self.number(self._after(run, observed))] += chance
        # Rounded, so that 1 - 0.8 is written as 0.2.
        return {state: float(f"{chance:.15g}") for state, chance in chances.items()}

    def number(self, run: Run) -> int:
        """The state that the run is in, or is sure to come to."""
        passed: set[Hashable] = set()
        while run.status == "running" and run.key not in self._numbers:
            steps = _steps(run)
            _, observed = next(steps)
            if next(steps, None) or run.key in passed:  # a choice of outcomes, or an endless loop
                self._numbers[run.key] = len(_ENDINGS) + len(self.runs)
                self.runs.append(run)
            else:
                passed.add(run.key)
                run = self._after(run, observed)
        running = run.status == "running"
        number = self._numbers[run.key] if running else list(_ENDINGS).index(run.status)
        self._numbers.update(dict.fromkeys(passed, number))
        return number

    def _after(self, run: Run, observed: dict[str, str | None]) -> Run:
        self._steps_taken += 1
        if self._steps_taken > MOST_STEPS:
            raise LimitError(
                f"the policy's Markov chain has more than {MOST_STEPS:,} transitions. "
                "Export a policy with fewer reallocations."
            )
        following = copy.copy(run)
        following.observe(observed)
        return following


def _steps(run: Run) -> Iterator[_Step]:
    """Every way in which the actions that the run orders can turn out."""
    orders, places = run.actions(), run.states
    outcomes: dict[str, list[tuple[str | None, float]]] = {}
    for robot in run.policy.mission.robots:
        model, place = robot.model, places[robot.name]
        if place is not None and robot.name in orders:
            actions = model.actions[model.index[place]]
            action = next(action for action in actions if action.name == orders[robot.name])
            outcomes[robot.name] = [(model.states[to], chance) for to, chance in action.outcomes]
            if action.fail > 0:
                outcomes[robot.name].append((None, action.fail))
    for combination in product(*outcomes.values()):
        observed = {name: place for name, (place, _) in zip(outcomes, combination, strict=True)}
        yield math.prod(chance for _, chance in combination), observed
