"""Each thing that the round trips assume, broken at one dead end of a star."""

from dataclasses import replace

import pytest
from support.delivery import delivered
from support.missions import action, edge, engines_for, mission, planned
from support.plain import plain_probability
from support.shared import SHARED, close_to, needs_shared

import stapu_symbolic as stapu


def star(tasks=("F c",), starts=("hub",), edges=(), safety=None, **map_keys):
    """The way to c is riskier than all others, and the way back safer."""
    ways = [("hub", f"p{n}", 0.95) for n in range(4)] + [(f"p{n}", "hub", 0.8) for n in range(4)]
    ways += [("hub", "c", 0.5), ("c", "hub", 0.99), ("hub", "a", 0.9), ("a", "b", 0.9)]
    ways += [("b", "hub", 0.9), *edges]
    edges = [edge(*way, one_way=True) for way in ways]
    return mission(
        starts, [*(f"F p{n}" for n in range(4)), *tasks], safety, edges=edges, **map_keys
    )


def ending_at(task, *places):
    finish = frozenset(task.robots[0].model.index[place] for place in places)
    return replace(task, robots=tuple(replace(robot, finish=finish) for robot in task.robots))


def kept_for(task, robot):
    return replace(task, tasks=(*task.tasks[:-1], replace(task.tasks[-1], robots={robot})))


CASES = {  # with the number of dead ends that are round trips
    "none broken": (star(), 4),
    "done elsewhere too": (star(["F (c | a)"]), 3),
    "done elsewhere in two steps": (star(["F c | F (a & F b)"]), 3),
    "spoilt elsewhere": (star(["!a U c", "F a"]), 3),
    "a step of another task": (star(["F c", "F (a & F (c & F b))"]), 3),
    "passing the hub harms": (star(["F c", "!hub U b"], ["a"]), 0),
    "a second way in": (star(edges=[("a", "c", 0.9)]), 3),
    "a robot starts inside": (star(["F d"], ["c"], [("c", "d", 0.9), ("d", "c", 0.9)]), 3),
    "no rest inside": (star(safety="G (p0 -> X !p0)"), 3),
    "a finish at the hub": (ending_at(star(), "hub"), 0),
    "a finish in two of them": (ending_at(star(), "hub", "c", "p0"), 1),
    "two kinds of robot": (kept_for(star(starts=["hub", "a"]), "r2"), 0),
    "an action that slips": (star(actions=[action("a", {"b": 0.5, "hub": 0.5})]), 0),
}


@pytest.mark.parametrize("case", CASES)
def test_only_plain_dead_ends_are_round_trips(case):
    task, trips = CASES[case]
    expected = plain_probability(task)
    assert 0 < expected < 1
    for engine in engines_for(task):
        result = planned(task, engine, 0, tuning={"few_tasks": -1})
        assert result.team_probability == close_to(expected, 1e-10)
        assert delivered(result.policy).success >= expected * (1 - 1e-10)
        counts = [int(note.split()[0]) for note in result.notes if "round trips" in note]
        assert sum(counts) == trips


@needs_shared
@pytest.mark.parametrize("engine", ["auto", "levels", "mtbdd", "explicit"])
def test_the_reference_case(engine):
    task = stapu.load_mission(SHARED / "cases/faults/round-trips/spec.toml")
    assert stapu.plan(task, engine, 0).team_probability == close_to(0.688675688036, 1e-11)
