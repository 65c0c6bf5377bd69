"""All states of the explicit engine: stages, times placements, times sets of done visits."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...budget import MEGABYTE
from ..model import JointModel
from ..sizes import TooLarge, amount, count_placements, count_transitions
from .stage import MOST_SPOTS, Stage

Masks = NDArray[Any]  # sets of tasks; Python integers where 63 bits are too few

_MOST_VISIT_SETS = 2**23
_BYTES_FOR_A_TRANSITION = 24


class ArrayLayout:
    """Here a *visit* is any task without codes. Raises TooLarge if the budget is too small."""

    def __init__(self, model: JointModel) -> None:
        self._model = model
        self.visits = model.bits.all_done & ~model.bits.coded
        self.visit_sets = self._visit_sets()  # those that robots can have done, sorted
        self.stages: dict[int, Stage] = {}
        self.states = 0
        self._working_bytes = 0
        waiting, spots = {model.start.done & model.bits.coded}, 0
        while waiting:
            done = min(waiting)  # so no stage comes after one that it leads to
            stage = self.stages[done] = Stage(model, done, MOST_SPOTS - spots)
            spots += len(stage.spots)
            waiting |= {done | spot.finished for spot in stage.spots}
            waiting.remove(done)
            self._add(stage, is_last=not waiting)

    def masks(self, sets: list[int]) -> Masks:
        return np.array(sets, np.int64 if self._model.bits.all_done < 2**63 else object)

    def _visit_sets(self) -> Masks:
        sets = self.masks([self._model.start.done & self.visits])
        effects = {effect for reduced in self._model.robots for effect in reduced.effects}
        for finishes in {effect.finishes & self.visits for effect in effects}:
            self._model.budget.check()
            # Both halves are nearly sorted, so a merge sort is far quicker than `np.unique`.
            merged = np.sort(np.concatenate([sets, sets | finishes]), kind="stable")
            sets = merged[np.append(True, merged[1:] != merged[:-1])]
            if len(sets) > _MOST_VISIT_SETS // (16 if sets.dtype == object else 1):
                raise TooLarge(f"at least {amount(len(sets))} sets of done tasks")
        return sets

    def _add(self, stage: Stage, is_last: bool) -> None:
        model = self._model
        placements = count_placements(stage.groups)
        transitions = count_transitions(stage.groups, model.interleaved)
        self.states += placements * len(self.visit_sets)
        # The values stay to the end. Matrices, rows of spots and batches last for one stage.
        words = (
            8
            + 4 * len(model.robots)
            + 3 * min(model.tuning.joint_batch_layers, len(self.visit_sets))
        )
        working = transitions * _BYTES_FOR_A_TRANSITION + placements * words * 8
        self._working_bytes = max(self._working_bytes, working)
        needed = self.states * (8 if model.iteration_ends else 16) + self._working_bytes
        if needed > model.budget.check():
            raise TooLarge(
                f"{'' if is_last else 'at least '}{amount(self.states)} states in "
                f"{amount(needed // MEGABYTE + 1)} MB, with "
                f"{amount(model.budget.check() // MEGABYTE)} MB to spare"
            )
