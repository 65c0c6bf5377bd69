"""Value iteration on arrays, layer by layer.

Tasks only get done and robots only fail, so a *layer*, with one set of done tasks and one number of
failures, depends only on later ones. Layers with equally many done visits are solved side by side.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...markov.precision import AT_REST, LEAST_PROBABILITY
from ..engine import Engine
from ..model import JointModel, State
from .blocks import Block, BlockBuilder, Floats
from .placements import Indices, Placements
from .space import BATCH, Space
from .stage import Spot, Stage

_BATCH_STATES = 2**15  # few placements leave room for more layers in a batch

Tables = dict[int, Floats]  # by stage: a row for each set of visits, a column for each placement


class ExplicitEngine(Engine):
    name = "explicit"
    size_unit = "states"

    def __init__(self, model: JointModel) -> None:
        super().__init__(model)
        self._space = Space(model)
        self._placements = {d: Placements(stage.groups) for d, stage in self._space.stages.items()}
        self._lower: Tables = {}

    def size(self) -> int:
        return self._space.states

    def _lower_value(self, state: State) -> float:
        return self._look_up(self._lower, state)

    def _lower_bound(self) -> float:
        for done, placements in self._placements.items():
            self._lower[done] = np.zeros((len(self._space.visit_sets), placements.count))
        self._solve(self._lower, raised=False)
        return self.value(self.model.start)

    def _upper_bound(self) -> float:
        upper = {done: table.copy() for done, table in self._lower.items()}
        self._solve(upper, raised=True)
        return self._look_up(upper, self.model.start)

    def _may_have_underflowed(self) -> bool:
        moves = (move for sites in self.model.maps for own in sites.moves for move in own)
        rarest = min((chance for move in moves for _, chance in move.outcomes), default=1.0)
        least = min(table.min(where=table > 0, initial=1.0) for table in self._lower.values())
        movers = 1 if self.model.interleaved else len(self.model.maps)
        return bool(float(least) * rarest**movers < LEAST_PROBABILITY)

    def _look_up(self, tables: Tables, state: State) -> float:
        done = state.done & self.model.bits.coded
        numbers = self._space.stages[done].numbers
        spots = [
            numbers[Spot(group, state.sites[robot], state.codes[robot])]
            for group, robots in enumerate(self.model.groups)
            for robot in robots
        ]
        visits = self._space.visit_sets.searchsorted(state.done ^ done)
        return float(tables[done][visits, self._placements[done].number(spots)])

    def _solve(self, tables: Tables, raised: bool) -> None:
        for stage in reversed(self._space.stages.values()):
            rows = self._placements[stage.done].rows()
            going_on = self._fill_ends(stage, rows, tables)
            self._solve_stage(stage, rows, going_on, tables[stage.done], raised)

    def _fill_ends(self, stage: Stage, rows: Indices, tables: Tables) -> Indices:
        """Sets the values of success and of completing a task with codes. Gives the other rows."""
        model, space, table = self.model, self._space, tables[stage.done]
        if stage.done | int(space.visit_sets[-1]) == model.bits.all_done:
            rests = np.array([stage.sites(spot).rests[spot.site] for spot in stage.spots])
            table[-1, rests[rows].all(axis=1)] = 1.0
        finished = space.masks([spot.finished for spot in stage.spots])
        finished = np.bitwise_or.reduce(finished[rows], axis=1)
        for tasks in set(np.unique(finished).tolist()) - {0}:
            later = space.stages[stage.done | tasks]
            # A spot that completes some other task has no number there, and is in none of the rows.
            renamed = np.array([later.numbers.get(later.forget(spot), 0) for spot in stage.spots])
            numbers = np.flatnonzero(finished == tasks)
            targets = self._placements[later.done].numbers(renamed[rows[numbers]])
            table[:, numbers] = tables[later.done][:, targets]
        return np.flatnonzero(finished == 0)

    def _solve_stage(
        self, stage: Stage, rows: Indices, going_on: Indices, table: Floats, raised: bool
    ) -> None:
        space = self._space
        builder = BlockBuilder(stage, self._placements[stage.done])
        failed = np.array([spot.site == stage.sites(spot).failed for spot in stage.spots])
        failures = failed[rows[going_on]].sum(axis=1)
        by_failures = (going_on[failures == count] for count in reversed(range(rows.shape[1])))
        layers = [list(builder.blocks(numbers, rows[numbers])) for numbers in by_failures]
        visits = space.masks([stage.sites(s).effects[s.site].finishes for s in stage.spots])
        visits = np.bitwise_or.reduce(visits[rows], axis=1) & space.visits
        kinds, kind_of = np.unique(visits, return_inverse=True)
        for batch in self._batches(max(BATCH, _BATCH_STATES // len(rows))):
            # A placement that completes a visit starts with its final value, from a later layer.
            # More done tasks never do harm, so no offer in this layer exceeds that.
            reached = space.visit_sets.searchsorted(kinds[:, None] | space.visit_sets[batch])
            values = table[reached[kind_of], np.arange(len(rows))[:, None]]
            for blocks in layers:
                self._iterate(blocks, values, raised)
            table[batch] = values.T

    @cached_property
    def _levels(self) -> list[Indices]:
        """The sets of visits by their size, the largest first."""
        sets = self._space.visit_sets
        sizes = np.fromiter((int(done).bit_count() for done in sets), np.intp, len(sets))
        return [np.flatnonzero(sizes == size) for size in np.unique(sizes)[::-1]]

    def _batches(self, most: int) -> Iterator[Indices]:
        for level in self._levels:
            yield from np.array_split(level, -(-len(level) // most))

    def _iterate(self, blocks: list[Block], values: Floats, raised: bool) -> None:
        sweeps, rising = 0, True
        while rising and not self._gives_up(sweeps):
            sweeps, rising = sweeps + 1, False
            for block in blocks if sweeps % 2 else reversed(blocks):
                self.model.budget.check()
                offers, own = block.best_offers(values, raised), values[block.numbers]
                better = offers > own * (1 + AT_REST)
                if better.any():
                    values[block.numbers] = np.where(better, offers, own)
                    rising = True
