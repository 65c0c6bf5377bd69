"""Simulation agrees with what the planner computes."""

import math
import statistics

import pytest
from scipy.stats import binomtest
from support.random_missions import random_mission
from support.shared import SPECS

from stapu_symbolic.errors import InputError
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.formats.python_data import mission_from_data
from stapu_symbolic.planner import plan
from stapu_symbolic.policy.simulation import Player, wilson
from stapu_symbolic.simulator import simulate
from stapu_symbolic.tuning import Tuning


def check_agreement(policy, runs):
    """The bounds are wide enough to hold for any seed, but for once in 10,000 times."""
    result = simulate(policy, runs, seed=1)
    assert result.cut_off_rate == 0
    assert result.success_rate + result.failure_rate + result.uncovered_rate == pytest.approx(1)
    assert binomtest(round(result.success_rate * runs), runs, policy.guarantee).pvalue > 1e-5
    assert binomtest(round(result.uncovered_rate * runs), runs, policy.uncovered).pvalue > 1e-5
    player = Player(policy, seed=2)
    spread = statistics.stdev(player.play(10_000).cost for _ in range(runs // 4))
    assert result.mean_cost == pytest.approx(
        policy.expected_cost, abs=5 * spread / math.sqrt(runs) + 1e-9
    )


def retries(**outcomes):
    data = {
        "map": {"actions": [{"at": "a", "name": "try", "cost": 2, **outcomes}]},
        "robots": [{"name": "r", "start": "a"}],
        "mission": {"tasks": {"t": "F goal"}},
    }
    return plan(mission_from_data(data)).policy


@pytest.mark.parametrize("path", sorted(SPECS.glob("*.toml")), ids=lambda path: path.stem)
def test_examples(path):
    check_agreement(plan(load_mission(path), reallocations=3).policy, 400)


@pytest.mark.parametrize("seed", range(20))
def test_random_missions(seed):
    check_agreement(plan(random_mission(seed, general=True), reallocations=3).policy, 400)


def test_steps_and_cost_have_their_closed_form():
    result = simulate(retries(to={"a": 0.75, "goal": 0.2}, fail=0.05), 2000, 0)
    assert result.confidence_interval[0] < 0.8 < result.confidence_interval[1]
    assert result.mean_steps == pytest.approx(4, rel=0.1)
    assert result.mean_cost == pytest.approx(2 * result.mean_steps)


def test_runs_that_are_cut_off_are_no_failures():
    policy = retries(to={"a": 0.9999998, "goal": 1e-7}, fail=1e-7)
    result = simulate(policy, 20, 0, max_steps=50)
    assert (result.cut_off_rate, result.failure_rate, result.mean_steps) == (1, 0, 50)
    assert result.confidence_interval == (0, 1)


def test_a_run_that_ends_at_the_cap_is_not_cut_off():
    assert simulate(retries(to={"goal": 1}), 5, 0, max_steps=1).success_rate == 1


def test_forgetting_steps_changes_nothing():
    policy = plan(load_mission(SPECS / "first.toml")).policy
    players = Player(policy, 0), Player(policy, 0, Tuning(remembered_steps=0))
    remembered, forgotten = ([player.play(100) for _ in range(100)] for player in players)
    assert forgotten == remembered
    assert len(set(remembered)) > 1


def test_the_seed_fixes_the_result():
    policy = retries(to={"a": 0.5, "goal": 0.25}, fail=0.25)
    assert simulate(policy, 100, 7) == simulate(policy, 100, 7)
    assert simulate(policy, 100, 7).mean_steps != simulate(policy, 100, 8).mean_steps


@pytest.mark.parametrize(("successes", "trials"), [(0, 1), (1, 1), (0, 50), (17, 50), (999, 1000)])
def test_the_interval_is_wilsons(successes, trials):
    expected = binomtest(successes, trials).proportion_ci(0.95, "wilson")
    assert wilson(successes, trials) == pytest.approx(tuple(expected))


@pytest.mark.parametrize("bad", [{"runs": 0}, {"runs": 2.5}, {"seed": -1}, {"max_steps": 0}])
def test_bad_numbers(bad):
    with pytest.raises(InputError, match=f"{next(iter(bad))} must be a whole number"):
        simulate(retries(to={"goal": 1}), **bad)


def test_a_path_is_no_policy():
    with pytest.raises(InputError, match="load_policy"):
        simulate("policy.json")
