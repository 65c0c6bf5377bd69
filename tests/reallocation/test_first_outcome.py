"""The first plan is kept, with a true figure, however the work on its outcome ends."""

import math

import pytest
from support.delivery import delivered
from support.missions import action, edge, mission, planned
from support.random_missions import random_mission
from support.reallocation import assert_exact, begun, policy_of
from support.shared import close_to

import stapu_symbolic as stapu
from stapu_symbolic.budget import Deadline
from stapu_symbolic.guarantee.explorer import Explorer
from stapu_symbolic.reallocation.notes import guarantee_notes
from stapu_symbolic.reallocation.stopping import ReallocationLimits
from stapu_symbolic.tuning import Tuning

SLIPPING = mission(["a", "a"], ["F b"], actions=[action("a", {"a": 0.1, "b": 0.8}, 0.1)])


def test_the_stand_in_is_a_lower_bound():
    bounded = strict = 0
    for seed in range(150):
        task = random_mission(seed, general=True, robots=4, tasks=4, finishes=seed % 4 == 0)
        reallocator, first = begun(task, "explicit", Tuning(route_cases=0), Deadline(0))
        if reallocator.coverage.plans:
            policy = policy_of(reallocator, first)
            assert guarantee_notes(reallocator)
            assert (policy.complete, policy.expected_cost) == (False, None)
            success = delivered(policy).success
            assert policy.guarantee <= success * (1 + 1e-9)
            bounded += policy.guarantee > 0
            strict += policy.guarantee < success * (1 - 1e-9)
    assert bounded >= 60
    assert strict >= 3


def test_routes_need_no_time():
    task = mission(["a", "a"], ["F b"], edges=[edge("a", "b", 0.9)])
    reallocator, first = begun(task, "explicit", deadline=Deadline(0))
    assert not guarantee_notes(reallocator)
    assert_exact(policy_of(reallocator, first))


def test_the_reallocations_make_up_for_a_missed_deadline():
    reallocator, first = begun(SLIPPING, "explicit", deadline=Deadline(0))
    assert guarantee_notes(reallocator)
    assert reallocator.run(ReallocationLimits(), None).cause is None
    assert not guarantee_notes(reallocator)
    assert policy_of(reallocator, first).guarantee == close_to(1 - 1 / 81)


@pytest.mark.parametrize(
    ("error", "cause"), [(KeyboardInterrupt, "interrupt"), (MemoryError, "limit")]
)
def test_a_policy_that_is_cut_short_can_be_saved_and_resumed(error, cause, monkeypatch, tmp_path):
    def fail(*_):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(Explorer, "explore", fail)
        result = stapu.plan(SLIPPING)
    assert (result.stopped_by, result.expected_cost) == (cause, None)
    assert result.guarantee == close_to(8 / 9)
    assert any("lower bound" in note for note in result.notes)
    result.policy.save(tmp_path / "policy.json")
    resumed = stapu.resume(stapu.load_policy(tmp_path / "policy.json"))
    assert resumed.complete
    assert_exact(resumed.policy)


def test_images_name_their_limit_on_robots(monkeypatch):
    monkeypatch.setattr("stapu_symbolic.guarantee.images.product.MAX_VARIABLES", 6)
    edges = [edge("a", "b", 0.9), edge("c", "d", 0.9)]
    tuning = {"route_cases": 0, "least_joint_tracks": math.inf, "least_tie_chance": 2}
    result = planned(mission(["a", "c"], ["F b", "F d"], edges=edges), tuning=tuning)
    assert result.guarantee == close_to(0.81)
    assert any("moves 2 robots" in note and "the limit is 6" in note for note in result.notes)
