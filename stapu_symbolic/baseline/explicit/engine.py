"""Value iteration on arrays, layer by layer.

Tasks only get done and robots only fail, so a *layer*, with one set of done tasks and one number of
failures, depends only on later ones, whatever the mission. Layers with equally many done
visits are solved side by side.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...markov.precision import AT_REST, LEAST_PROBABILITY
from ..model import JointModel, ReducedState
from ..solver import JointSolver
from .blocks import Block, BlockBuilder, Floats
from .layout import ArrayLayout
from .placements import Indices, Placements
from .stage import RobotSpot, Stage

Tables = dict[int, Floats]  # by stage: a row for each set of visits, a column for each placement


class ArraySolver(JointSolver[Tables]):
    """Gauss-Seidel sweeps over blocks of placements, forwards and backwards in turn."""

    name = "explicit"
    size_unit = "states"

    def __init__(self, model: JointModel) -> None:
        super().__init__(model)
        self._layout = ArrayLayout(model)
        self._placements = {d: Placements(stage.groups) for d, stage in self._layout.stages.items()}
        self._is_rising = False

    def size(self) -> int:
        return self._layout.states

    def _first_values(self) -> Tables:
        sets = len(self._layout.visit_sets)
        return {done: np.zeros((sets, self._placements[done].count)) for done in self._placements}

    def _copy(self, values: Tables) -> Tables:
        return {done: table.copy() for done, table in values.items()}

    def _may_have_underflowed(self) -> bool:
        moves = (move for robot in self.model.robots for options in robot.moves for move in options)
        rarest = min((chance for move in moves for _, chance in move.outcomes), default=1.0)
        least = min(table.min(where=table > 0, initial=1.0) for table in self._lower.values())
        movers = 1 if self.model.interleaved else len(self.model.robots)
        return bool(float(least) * rarest**movers < LEAST_PROBABILITY)

    def _look_up(self, values: Tables, state: ReducedState) -> float:
        done = state.done & self.model.bits.coded
        numbers = self._layout.stages[done].numbers
        spots = [
            numbers[RobotSpot(group, state.regions[robot], state.codes[robot])]
            for group, robots in enumerate(self.model.groups)
            for robot in robots
        ]
        visits = self._layout.visit_sets.searchsorted(state.done ^ done)
        return float(values[done][visits, self._placements[done].number(spots)])

    def _rise(self, values: Tables, optimistic: bool) -> None:
        for stage in reversed(self._layout.stages.values()):
            rows = self._placements[stage.done].rows()
            going_on = self._fill_ends(stage, rows, values)
            self._solve_stage(stage, rows, going_on, values[stage.done], optimistic)

    def _fill_ends(self, stage: Stage, rows: Indices, tables: Tables) -> Indices:
        """Sets the values of success and of completing a task with codes. Gives the other rows."""
        model, layout, table = self.model, self._layout, tables[stage.done]
        if stage.done | int(layout.visit_sets[-1]) == model.bits.all_done:
            rests = np.array([stage.robot(spot).rests[spot.region] for spot in stage.spots])
            table[-1, rests[rows].all(axis=1)] = 1.0
        finished = layout.masks([spot.finished for spot in stage.spots])
        finished = np.bitwise_or.reduce(finished[rows], axis=1)
        for tasks in set(np.unique(finished).tolist()) - {0}:
            later = layout.stages[stage.done | tasks]
            # A spot that completes some other task has no number there, and is in none of the rows.
            renamed = np.array([later.numbers.get(later.forget(spot), 0) for spot in stage.spots])
            numbers = np.flatnonzero(finished == tasks)
            targets = self._placements[later.done].numbers(renamed[rows[numbers]])
            table[:, numbers] = tables[later.done][:, targets]
        return np.flatnonzero(finished == 0)

    def _solve_stage(
        self, stage: Stage, rows: Indices, going_on: Indices, table: Floats, optimistic: bool
    ) -> None:
        layout = self._layout
        builder = BlockBuilder(stage, self._placements[stage.done])
        failed = np.array([spot.region == stage.robot(spot).failed for spot in stage.spots])
        failures = failed[rows[going_on]].sum(axis=1)
        by_failures = (going_on[failures == count] for count in reversed(range(rows.shape[1])))
        layers = [list(builder.blocks(numbers, rows[numbers])) for numbers in by_failures]
        visits = layout.masks([stage.robot(s).effects[s.region].finishes for s in stage.spots])
        visits = np.bitwise_or.reduce(visits[rows], axis=1) & layout.visits
        kinds, kind_of = np.unique(visits, return_inverse=True)
        tuning = self.model.tuning
        batch_size = max(tuning.joint_batch_layers, tuning.joint_batch_states // len(rows))
        for batch in self._batches(batch_size):
            # A placement that completes a visit starts with its final value, from a later layer.
            # More done tasks never do harm, so no offer in this layer exceeds that.
            reached = layout.visit_sets.searchsorted(kinds[:, None] | layout.visit_sets[batch])
            values = table[reached[kind_of], np.arange(len(rows))[:, None]]
            for blocks in layers:
                self._iterate(blocks, values, optimistic)
            table[batch] = values.T

    @cached_property
    def _levels(self) -> list[Indices]:
        """The sets of visits by their size, the largest first."""
        sets = self._layout.visit_sets
        sizes = np.fromiter((int(done).bit_count() for done in sets), np.intp, len(sets))
        return [np.flatnonzero(sizes == size) for size in np.unique(sizes)[::-1]]

    def _batches(self, most: int) -> Iterator[Indices]:
        for level in self._levels:
            yield from np.array_split(level, math.ceil(len(level) / most))

    def _iterate(self, blocks: list[Block], values: Floats, optimistic: bool) -> None:
        self._is_rising = True
        for sweep in self._phases.sweeps(lambda: self._is_rising):
            self._is_rising = False
            for block in blocks if sweep % 2 else reversed(blocks):
                self.model.budget.check()
                offers, current = block.best_offers(values, optimistic), values[block.numbers]
                better = offers > current * (1 + AT_REST)
                if better.any():
                    values[block.numbers] = np.where(better, offers, current)
                    self._is_rising = True
