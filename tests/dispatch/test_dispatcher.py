"""Takeovers, new plans and reports, on missions small enough to work out by hand."""

import copy
import itertools
import json
import math

import pytest
from support.missions import action, edge, mission
from support.shared import ROOT, close_to

import stapu_symbolic as stapu


def dispatcher(job, **options):
    return stapu.Dispatcher(stapu.plan(job, "explicit", reallocations=0).policy, **options)


def finish(fleet):
    """Every move arrives. Gives the places that each robot passes."""
    passed = {name: [] for name in fleet.states}
    while orders := fleet.orders():
        robot, order = next(iter(orders.items()))
        passed[robot].append(fleet.states[robot] if order == "wait" else order)
        fleet.report(robot, passed[robot][-1])
    return passed


def line(*places, success=0.9):
    return [edge(a, b, success) for a, b in itertools.pairwise(places)]


def test_a_robot_goes_on_while_another_is_slow():
    fleet = dispatcher(mission(["a", "z"], ["F c", "F y"], edges=line(*"abc") + line(*"zy")))
    assert fleet.orders() == {"r1": "b", "r2": "y"}
    fleet.report("r1", "b")
    assert fleet.orders() == {"r1": "c", "r2": "y"}
    fleet.report("r1", "c")
    assert (fleet.orders(), fleet.done, fleet.guarantee) == ({"r2": "y"}, ["t1"], close_to(0.9))


def test_a_takeover_goes_back_to_the_pick_up():
    job = mission(["a", "g"], ["F (b & F c)"], edges=line(*"abcdefg"))
    result = stapu.plan(job, "explicit", reallocations=0)
    assert result.takeover_guarantee == close_to(0.9**2 + (1 - 0.9**2) * 0.9**6)
    fleet = stapu.Dispatcher(result.policy, replan=False)
    fleet.report("r1", "b")
    fleet.report("r1", None)
    assert fleet.guarantee == close_to(0.9**6)
    assert (finish(fleet)["r2"], fleet.status) == (list("fedcbc"), "succeeded")


def test_the_ceiling_is_a_poisson_tail():
    result = stapu.plan(mission(["a", "a"], ["F c"], edges=line(*"abc")), "explicit")
    assert result.ceiling == close_to(0.81 * (1 - math.log(0.81)))


def test_a_takeover_may_rely_on_a_move_that_slips():
    slip = action("a", {"a": 0.5, "b": 0.4}, fail=0.1)
    result = stapu.plan(mission(["a", "a"], ["F b"], actions=[slip]), reallocations=0)
    assert result.takeover_guarantee == close_to(1 - 0.2**2)


def test_kinds_that_cannot_help_each_other_are_counted_apart():
    job = mission(["a", "a", "y", "y"], ["F b", "F z"], edges=line(*"ab") + line(*"yz"))
    assert stapu.plan(job, reallocations=0).takeover_guarantee == close_to(0.99**2)


def test_a_new_plan_shares_what_a_takeover_leaves_to_one():
    shared_edges = [edge("x", "left", 0.95), edge("y", "right", 0.95), edge("left", "right", 0.9)]
    data = {
        "maps": {"safe": {"edges": line("hub", "left", "right", success=0.99)}},
        "robots": [{"name": "r1", "start": "hub", "map": "safe"}],
        "mission": {"tasks": {"t1": "F left", "t2": "F right"}},
    }
    data["maps"]["risky"] = {"edges": shared_edges}
    data["robots"] += [
        {"name": f"r{n}", "start": at, "map": "risky"} for n, at in ((2, "x"), (3, "y"))
    ]
    job = stapu.mission_from_data(data)
    alone, shared = dispatcher(job, replan=False), dispatcher(job)
    for fleet in (alone, shared):
        fleet.report("r1", None)
    assert len(alone.orders()) == 1
    assert shared.orders() == {"r2": "left", "r3": "right"}
    assert shared.guarantee > alone.guarantee


def test_a_wait_is_an_order():
    fleet = dispatcher(mission(["a"], ["F (b & X b)"], edges=line(*"ab")))
    fleet.report("r1", "b")
    assert (fleet.orders(), fleet.done) == ({"r1": "wait"}, [])
    fleet.report("r1", "b")
    assert fleet.status == "succeeded"


def test_a_task_with_no_chance_is_named_and_the_others_go_on():
    fleet = dispatcher(mission(["a", "y"], ["F b", "F z"], edges=line(*"ab") + line(*"yz")))
    fleet.report("r1", None)
    assert (fleet.status, fleet.impossible, fleet.guarantee) == ("running", ["t1"], 0)
    finish(fleet)
    assert (fleet.status, fleet.done) == ("failed", ["t2"])


def test_a_policy_with_no_plan_still_does_what_it_can():
    forks = [edge("a", "b", one_way=True), edge("a", "c", one_way=True)]
    fleet = dispatcher(mission(["a"], ["F b", "F c"], edges=forks))
    assert (fleet.status, fleet.impossible) == ("running", [])
    finish(fleet)
    assert (fleet.status, fleet.done, fleet.impossible) == ("failed", ["t1"], ["t2"])


def test_breaking_the_rule_ends_the_mission_but_a_move_under_way_may_be_reported():
    fleet = dispatcher(mission(["a", "z"], ["F b", "F y"], "G !c", edges=line(*"abcyz")))
    fleet.orders()
    fleet.report("r1", "c")
    assert (fleet.status, fleet.orders(), fleet.guarantee) == ("failed", {}, 0)
    fleet.report("r2", "a")
    for call in (lambda: fleet.report("r1", None), lambda: fleet.drop_task("t1")):
        with pytest.raises(stapu.ObservationError, match="ended"):
            call()


