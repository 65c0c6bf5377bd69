"""Value iteration for one robot, with one diagram over the task bits for each region.

Regions are updated in place along a tour of the map, one move at a time, because what can be done
"in d steps" has no structure to share.
"""

from collections.abc import Callable, Collection, Iterator
from functools import partial, reduce

from ...diagrams.weighted import Diagram, Substitution
from ...markov.iteration import TwoSidedIteration
from ...markov.precision import AT_REST, BONUS, PRECISION
from ...team import walks
from ...team.regions import RegionGraph
from ...team.team import Team
from ..values.base import iteration_on

Trim = Callable[[int, Diagram], Diagram]  # may drop parts of what is offered to a region


class DiagramSweeps:
    """The sweeps of the two-sided iteration on one map."""

    def __init__(
        self,
        team: Team,
        regions: RegionGraph,
        steps: list[Substitution],
        on_update: Callable[[], None],
    ) -> None:
        """`steps` are the regions' DFA steps. `on_update` may raise to stop the iteration."""
        self._team, self._regions, self._steps, self._on_update = team, regions, steps, on_update
        self._tour = walks.tour(regions.neighbours, team.budget)

    def solve(self, switch: Diagram, trim: Trim | None) -> tuple[list[Diagram], bool]:
        """The values by region, given those of the switch, and whether they have converged."""
        lower = [
            self._offered(number, switch if region.rests else switch.scale(0), trim)
            for number, region in enumerate(self._regions.regions)
        ]
        iteration = iteration_on(self._team, self._regions)
        upper = iteration.solve(lower, partial(self._rise, iteration, trim), list.copy)
        if upper is None or upper is lower:
            return lower, upper is lower
        gaps = (high.exceeds(low, PRECISION) for high, low in zip(upper, lower, strict=True))
        return lower, not any(gaps)

    def _rise(
        self,
        iteration: TwoSidedIteration,
        trim: Trim | None,
        values: list[Diagram],
        optimistic: bool,
    ) -> None:
        regions = self._regions
        arrivals = [self._arrival(number, value) for number, value in enumerate(values)]
        # For each region, the targets that have risen since its last update.
        risen = [dict.fromkeys(region.targets()) for region in regions.regions]
        for _ in iteration.sweeps(lambda: any(risen)):
            for number in self._tour:
                if not risen[number]:
                    continue
                self._on_update()
                value, targets, risen[number] = values[number], risen[number], {}
                for offer in self._moves(number, targets, arrivals, optimistic):
                    raised = value.maximum(self._offered(number, offer, trim))
                    if raised.exceeds(value, AT_REST):
                        value = raised
                if value is not values[number]:
                    values[number], arrivals[number] = value, self._arrival(number, value)
                    for source in regions.sources[number]:
                        risen[source][number] = None

    def _moves(
        self, number: int, targets: Collection[int], arrivals: list[Diagram], optimistic: bool
    ) -> Iterator[Diagram]:
        """The values of the region's moves that may lead to one of the targets."""
        region = self._regions.regions[number]
        yield from (arrivals[t].scale(region.moves[t]) for t in targets if t in region.moves)
        for branching in region.branchings:
            if any(target in targets for target, _ in branching):
                mean = reduce(
                    Diagram.__add__, (arrivals[t].scale(chance) for t, chance in branching)
                )
                if optimistic and (number, branching) in self._regions.repeatable:
                    best = reduce(Diagram.maximum, (arrivals[target] for target, _ in branching))
                    mean = mean.scale(BONUS).minimum(best)
                yield mean

    # An end component's value has its DFA step inside, so it is the value of arriving too.

    def _offered(self, number: int, value: Diagram, trim: Trim | None) -> Diagram:
        self._team.budget.check()
        if self._regions.regions[number].is_end_component:
            value = value.compose(self._steps[number])
        return trim(number, value) if trim else value

    def _arrival(self, number: int, value: Diagram) -> Diagram:
        self._team.budget.check()
        is_end_component = self._regions.regions[number].is_end_component
        return value if is_end_component else value.compose(self._steps[number])
