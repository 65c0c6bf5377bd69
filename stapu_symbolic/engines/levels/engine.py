"""The `levels` engine: Dijkstra's algorithm on BDDs, for move-or-fail robots.

A robot's values are a stack of nested sets, one for each distinct probability: the progress values
that are worth at least that. Levels are filled from the best down, only as far as a query needs.
Unlike in `BestFirst`, what is settled is a set that grows, and a region is settled many times.
"""

import heapq
import math
from bisect import bisect_left
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from ...diagrams.bdd import Bdd, BddManager, count_nodes
from ...errors import EngineError
from ...markov.precision import chance_of, risk_of
from ...semantics.objective import Objective
from ...team.encoding import Encoding, Update, task_variables
from ...team.regions import RegionGraph
from ...team.team import Team
from ..values.base import Entry, ValueMethod, Values
from ..values.engine import ValueEngine

# A level is a risk. A stack has (level, the set that is worth at least that), best first.
Stack = list[tuple[int, Bdd]]


class _MapRelation(NamedTuple):
    """The transition relation of one map, partitioned by region."""

    steps: list[Update]  # of the DFAs
    entrances: list[list[tuple[int, int]]]  # the moves into it, as (source, risk)


class LevelValues(Values):
    """Filled by the queries. One that is interrupted leaves its offers for the next to settle."""

    def __init__(
        self,
        method: "LevelsMethod",
        regions: RegionGraph,
        switch: "Entry[LevelValues] | None",
        given: int,
    ) -> None:
        self._method, self._regions, self._switch = method, regions, switch
        self.stacks: list[Stack] = [[] for _ in regions.regions]
        self._offers: dict[int, dict[int, list[Bdd]]] = {}  # level: region: sets
        self._queue: list[int] = []
        self._switches_taken = 0
        self._filled = -1  # all levels up to this one are final
        if switch is None:
            self._offer_switch(0, method.encoding.goal(given))

    def value(self, node: int, progress: int, at_least: float = 0.0) -> float:
        stack = self.stacks[self._regions.region_of[node]]
        point = self._method.point(progress)
        worst = risk_of(at_least) if at_least else math.inf
        while not (stack and point <= stack[-1][1]):
            if self._filled >= worst or (level := self._next_level()) is None or level > worst:
                return 0.0
            self._fill(level)
        level = stack[bisect_left(stack, True, key=lambda entry: point <= entry[1])][0]
        return chance_of(level)

    def _team(self) -> list["LevelValues"]:
        """This robot's values and those of the robots after it."""
        team = [self]
        while team[-1]._switch:
            team.append(team[-1]._switch.values)
        return team

    def _next_level(self) -> int | None:
        levels = []
        for values in self._team():
            levels += values._queue[:1] + [level for level, _ in values._new_switches()[:1]]
        return min(levels, default=None)

    def _new_switches(self) -> Stack:
        if self._switch is None:
            return []
        after = self._switch.values
        return after.stacks[after._regions.region_of[self._switch.node]][self._switches_taken :]

    def _fill(self, level: int) -> None:
        for values in reversed(self._team()):
            if values._filled < level:
                values._take_switches(level)
                while values._queue and values._queue[0] <= level:
                    values._settle(values._queue[0])
                values._filled = level

    def _take_switches(self, up_to: int) -> None:
        encoding = self._method.encoding
        for level, worth in self._new_switches():
            if self._switch and level <= up_to:
                self._offer_switch(
                    level, encoding.before(encoding.switch(self._switch.codes), worth)
                )
                self._switches_taken += 1

    def _offer_switch(self, level: int, worth: Bdd) -> None:
        for number, region in enumerate(self._regions.regions):
            if region.rests:
                self._offers_at(level)[number].append(worth)

    def _offers_at(self, level: int) -> dict[int, list[Bdd]]:
        if level not in self._offers:
            self._offers[level] = defaultdict(list)
            heapq.heappush(self._queue, level)
        return self._offers[level]

    def _settle(self, level: int) -> None:
        method, offers = self._method, self._offers[level]
        steps, entrances = method.relation(self._regions)
        before, nothing = method.encoding.before, method.encoding.manager.false
        while offers:  # moves without risk add to the offers of this same level
            method.check_budget()
            number = next(iter(offers))
            stack = self.stacks[number]
            worth = known = stack[-1][1] if stack else nothing
            is_end_component = self._regions.regions[number].is_end_component
            for offer in offers[number]:
                worth |= before(steps[number], offer) if is_end_component else offer
            method.updates += 1
            if worth == known:
                del offers[number]
                continue
            arrival = worth if is_end_component else before(steps[number], worth)
            del offers[number]  # only now, since a diagram operation may run out of memory
            if stack and stack[-1][0] == level:
                stack.pop()
            stack.append((level, worth))
            for source, risk in entrances[number]:
                self._offers_at(level + risk)[source].append(arrival)
        del self._offers[heapq.heappop(self._queue)]


class LevelsMethod(ValueMethod[LevelValues]):
    """Raises EngineError for a general robot."""

    size_unit = "nodes"

    def __init__(self, team: Team) -> None:
        super().__init__(team)
        for robot in team.mission.robots:
            if not robot.model.is_move_or_fail:
                raise EngineError(
                    f"the engine 'levels' takes move-or-fail robots only, and {robot.name!r} has "
                    "an action with several successors. Use the engine 'mtbdd' or 'explicit'."
                )
        variables = task_variables(team.bits, team.task_order)
        self.encoding = Encoding(team.bits, variables, BddManager(variables, team.backend))
        self.point = lru_cache(maxsize=4096)(self.encoding.point)
        self._relations: dict[RegionGraph, _MapRelation] = {}

    def solve(
        self, regions: RegionGraph, switch: Entry[LevelValues] | None, given: int
    ) -> LevelValues:
        return LevelValues(self, regions, switch, given)

    def size(self) -> int:
        return self.encoding.manager.peak_nodes()

    def count(self, values: list[LevelValues]) -> int:
        return count_nodes(worth for one in values for stack in one.stacks for _, worth in stack)

    def check_budget(self) -> None:
        self.encoding.manager.keep_within(self.team.budget)

    def relation(self, regions: RegionGraph) -> _MapRelation:
        if regions not in self._relations:
            relation = _MapRelation([], [])
            for target, region in enumerate(regions.regions):
                self.check_budget()
                relation.steps.append(self.encoding.step(region.effect))
                moves = ((s, regions.regions[s].moves[target]) for s in regions.sources[target])
                relation.entrances.append([(source, risk_of(chance)) for source, chance in moves])
            self._relations[regions] = relation
        return self._relations[regions]


class LevelsEngine(ValueEngine):
    """Good where the moves have few distinct probabilities: each product of them is a level."""

    name = "levels"
    method_type = LevelsMethod

    def __init__(self, team: Team, objective: Objective) -> None:
        if objective is Objective.COST:
            raise EngineError(
                "the engine 'levels' cannot minimise cost. Use the engine 'mtbdd' or 'explicit'."
            )
        super().__init__(team, objective)