@pytest.mark.parametrize(
    ("method", "arguments", "error", "words"),
    [
        ("report", ("r4", "b"), stapu.ObservationError, "unknown robot 'r4'"),
        ("report", ([], "b"), stapu.ObservationError, "unknown robot"),
        ("report", ("r1", "B"), stapu.ObservationError, "Did you mean 'b'"),
        ("report", ("r1", 3), stapu.ObservationError, "no state 3"),
        ("report", ("r2", "b"), stapu.ObservationError, "has failed"),
        ("close", ("a", "c"), stapu.InputError, "no move leads"),
        ("reopen", ("a", None), stapu.InputError, "unknown state"),
        ("add_task", ("t1", "F b"), stapu.InputError, "already"),
        ("add_task", ("new", "F d"), stapu.InputError, "unknown label 'd'"),
        ("add_task", ("new", "G b"), stapu.InputError, "co-safe"),
        ("add_task", ("new", 1), stapu.InputError, "as text"),
        ("add_task", ("new", "F b", "r1"), stapu.InputError, "list"),
        ("add_task", ("new", "F b", ["r3"]), stapu.InputError, "unknown robot"),
        ("drop_task", ("t2",), stapu.InputError, "unknown task"),
    ],
)
def test_a_bad_call_changes_nothing(method, arguments, error, words):
    fleet = dispatcher(mission(["a", "a"], ["F c"], edges=line(*"abc")))
    fleet.report("r2", None)
    before = dict(vars(fleet))
    with pytest.raises(error, match=words):
        getattr(fleet, method)(*arguments)
    assert all(vars(fleet)[name] is value for name, value in before.items())


def test_a_copy_is_independent():
    fleet = dispatcher(mission(["a"], ["F c"], edges=line(*"abc")))
    for twin in (copy.copy(fleet), copy.deepcopy(fleet)):
        twin.report("r1", None)
        assert (twin.status, fleet.orders()) == ("failed", {"r1": "b"})


def test_only_a_planned_policy_is_taken():
    job = mission(["a"], ["F b"], edges=line(*"ab"))
    for wrong in (job, stapu.joint_optimum(job).policy):
        with pytest.raises(stapu.InputError, match="policy"):
            stapu.Dispatcher(wrong)


def test_stored_policies_of_each_version_are_dispatched():
    versions = set()
    for path in (ROOT / "tests/policy").rglob("*.json"):
        policy = stapu.load_policy(path)
        if policy.team_probability:
            versions.add(json.loads(path.read_text(encoding="utf-8"))["version"])
            found = stapu.simulate(policy, 30, dispatch=True)
            assert policy.team_probability <= found.takeover_guarantee
            assert found.takeover_guarantee <= found.confidence_interval[1]
    assert versions == {1, 2}


def test_tasks_that_were_left_out_are_no_part_of_the_mission(tmp_path):
    job = mission(["a"], ["F b", "F z"], edges=line(*"ab") + line(*"yz"))
    stapu.plan(job, best_effort=True).policy.save(tmp_path / "policy.json")
    fleet = stapu.Dispatcher(stapu.load_policy(tmp_path / "policy.json"))
    assert fleet.guarantee == close_to(0.9)
    finish(fleet)
    assert (fleet.status, fleet.impossible) == ("succeeded", [])
    fleet.add_task("t2", "F z")
    assert (fleet.status, fleet.impossible) == ("failed", ["t2"])


def test_a_closed_move_is_withdrawn_and_a_reopened_one_is_used():
    edges = [*line(*"abc", success=0.99), *line(*"axc")]
    fleet = dispatcher(mission(["a"], ["F c"], edges=edges))
    assert fleet.orders() == {"r1": "b"}
    fleet.close("a", "b")
    assert fleet.guarantee == close_to(0.81)
    assert copy.copy(fleet).orders() == {"r1": "x"}
    fleet.reopen("a", "b")
    assert (fleet.guarantee, fleet.orders()) == (close_to(0.99**2), {"r1": "b"})


def test_a_load_is_kept_while_its_way_is_closed():
    fleet = dispatcher(mission(["a"], ["F (b & F d)"], edges=line(*"abcd")))
    fleet.report("r1", "b")
    fleet.report("r1", "c")
    fleet.close("c", "d")
    assert (fleet.status, fleet.impossible) == ("failed", ["t1"])
    fleet.add_task("other", "F (d & F a)")
    fleet.drop_task("other")
    fleet.reopen("c", "d")
    assert (finish(fleet), fleet.status, fleet.done) == ({"r1": ["d"]}, "succeeded", ["t1"])


def test_a_robot_that_is_cut_off_from_its_finish_works_on():
    data = {"map": {"edges": line(*"abc")}, "mission": {"tasks": {"t": "F c"}}}
    robots = [{"name": "r1", "start": "a", "finish": "a"}]
    fleet = dispatcher(stapu.mission_from_data(data | {"robots": robots}))
    fleet.report("r1", "b")
    fleet.close("b", "a")
    assert (fleet.stranded, fleet.impossible, fleet.guarantee) == (["r1"], [], 0)
    assert (finish(fleet), fleet.status) == ({"r1": ["c"]}, "failed")
    fleet.reopen("b", "a")
    assert (finish(fleet), fleet.status) == ({"r1": ["b", "a"]}, "succeeded")


def test_a_dropped_task_is_not_driven_to_and_its_name_is_free():
    fleet = dispatcher(mission(["c"], ["F a", "F d"], edges=line(*"abcd")))
    fleet.drop_task("t1")
    assert fleet.guarantee == close_to(0.9)
    fleet.add_task("t1", "F c")
    assert (finish(fleet), fleet.done) == ({"r1": ["d"]}, ["t2", "t1"])
