"""Counting states, choosing an engine, and refusing what does not fit."""

import itertools
import math

import numpy as np
import psutil
import pytest
from support.shared import close_to

from stapu_symbolic import InputError, LimitError, MemoryLimitError, joint_optimum
from stapu_symbolic.baseline.explicit.placements import Placements
from stapu_symbolic.baseline.sizes import RobotGroup, count_placements, count_transitions
from stapu_symbolic.baseline.symbolic.engine import DiagramSolver

GROUPS = [
    RobotGroup(3, [1, 4, 2, 5]),
    RobotGroup(1, [3, 2]),
    RobotGroup(2, [2]),
    RobotGroup(2, [1, 0, 3]),
]
OUTCOMES = [count for group in GROUPS for count in group.outcomes]


def all_placements():
    ends = itertools.accumulate(len(group.outcomes) for group in GROUPS)
    multisets = (
        itertools.combinations_with_replacement(range(end - len(group.outcomes), end), group.robots)
        for group, end in zip(GROUPS, ends, strict=True)
    )
    return [sum(parts, ()) for parts in itertools.product(*multisets)]


def test_the_counts_are_exact():
    rows = all_placements()
    assert count_placements(GROUPS) == len(rows)
    assert count_transitions(GROUPS, True) == sum(OUTCOMES[s] for row in rows for s in set(row))
    together = sum(math.prod(OUTCOMES[spot] for spot in row) for row in rows)
    assert count_transitions(GROUPS, False) == together


def test_placements_are_numbered_without_gaps():
    placements = Placements(GROUPS)
    rows = placements.rows()
    assert sorted(map(tuple, rows.tolist())) == all_placements()
    assert np.array_equal(placements.numbers(rows[:, ::-1]), np.arange(len(rows)))
    assert [placements.number(row) for row in rows.tolist()] == list(range(len(rows)))


@pytest.fixture
def star(make_mission):
    """Rooms to visit round a hall. Only the way in is risky."""

    def make(robots, rooms):
        moves = [("hall", {f"p{n}": 0.9, "fail": 0.1}) for n in range(rooms)]
        moves += [(f"p{n}", {"hall": 1.0}) for n in range(rooms)]
        return make_mission(moves, ["hall"] * robots, [f"F p{n}" for n in range(rooms)])

    return make


def test_auto_takes_arrays_for_few_tasks_and_diagrams_for_many(star):
    assert joint_optimum(star(2, 4)).engine == "explicit"
    many = joint_optimum(star(1, 40))
    assert (many.engine, many.joint_optimum) == ("symbolic", close_to(0.9**40))


@pytest.mark.parametrize("engine", ["auto", "explicit", "symbolic"])
def test_a_model_too_large_is_refused_with_its_size(star, engine):
    with pytest.raises(LimitError, match=r"too large: \d\.\d\de\+\d+ states before") as caught:
        joint_optimum(star(30, 12), engine)
    placements = math.comb(14 + 29, 30)
    assert (f"{placements:,} diagrams" in str(caught.value)) == (engine != "explicit")
    assert ("explicit engine needs 1.50e+14 states" in str(caught.value)) == (engine != "symbolic")


def test_the_memory_limit_decides_what_fits(star, engine):
    limit = psutil.Process().memory_info().rss / 2**20 + 100
    with pytest.raises(LimitError, match="MB to spare"):
        joint_optimum(star(8, 12), engine, memory_limit=limit)
    assert joint_optimum(star(1, 3), engine, limit).joint_optimum == close_to(0.9**3)


def test_the_kernels_memory_error_names_the_limit(star, monkeypatch):
    def out_of_memory(*_):
        raise MemoryError

    monkeypatch.setattr(DiagramSolver, "_improve", out_of_memory)
    with pytest.raises(MemoryLimitError, match="9000 MB is not enough"):
        joint_optimum(star(1, 3), "symbolic", memory_limit=9000)


@pytest.mark.parametrize("options", [{"engine": "mtbdd"}, {"memory_limit": 0}])
def test_bad_arguments(star, options):
    with pytest.raises(InputError):
        joint_optimum(star(1, 1), **options)
