"""Value iteration for one robot, with one diagram over the task bits for each region.

Regions are updated in place along a tour of the map, one move at a time, because what can be done
"in d steps" has no structure to share.
"""

from collections.abc import Callable, Collection, Iterator
from functools import reduce

from ...diagrams.weighted import Diagram, Substitution
from ...markov.precision import AT_REST, BONUS, MOST_SWEEPS, PRECISION
from ...team.regions import RegionGraph

Trim = Callable[[int, Diagram], Diagram]  # may drop parts of what is offered to a region


class Iteration:
    def __init__(
        self,
        regions: RegionGraph,
        steps: list[Substitution],
        tour: list[int],
        on_update: Callable[[], None],
    ) -> None:
        """`steps` are the regions' DFA steps. `on_update` may raise to stop the iteration."""
        self._regions, self._steps, self._tour, self._on_update = regions, steps, tour, on_update

    def solve(self, switch: Diagram, trim: Trim | None) -> tuple[list[Diagram], bool]:
        """The values by region, given those of the switch, and whether they have converged."""
        lower = [
            self._offered(number, switch if region.rests else switch.scale(0), trim)
            for number, region in enumerate(self._regions.regions)
        ]
        converged = self._raise(lower, trim, upper=False)
        if converged and self._regions.repeatable:
            upper = list(lower)
            converged = self._raise(upper, trim, upper=True) and not any(
                high.exceeds(low, PRECISION) for high, low in zip(upper, lower, strict=True)
            )
        return lower, converged

    def _raise(self, values: list[Diagram], trim: Trim | None, upper: bool) -> bool:
        """Works in place. False if the values are not at rest after MOST_SWEEPS tours."""
        regions = self._regions
        arrivals = [self._arrival(number, value) for number, value in enumerate(values)]
        risen = [dict.fromkeys(region.targets()) for region in regions.regions]  # by source
        sweeps = 0
        while any(risen):
            if regions.repeatable and sweeps == MOST_SWEEPS:
                return False
            sweeps += 1
            for number in self._tour:
                if not risen[number]:
                    continue
                self._on_update()
                value, targets, risen[number] = values[number], risen[number], {}
                for offer in self._moves(number, targets, arrivals, upper):
                    raised = value.maximum(self._offered(number, offer, trim))
                    if raised.exceeds(value, AT_REST):
                        value = raised
                if value is not values[number]:
                    values[number], arrivals[number] = value, self._arrival(number, value)
                    for source in regions.sources[number]:
                        risen[source][number] = None
        return True

    def _moves(
        self, number: int, targets: Collection[int], arrivals: list[Diagram], upper: bool
    ) -> Iterator[Diagram]:
        """The values of the region's moves that may lead to one of the targets."""
        region = self._regions.regions[number]
        yield from (arrivals[t].scale(region.moves[t]) for t in targets if t in region.moves)
        for branching in region.branchings:
            if any(target in targets for target, _ in branching):
                mean = reduce(
                    Diagram.__add__, (arrivals[t].scale(chance) for t, chance in branching)
                )
                if upper and (number, branching) in self._regions.repeatable:
                    best = reduce(Diagram.maximum, (arrivals[target] for target, _ in branching))
                    mean = mean.scale(BONUS).minimum(best)
                yield mean

    # An end component's value has its DFA step inside, so it is the value of arriving too.

    def _offered(self, number: int, value: Diagram, trim: Trim | None) -> Diagram:
        if self._regions.regions[number].is_end_component:
            value = value.compose(self._steps[number])
        return trim(number, value) if trim else value

    def _arrival(self, number: int, value: Diagram) -> Diagram:
        is_end_component = self._regions.regions[number].is_end_component
        return value if is_end_component else value.compose(self._steps[number])
