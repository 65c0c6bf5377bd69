"""`stapu simulate`."""

import dataclasses
import json

import pytest
from click.testing import CliRunner
from support.shared import SPECS

from stapu_symbolic.cli import main
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.planner import plan
from stapu_symbolic.policy.files import load_policy
from stapu_symbolic.simulator import simulate


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("simulate") / "policy.json"
    plan(load_mission(SPECS / "first.toml")).policy.save(path)
    return path


def run(path, *options):
    return CliRunner().invoke(main, ["simulate", str(path), *options])


def test_json_has_the_fields_of_the_python_result(path):
    result = run(path, "--runs", "50", "--seed", "3", "--json")
    expected = dataclasses.asdict(simulate(load_policy(path), 50, 3))
    expected["confidence_interval"] = list(expected["confidence_interval"])
    assert (json.loads(result.stdout), result.stderr) == (expected, "")


def test_the_text_has_the_rate_beside_the_guarantee(path):
    policy = load_policy(path)
    guarantee, rate = run(path).stdout.splitlines()[1:3]
    assert guarantee.split() == ["Guarantee", f"{policy.guarantee:.6g}"]
    assert rate.split()[:4] == ["Success", "rate", f"{simulate(policy).success_rate:.6g}", "(95%"]


def test_cut_off_runs_get_a_warning(path):
    result = run(path, "--runs", "10", "--max-steps", "1", "--json")
    assert json.loads(result.stdout)["cut_off_rate"] > 0
    assert "of 10 runs were cut off" in result.stderr


@pytest.mark.parametrize("seed", range(5))
def test_the_trace_is_the_first_run_of_its_seed(path, seed):
    start, *steps, end = run(path, "--trace", "--seed", str(seed)).stdout.splitlines()
    result = simulate(load_policy(path), 1, seed)
    assert start == "Start: ada at dock; bob at office  [done: mail]"
    assert len(steps) == result.mean_steps
    assert end.startswith("Succeeded" if result.success_rate else "Failed")
    assert end.endswith(f"cost of {result.mean_cost:g}.")
    assert result.success_rate or "FAILS" in "".join(steps)


def test_a_trace_can_be_cut_off(path):
    assert "Cut off after 1 step," in run(path, "--trace", "--max-steps", "1").stdout


@pytest.mark.parametrize(
    "options",
    [["--runs", "0"], ["--seed", "-1"], ["--trace", "--json"], ["--trace", "--runs", "2"]],
)
def test_bad_options(path, options):
    result = run(path, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert options[0] in result.stderr


def test_a_spec_is_no_policy():
    result = run(SPECS / "first.toml")
    assert result.exit_code == 2
    assert "stapu plan --policy" in result.stderr
