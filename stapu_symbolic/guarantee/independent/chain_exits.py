"""The exits of a plan for independent general robots, listed as they are wanted.

An *ending* gives each robot an appearance: some break the plan, and the rest are intact. Its chance
is a sum over time of the product of the robots' chances. Several endings may give the same state.
"""

import heapq
from collections import defaultdict

import numpy as np

from ...semantics.rules import JointState, Local, Rules
from ..outcome import UnlistedExits
from .recent import Recent
from .robot_chain import Chances, RobotChain
from .standing import BREAKING, INTACT, Standing

# The first robot that breaks the plan, and the appearances chosen so far, beginning with its own.
_Partial = tuple[int, tuple[int, ...]]


class ChainExits(UnlistedExits):
    """Draws the endings by best-first branch and bound, choosing one robot after another."""

    def __init__(
        self,
        rules: Rules,
        chains: list[RobotChain],
        steps: int,
        total: float,
        recent: Recent,
        drawn_at_once: int,
    ) -> None:
        self._rules, self._chains, self._steps = rules, chains, steps
        self._recent, self._drawn_at_once = recent, drawn_at_once
        self.total = self.likeliest = total
        standings = {seen.standing for chain in chains for seen in chain.appearances}
        self.needs_failure = Standing.STRAYED not in standings
        self._queue: list[tuple[float, _Partial]] = [(-total, (n, ())) for n in range(len(chains))]

    def chance(self, state: JointState) -> float | None:
        alive = sum(state.robots[chain.index] is not None for chain in self._chains)
        if not alive or alive + state.robots.count(None) < len(state.robots):
            return None
        options, possibly_done = [], 0
        for chain in self._chains:
            options.append(self._showing(chain, state))
            if not options[-1]:
                return None
            for number in options[-1]:
                possibly_done |= chain.appearances[number].done
        if possibly_done != state.done:
            return None
        # The chances over time, by the tasks done so far and whether the plan is broken.
        runs: dict[tuple[int, bool], Chances] = {(0, False): np.ones(self._steps)}
        for chain, rows, numbers in zip(self._chains, self._rows(), options, strict=True):
            before, runs = runs, defaultdict(lambda: np.zeros(self._steps))
            for (done, is_broken), chances in before.items():
                for number in numbers:
                    _, by_robot, standing = chain.appearances[number]
                    runs[done | by_robot, is_broken or standing in BREAKING] += (
                        chances * rows[number]
                    )
        return float(runs[state.done, True].sum()) or None

    def draw(self) -> list[JointState]:
        rows, states = self._rows(), []
        for _ in range(self._drawn_at_once):
            if not self._queue:
                break
            _, partial = heapq.heappop(self._queue)
            if len(partial[1]) < len(self._chains):
                self._branch(partial, rows)
            else:
                states.append(self._state(partial))
        self.exhausted = not self._queue
        self.likeliest = -self._queue[0][0] if self._queue else 0.0
        return states

    def _branch(self, partial: _Partial, rows: list[Chances]) -> None:
        """Chooses the next robot. In the bound, each later one is in its likeliest appearance."""
        breaker, chosen = partial
        order = self._order(breaker)
        robot, *later = order[len(chosen) :]
        others = np.ones(self._steps)
        for earlier, number in zip(order, chosen, strict=False):
            others *= rows[earlier][number]
        for number in later:
            others *= rows[number].max(axis=0)
        allowed = BREAKING if robot == breaker else INTACT if robot < breaker else INTACT + BREAKING
        bounds = (rows[robot] * others).sum(axis=1).tolist()
        for number, appearance in enumerate(self._chains[robot].appearances):
            if bounds[number] and appearance.standing in allowed:
                heapq.heappush(self._queue, (-bounds[number], (breaker, (*chosen, number))))

    def _order(self, breaker: int) -> list[int]:
        return [breaker, *range(breaker), *range(breaker + 1, len(self._chains))]

    def _state(self, ending: _Partial) -> JointState:
        breaker, chosen = ending
        robots: list[Local | None] = [None] * len(self._rules.kinds)
        done = 0
        for robot, number in zip(self._order(breaker), chosen, strict=True):
            chain = self._chains[robot]
            robots[chain.index] = chain.appearances[number].local
            done |= chain.appearances[number].done
        return self._rules.join(done, robots)

    def _showing(self, chain: RobotChain, state: JointState) -> list[int]:
        """The robot's appearances that agree with the state."""
        wanted, undone = state.robots[chain.index], ~state.done
        return [
            number
            for number, (local, done, standing) in enumerate(chain.appearances)
            if not done & undone
            and self._rules.forget(local, state.done) == wanted
            and standing is not Standing.VIOLATED
        ]

    def _rows(self) -> list[Chances]:
        size = 8 * self._steps * sum(len(chain.appearances) for chain in self._chains)
        return self._recent.get(
            self, size, lambda: [chain.by_appearance(self._steps) for chain in self._chains]
        )
