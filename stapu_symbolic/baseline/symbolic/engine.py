"""Value iteration on diagrams, in place, one number of failures after another."""

from functools import cached_property, partial, reduce

from ...diagrams.weighted import Diagram, Substitution, keep_within
from ...markov.precision import AT_REST, BONUS
from ..model import JointModel, ReducedState
from ..solver import JointSolver
from .graph import PlacementChoice, PlacementGraph, check_size, sorting
from .variables import JointVariables


class DiagramSolver(JointSolver[list[Diagram]]):
    """Keeps a diagram for each placement, and tries a choice again only if a target has risen."""

    name = "symbolic"
    size_unit = "nodes"

    def __init__(self, model: JointModel) -> None:
        super().__init__(model)
        check_size(model)
        self._variables = JointVariables(model)

    def size(self) -> int:
        return self._variables.manager.peak_nodes

    @cached_property
    def _graph(self) -> PlacementGraph:
        return PlacementGraph(self.model, self._variables)

    def _first_values(self) -> list[Diagram]:
        goal, nothing = self._variables.goal, self._variables.manager.constant(0)
        return [goal if self.model.all_rest(at) else nothing for at in self._graph.placements]

    def _copy(self, values: list[Diagram]) -> list[Diagram]:
        return list(values)

    def _look_up(self, values: list[Diagram], state: ReducedState) -> float:
        sources = sorting(self.model, state.regions)
        number = self._graph.numbers[tuple(state.regions[robot] for robot in sources)]
        codes = [state.codes[robot] for robot in sources]
        return values[number].evaluate(self._variables.assignment(state.done, codes))

    def _rise(self, values: list[Diagram], optimistic: bool) -> None:
        graph, interleaved = self._graph, self.model.interleaved
        arrivals = [self._unread(number, value) for number, value in enumerate(values)]
        if interleaved:
            # Reading again changes nothing, so the two agree on all states that can occur, and
            # the values on arrival depend on fewer variables. Those of a target lack only the
            # labels of the region that the moving robot has left.
            values[:] = arrivals
        stale = [set(range(len(options))) for options in graph.options]  # to be tried again
        for layer in graph.layers():
            for sweep in self._phases.sweeps(partial(any, [stale[number] for number in layer])):
                for number in layer if sweep % 2 else reversed(layer):
                    if not stale[number]:
                        continue
                    keep_within(self._variables.manager, self.model.budget)
                    value, options = values[number], graph.options[number]
                    for index in stale[number]:
                        value = self._improve(value, options[index], arrivals, optimistic)
                    stale[number].clear()
                    if value != values[number]:
                        values[number] = value
                        arrivals[number] = value if interleaved else self._unread(number, value)
                        for source, index in graph.sources[number]:
                            stale[source].add(index)

    def _improve(
        self, value: Diagram, option: PlacementChoice, arrivals: list[Diagram], optimistic: bool
    ) -> Diagram:
        outcomes = [_composed(arrivals[t.target], t.renaming) for t in option.transitions]
        if option.reading is not None:
            outcomes = [outcome.compose(option.reading) for outcome in outcomes]
        first, *rest = map(Diagram.scale, outcomes, [t.chance for t in option.transitions])
        offer = sum(rest, first).scale(BONUS) if optimistic else sum(rest, first)
        if optimistic and offer.exceeds(value, AT_REST):
            offer = offer.minimum(reduce(Diagram.maximum, outcomes))
        return value.maximum(offer) if offer.exceeds(value, AT_REST) else value

    def _unread(self, number: int, value: Diagram) -> Diagram:
        """The value before the robots of a placement read their labels, from the one after."""
        for robot, region in enumerate(self._graph.placements[number]):
            value = _composed(value, self._variables.step(robot, region))
        return value


def _composed(value: Diagram, substitution: Substitution | None) -> Diagram:
    return value if substitution is None else value.compose(substitution)
