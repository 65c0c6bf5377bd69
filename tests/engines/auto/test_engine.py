import math
import threading
from collections import Counter

import pytest
from support.missions import generated, planned
from support.random_missions import random_mission
from support.shared import close_to

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget, Deadline
from stapu_symbolic.engines.auto.schedule import Schedule
from stapu_symbolic.engines.contract import Request, Solution
from stapu_symbolic.engines.explicit.engine import ExplicitEngine
from stapu_symbolic.engines.mtbdd.engine import MtbddEngine
from stapu_symbolic.engines.search.engine import SearchEngine
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.team.team import Team

AT_ONCE = {"head_start": 0, "trivial_head_start": 0, "frontier_head_start": 0, "bounds_delay": 0}


def schedule_of(mission, objective=Objective.PROBABILITY):
    rules = Rules(mission)
    return Schedule(Team(rules, rules.start, Budget()), objective), rules.start


def engines_tried(mission, seconds=30, objective=Objective.PROBABILITY):
    schedule, _ = schedule_of(mission, objective)
    return [attempt.engine for attempt in schedule.attempts(Deadline(seconds))]


def deliveries(tasks):
    return generated("office", tasks=tasks, robots=3, task_kind="deliver", places=120)


def stall(engine, _request):
    while True:
        engine.team.budget.check()
        threading.Event().wait(0.002)
    yield


def test_the_order_of_engines_follows_the_shape_of_the_mission():
    aisles = generated("warehouse", tasks=40, cross_aisles=2)
    assert engines_tried(aisles)[0] == "frontier"
    assert "frontier" not in engines_tried(aisles, objective=Objective.COST)
    assert engines_tried(generated("office", tasks=5))[0] == "explicit"
    assert engines_tried(deliveries(12)) == ["mtbdd", "explicit", "mtbdd"]
    assert engines_tried(deliveries(12), seconds=0.01) == ["mtbdd"]
    assert engines_tried(deliveries(30)) == ["mtbdd"]


def test_a_replan_is_exact_only_if_its_state_is_likely_enough():
    for mission, exact in [
        (generated("warehouse", tasks=40, cross_aisles=2), "frontier"),
        (deliveries(10), "explicit"),
    ]:
        schedule, start = schedule_of(mission)
        first = [next(schedule.replan_attempts(Request(start, effort=e))) for e in (0.5, 1e-9)]
        assert [attempt.engine for attempt in first] == [exact, "search"]


def test_an_engine_that_makes_no_headway_gives_way(monkeypatch):
    mission = deliveries(9)
    best = stapu.plan(mission, "explicit", 0).team_probability
    monkeypatch.setattr(MtbddEngine, "improve", stall)
    result = planned(mission, reallocations=0, tuning={"bounds_delay": 100})
    assert (result.engine, result.optimal) == ("explicit", True)
    assert "no headway" in result.engine_reason
    assert result.team_probability == close_to(best)


def test_search_and_bounds_prove_a_plan_while_the_exact_engine_stalls(monkeypatch):
    mission = generated("grid", tasks=7, places=36, risks="varied", robots=5)
    best = stapu.plan(mission, "explicit", 0).team_probability
    monkeypatch.setattr(ExplicitEngine, "improve", stall)
    threads = threading.active_count()
    result = planned(mission, reallocations=0, first_plan_limit=math.inf, tuning=AT_ONCE)
    assert (result.optimal, result.team_probability) == (True, close_to(best))
    assert threading.active_count() == threads


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
def test_ctrl_c_and_the_memory_limit_leave_the_best_plan_so_far(error, monkeypatch):
    def fail_once_there_is_a_plan(_engine, request):
        while request.effort == 1 and not request.best.plan:
            threading.Event().wait(0.002)
        raise error
        yield

    for engine in (MtbddEngine, ExplicitEngine):
        monkeypatch.setattr(engine, "improve", fail_once_there_is_a_plan)
    result = planned(deliveries(9), reallocations=1, tuning={"search_iterations": 1})
    assert (result.engine, result.optimal) == ("search", False)
    assert 0 < result.team_probability <= result.guarantee
    if error is KeyboardInterrupt:
        assert (result.stopped_by, result.reallocations) == ("interrupt", 0)
    else:
        assert result.reallocations == 1
        assert any("'mtbdd' gave up its proof" in note for note in result.notes)


def test_diagrams_that_outgrow_their_share_leave_the_rest_to_the_search():
    tuning = {"most_diagram_bytes": 2**20, "search_iterations": 1, "most_branch_nodes": 1}
    result = planned(deliveries(30), reallocations=1, tuning=tuning)
    assert (result.engine, result.optimal, result.reallocations) == ("search", False, 1)
    assert any("'mtbdd' gave up its proof" in note for note in result.notes)


def test_a_fault_in_a_thread_is_not_swallowed(monkeypatch):
    monkeypatch.setattr(SearchEngine, "improve", lambda *_: 1 / 0)
    monkeypatch.setattr(MtbddEngine, "improve", lambda *_: iter([Solution()]))
    with pytest.raises(ZeroDivisionError):
        planned(deliveries(30), reallocations=0, first_plan_limit=1, tuning=AT_ONCE)


def test_the_race_ends_with_the_optimum_whoever_wins():
    seen = Counter()
    for seed in range(40):
        mission = random_mission(seed, general=seed % 3 == 0, finishes=seed % 2 == 0, tasks=4)
        objective = Objective.COST if seed % 5 == 0 else Objective.PROBABILITY
        exact = planned(mission, "explicit", 0, objective=objective)
        result = planned(mission, reallocations=0, objective=objective, tuning=AT_ONCE)
        assert result.optimal and result.cost_optimal, seed
        assert result.team_probability == close_to(exact.team_probability), seed
        assert (result.team_cost or 0) == close_to(exact.team_cost or 0), seed
        seen[0 < exact.team_probability < 1] += 1
    assert seen[True] >= 15
