"""Value iteration on diagrams, in place, one number of failures after another."""

from functools import cached_property, reduce

from ...diagrams.weighted import Diagram, Substitution, keep_within
from ...markov.precision import AT_REST, BONUS
from ..engine import Engine
from ..model import JointModel, State
from .graph import Option, PlacementGraph, check_size, sorting
from .variables import Variables


class SymbolicEngine(Engine):
    name = "symbolic"
    size_unit = "nodes"

    def __init__(self, model: JointModel) -> None:
        super().__init__(model)
        check_size(model)
        self._variables = Variables(model)
        self._lower: list[Diagram] = []  # by placement

    def size(self) -> int:
        return self._variables.manager.peak_nodes

    def _lower_value(self, state: State) -> float:
        return self._look_up(self._lower, state)

    @cached_property
    def _graph(self) -> PlacementGraph:
        return PlacementGraph(self.model, self._variables)

    def _lower_bound(self) -> float:
        goal, nothing = self._variables.goal, self._variables.manager.constant(0)
        self._lower = [goal if self.model.all_rest(s) else nothing for s in self._graph.placements]
        self._solve(self._lower, raised=False)
        return self.value(self.model.start)

    def _upper_bound(self) -> float:
        upper = list(self._lower)
        self._solve(upper, raised=True)
        return self._look_up(upper, self.model.start)

    def _look_up(self, values: list[Diagram], state: State) -> float:
        sources = sorting(self.model, state.sites)
        number = self._graph.numbers[tuple(state.sites[robot] for robot in sources)]
        codes = [state.codes[robot] for robot in sources]
        return values[number].evaluate(self._variables.assignment(state.done, codes))

    def _solve(self, values: list[Diagram], raised: bool) -> None:
        graph, interleaved = self._graph, self.model.interleaved
        arrivals = [self._unread(number, value) for number, value in enumerate(values)]
        if interleaved:
            # Reading again changes nothing, so the two agree on all states that can occur, and
            # the values on arrival depend on fewer variables. Those of a target lack only the
            # labels of the site that the moving robot has left.
            values[:] = arrivals
        stale = [set(range(len(options))) for options in graph.options]  # to be tried again
        for layer in graph.layers():
            sweeps = 0
            while any(stale[number] for number in layer) and not self._gives_up(sweeps):
                sweeps += 1
                for number in layer if sweeps % 2 else reversed(layer):
                    if not stale[number]:
                        continue
                    keep_within(self._variables.manager, self.model.budget)
                    value, options = values[number], graph.options[number]
                    for index in stale[number]:
                        value = self._improve(value, options[index], arrivals, raised)
                    stale[number].clear()
                    if value != values[number]:
                        values[number] = value
                        arrivals[number] = value if interleaved else self._unread(number, value)
                        for source, index in graph.sources[number]:
                            stale[source].add(index)

    def _improve(
        self, value: Diagram, option: Option, arrivals: list[Diagram], raised: bool
    ) -> Diagram:
        outcomes = [_composed(arrivals[t.target], t.renaming) for t in option.transitions]
        if option.reading is not None:
            outcomes = [outcome.compose(option.reading) for outcome in outcomes]
        first, *rest = map(Diagram.scale, outcomes, [t.chance for t in option.transitions])
        offer = sum(rest, first).scale(BONUS) if raised else sum(rest, first)
        if raised and offer.exceeds(value, AT_REST):
            offer = offer.minimum(reduce(Diagram.maximum, outcomes))
        return value.maximum(offer) if offer.exceeds(value, AT_REST) else value

    def _unread(self, number: int, value: Diagram) -> Diagram:
        """The value before the robots of a placement read their labels, from the one after."""
        for robot, site in enumerate(self._graph.placements[number]):
            value = _composed(value, self._variables.step(robot, site))
        return value


def _composed(value: Diagram, substitution: Substitution | None) -> Diagram:
    return value if substitution is None else value.compose(substitution)
