"""`stapu joint`."""

import json
import shutil

import pytest
from click.testing import CliRunner
from support.delivery import delivered
from support.shared import SPECS, close_to

from stapu_symbolic import load_policy
from stapu_symbolic.cli import main

FIRST = SPECS / "first.toml"
# bob tries the door, then ada the ramp. If one of them fails, the other stands in, and must come
# out through the door on the way to the ramp.
FIRST_OPTIMUM = 0.9 * (0.8 + 0.2 * 0.9 * 0.8) + 0.1 * (0.9 * 0.9 * 0.8)


def joint(*arguments):
    return CliRunner().invoke(main, ["joint", *map(str, arguments)])


def test_json_is_one_object(engine, tmp_path):
    result = joint(FIRST, "--engine", engine, "--json", "--policy", tmp_path / "policy.json")
    fields = json.loads(result.stdout)
    assert fields.pop("joint_optimum") == close_to(FIRST_OPTIMUM)
    assert fields.pop("seconds") >= 0
    assert fields.pop("size") > 0
    assert fields == {
        "engine": engine,
        "method": "value iteration",
        "reductions": ["symmetry", "interleaving", "regions", "layers"],
        "joint_states": 1024,
        "size_unit": "states" if engine == "explicit" else "nodes",
    }
    assert delivered(load_policy(tmp_path / "policy.json")).success == close_to(FIRST_OPTIMUM)


def test_the_text_names_the_engine_and_the_reductions():
    text = joint(FIRST).stdout
    assert "Joint optimum  0.9144\n" in text
    assert "explicit, value iteration" in text
    assert "one robot at a time" in text


@pytest.mark.parametrize("name", ["absent/policy.json", "first.toml"])
def test_a_bad_policy_path_is_refused_before_any_work(tmp_path, name):
    spec = shutil.copy(FIRST, tmp_path)
    result = joint(spec, "--policy", tmp_path / name)
    assert (result.exit_code, result.stdout) == (2, "")
    assert (tmp_path / "first.toml").read_text() == FIRST.read_text()


def test_a_limit_gives_exit_status_3():
    result = joint(FIRST, "--memory-limit", "1M", "--json")
    assert (result.exit_code, result.stdout) == (3, "")
    assert "memory limit of 1 MB" in result.stderr
