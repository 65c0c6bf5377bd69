"""A policy is resumed for the same mission in any order, and for no other."""

import tomllib

import pytest
from click.testing import CliRunner

import stapu_symbolic as stapu
from stapu_symbolic.cli import main
from stapu_symbolic.model.difference import difference

SPEC = """\
robots = [{ name = "ada", start = "a", finish = ["a", "b"] }, { name = "bo", start = "c" }]
map.edges = [["a", "b"], { from = "b", to = "c", success = 0.9 }, ["c", "d"]]
map.actions = [{ at = "a", name = "hop", to = { c = 0.5, d = 0.25 }, fail = 0.25 }]
map.labels.wet = ["d"]
mission.safety = "G !(wet & a)"
mission.tasks = { one = "F (b | d)", two = "a U b" }
"""
REORDERED = """\
robots = [{ name = "ada", start = "a", finish = ["b", "a"] }, { name = "bo", start = "c" }]
map.edges = [["d", "c"], { from = "c", to = "b", success = 0.9 }, ["b", "a"]]
map.actions = [{ at = "a", name = "hop", to = { d = 0.25, c = 0.5 }, fail = 0.25 }]
map.labels.wet = ["d"]
mission.safety = "G !(a & wet)"
mission.tasks = { two = "a U b", one = "F (d | b)" }
"""


def mission(text):
    return stapu.mission_from_data(tomllib.loads(text))


def test_a_reordered_spec_resumes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.toml").write_text(REORDERED)
    stapu.plan(mission(SPEC), reallocations=0).policy.save("p.json")
    result = CliRunner().invoke(main, ["plan", "two.toml", "--resume", "p.json", "--policy", "q"])
    assert result.exit_code == 0, result.output
    assert stapu.load_policy("q").complete


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"bo"', '"cy"', "the robot 'bo'"),
        ('start = "c"', 'start = "d"', "'bo' has another start"),
        ('["b", "a"] }', '"a" }', "'ada' has another start or finish"),
        ("0.9", "0.9000001", "differ at 'b'"),
        ("0.9", "0.9, cost = 2", "differ at 'b'"),
        ("d = 0.25, c = 0.5", "c = 0.25, d = 0.5", "differ at 'a'"),
        ('["d"]', '["c"]', "differ at 'c'"),
        ('["d", "c"]', '["d", "c"], ["d", "e"]', "differ at 'e'"),
        ("a U b", "b U a", "task 'two'"),
        ("a U b", "a U<=3 b", "task 'two'"),
        ('"a U b"', '{ formula = "a U b", robots = "bo" }', "task 'two'"),
        ('two = "a U b",', "", "task 'two'"),
        ("a & wet", "b & wet", "safety rule"),
    ],
)
def test_each_difference_is_named(old, new, words):
    assert words in difference(mission(SPEC), mission(REORDERED.replace(old, new, 1)))


def test_the_order_of_robots_counts_only_if_an_action_branches():
    data = tomllib.loads(SPEC)
    for expected in ["the robots are in another order", None]:
        swapped = data | {"robots": data["robots"][::-1]}
        assert difference(*map(stapu.mission_from_data, [data, swapped])) == expected
        data["map"]["actions"] = []


def test_a_dropped_task_is_no_difference():
    fewer = mission(REORDERED.replace('two = "a U b",', ""))
    assert difference(mission(SPEC), fewer, ["two"]) is None
