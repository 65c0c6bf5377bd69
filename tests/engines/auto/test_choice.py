import gc
from dataclasses import replace

import pytest
from support.missions import action, generated, mission

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget
from stapu_symbolic.diagrams import bdd
from stapu_symbolic.engines.auto.choice import choose_engine
from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.model.mission import Task
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.team.team import Team


def chosen(task, minimize_cost=False):
    rules = Rules(task)
    objective = Objective.COST if minimize_cost else Objective.PROBABILITY
    return choose_engine(Team(rules, rules.start, Budget()), objective)[0]


def test_auto_follows_the_shape_of_the_mission(backend):
    assert chosen(generated("office", tasks=5)) == "explicit"
    assert chosen(generated("office", tasks=40)) == "mtbdd"
    assert chosen(generated("grid", tasks=14, places=144, failure_points=144)) == "explicit"
    grid = generated("grid", tasks=40, places=144, failure_points=100)
    assert chosen(grid) == "mtbdd"
    first, second = (task.formula.atoms()[0] for task in grid.tasks[:2])
    delivery = Task("delivery", parse_formula(f"F ({first} & F {second})"))
    mixed = replace(grid, tasks=(*grid.tasks, delivery))
    assert chosen(mixed) == ("levels" if backend == "cudd" else "mtbdd")
    assert chosen(mixed, minimize_cost=True) == "mtbdd"


def test_an_engine_that_cannot_take_a_mission_names_one_that_can():
    slipping = mission(["a"], ["F b"], actions=[action("a", {"a": 0.5, "b": 0.5})])
    with pytest.raises(stapu.EngineError, match=r"'r1'.*'mtbdd' or 'explicit'"):
        stapu.plan(slipping, "levels")
    with pytest.raises(stapu.EngineError, match=r"cost.*'mtbdd' or 'explicit'"):
        stapu.plan(generated("ring"), "levels", minimize_cost=True)
    with pytest.raises(stapu.LimitError, match=r"memory limit.*'mtbdd'"):
        stapu.plan(generated("ring", tasks=80), "explicit")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"engine": "mtbd"}, "Did you mean 'mtbdd'"),
        ({"reallocations": -1}, "0 or more"),
        ({"reallocations": 1.5}, "whole number"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"memory_limit": 0}, "memory limit"),
        ({"backend": "cud"}, "Did you mean 'cudd'"),
        ({"order": "depth_first"}, "Did you mean 'depth-first'"),
        ({"order": ["t1"]}, "'t2' 0 times"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(stapu.InputError, match=message):
        stapu.plan(mission(["a"], ["F a", "F b"], edges=[["a", "b"]]), **options)


@pytest.mark.parametrize("engine", ["levels", "mtbdd"])
def test_diagrams_are_freed_without_complaint(engine, backend):
    def fail_inside_a_cycle():
        caught = []
        try:
            stapu.plan(generated("ring", tasks=4), engine, progress=lambda _: 1 / 0)
        except ZeroDivisionError as error:
            caught.append(error)

    fail_inside_a_cycle()
    gc.collect()  # a complaint here is a warning, which fails the test
    waiting = len(bdd._retired)
    stapu.plan(generated("ring", tasks=4), engine)
    assert len(bdd._retired) <= waiting - (backend == "cudd")
