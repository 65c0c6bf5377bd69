import ast
import json
import random
import subprocess
import sys
from dataclasses import replace
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from support.delivery import branches, delivered
from support.missions import edge, mission
from support.shared import ROOT, close_to

import stapu_symbolic as stapu
from stapu_symbolic.logic.parser import parse_formula

# Never write these files again: they stand for the files that users have stored.
VERSION_1 = Path(__file__).with_name("version-1.json")
VERSION_2 = Path(__file__).with_name("version-2.json")
each_version = pytest.mark.parametrize("stored", [VERSION_1, VERSION_2], ids=["1", "2"])


@each_version
def test_a_stored_file_opens_runs_and_resumes(stored):
    policy = stapu.load_policy(stored)
    success, uncovered, cost = delivered(policy)
    assert success == close_to(policy.guarantee)
    assert uncovered == close_to(policy.uncovered)
    assert cost == close_to(policy.expected_cost)
    assert stapu.resume(policy).guarantee > policy.guarantee


@each_version
def test_saving_what_was_loaded_loses_nothing(stored, tmp_path):
    stapu.load_policy(stored).save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == stored.read_text()


@pytest.mark.parametrize(
    ("robot", "task", "version"),
    [
        ({}, {}, 1),
        ({"finish": frozenset({0})}, {}, 2),
        ({}, {"robots": frozenset({"r1"})}, 2),
        ({}, {"formula": parse_formula("F (p1 & F<=3 p2)")}, 2),
    ],
)
def test_version_2_is_only_for_what_is_new(robot, task, version, tmp_path):
    plain = mission(["p1"], ["F p2"], edges=[edge("p1", "p2", 0.5)])
    robots, tasks = (replace(plain.robots[0], **robot),), (replace(plain.tasks[0], **task),)
    policy = stapu.plan(replace(plain, robots=robots, tasks=tasks)).policy
    policy.save(tmp_path / "p.json")
    assert json.loads((tmp_path / "p.json").read_text())["version"] == version
    assert stapu.load_policy(tmp_path / "p.json").mission == policy.mission


def test_a_step_bound_in_the_safety_rule_needs_version_2(tmp_path):
    task = mission(["p1"], ["F p2"], "G<=1 !p2", edges=[edge("p1", "p2", 0.5)])
    stapu.plan(task).policy.save(tmp_path / "p.json")
    assert json.loads((tmp_path / "p.json").read_text())["version"] == 2


def test_dropped_tasks_are_saved_in_version_1(tmp_path):
    replace(stapu.load_policy(VERSION_1), dropped=("far",)).save(tmp_path / "p.json")
    assert json.loads((tmp_path / "p.json").read_text())["version"] == 1
    assert stapu.load_policy(tmp_path / "p.json").dropped == ("far",)


@each_version
def test_running_a_policy_needs_no_solver(stored):
    script = (
        "import sys, stapu_symbolic as stapu\n"
        "run = stapu.load_policy(sys.argv[1]).start()\n"
        "run.observe(dict.fromkeys(run.actions()))\n"
        "print([name for name in sys.modules if 'engines' in name or 'kernel' in name])"
    )
    output = subprocess.check_output([sys.executable, "-c", script, stored], cwd=ROOT, text=True)
    assert output.strip() == "[]"


def test_the_modules_import_one_another_in_no_circle():
    def siblings(file):
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        return {n.module for n in nodes if isinstance(n, ast.ImportFrom) and n.level == 1}

    graph = {file.stem: siblings(file) for file in (ROOT / "stapu_symbolic/policy").glob("*.py")}
    order = list(TopologicalSorter(graph).static_order())  # raises on a circle
    assert order.index("run") < order.index("policy") < order.index("files")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut off"),
        (lambda text: "[]", "not a policy file"),
        (lambda text: "[" * 100_000, "not a policy file"),
        (lambda text: text.replace('"version":1', '"version":3'), "Upgrade"),
        (lambda text: '{"format":"stapu-policy","version":3,"steps":[1]}', "Upgrade"),
        (lambda text: text.replace('"plans"', '"plots"'), "'plans' is missing"),
    ],
)
def test_a_damaged_file_gets_a_message(change, message, tmp_path):
    (tmp_path / "p.json").write_text(change(VERSION_1.read_text()))
    with pytest.raises(stapu.InputError, match=rf"p\.json.*{message}"):
        stapu.load_policy(tmp_path / "p.json")


@each_version
def test_random_damage_is_refused_or_harmless_to_run(stored, tmp_path):
    rng, refused = random.Random(0), 0
    for _ in range(200):
        data = holder = json.loads(stored.read_text())
        key = rng.choice(["mission", "plans", "plans", "plans", "origin", "lost", "growth"])
        while isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.9:
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = rng.choice([None, -1, 0, 1, 3, 99, 0.5, "", "x", [], [0], [[]], {}, True])
        (tmp_path / "p.json").write_text(json.dumps(data))
        try:
            run = stapu.load_policy(tmp_path / "p.json").start()
        except stapu.InputError:
            refused += 1
            continue
        for _ in range(10):
            if run.status == "running":
                run.observe(rng.choice(branches(run)[1])[0])
    assert refused > 140


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "p.json").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(stapu.InputError, match="No space"):
        stapu.load_policy(VERSION_1).save(tmp_path / "p.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
