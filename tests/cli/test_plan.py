import contextlib
import json
import os
import pty
import re
import shutil
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner
from support.delivery import delivered
from support.shared import ROOT, SPECS, close_to

import stapu_symbolic as stapu
from stapu_symbolic.cli import main

STAPU = [sys.executable, "-m", "stapu_symbolic"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copy(SPECS / "first.toml", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


def run(line, status=0):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def test_the_text_says_who_does_what_and_the_guarantee():
    text = run("plan first.toml").stdout
    assert "ada: sample\n      dock -> hall -> ramp -> lab" in text
    assert "0.9144 guaranteed, with 2 reallocations" in text


def test_the_json_fields_are_the_attributes():
    fields = json.loads(run("plan first.toml --json --minimize-cost --engine mtbdd").stdout)
    result = stapu.plan(stapu.load_mission("first.toml"), "mtbdd", minimize_cost=True)
    assert fields.pop("seconds").keys() == {"team", "total"}
    assert fields.pop("notes") == []
    assert fields == {name: getattr(result, name) for name in fields}
    assert {"team_cost", "guarantee", "uncovered", "complete", "allocation"} <= fields.keys()
    assert "team_cost" not in json.loads(run("plan first.toml --json").stdout)


def test_check_gives_sizes_and_brackets():
    fields = json.loads(run("check first.toml --json").stdout)
    assert [fields[k] for k in ("robots", "tasks", "team_states", "joint_states")] == [
        2,
        3,
        256,
        1024,
    ]
    assert "G (!hazard)" in run("check first.toml").stdout


def test_resuming_in_place_and_drawing(tmp_path):
    run("plan first.toml --reallocations 0 --policy p.json")
    assert not stapu.load_policy("p.json").complete
    run("plan --resume p.json --policy p.json --report r.html --svg m.svg")
    assert stapu.load_policy("p.json").guarantee == 0.9144
    assert "<svg" in (tmp_path / "m.svg").read_text(encoding="utf-8")
    assert "<script" in (tmp_path / "r.html").read_text(encoding="utf-8")
    run("plan first.toml --resume p.json")
    run("generate ring -o ring.toml")
    assert "another mission" in run("plan ring.toml --resume p.json", 2).stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plan", "MISSION"),
        ("plan frist.toml", "frist.toml"),
        ("plna first.toml", "Did you mean 'plan'"),
        ("plan first.toml --policy first.toml", "already uses"),
        ("plan first.toml --policy nowhere/p.json", "does not exist"),
        ("plan first.toml --time-limit nan", "time limit"),
        ("plan first.toml --memory-limit lots", "500M"),
        ("plan first.toml --engine levels --minimize-cost", "'mtbdd' or 'explicit'"),
        ("plan --resume first.toml", "not a policy file, but a spec"),
        ("plan policy.json", "`stapu plan --resume` extends it"),
    ],
)
def test_bad_usage_exits_with_2_and_changes_nothing(line, message, tmp_path):
    result = run(line, 2)
    assert message in result.stderr
    assert not result.stdout
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [
        (SPECS / "first.toml").read_bytes()
    ]


@pytest.mark.parametrize("engine", ["levels", "mtbdd", "explicit"])
def test_the_memory_limit_exits_with_3(engine, tmp_path):
    tasks = 23 if engine == "explicit" else 90
    run(f"generate grid --tasks {tasks} --places 144 --failure-points 144 -o big.toml")
    with (tmp_path / "big.toml").open("a", encoding="utf-8") as spec:
        spec.write('unprunable = "F (x0y0 & F x1y1)"\n')
    arguments = ["plan", "big.toml", "--engine", engine, "--memory-limit", "110"]
    ended = subprocess.run([*STAPU, *arguments], capture_output=True, text=True, check=False)
    assert (ended.returncode, ended.stdout) == (3, "")
    assert "memory limit" in ended.stderr
    assert "Traceback" not in ended.stderr


def test_a_limit_during_reallocation_still_saves_the_policy(monkeypatch):
    def run_out(*_):
        raise MemoryError

    monkeypatch.setattr("stapu_symbolic.reallocation.coverage.Coverage.likeliest", run_out)
    fields = json.loads(run("plan first.toml --json --policy p.json", 3).stdout)
    assert (fields["stopped_by"], fields["guarantee"]) == ("limit", 0.72)
    assert delivered(stapu.load_policy("p.json")).success == close_to(0.72)


def test_ctrl_c_at_the_progress_bar_gives_a_policy():
    run("generate office --robots 7 --tasks 11 --failure-points 30 -o big.toml")
    screen, terminal = pty.openpty()
    arguments = ["plan", "big.toml", "--json", "--policy", "p.json"]
    with subprocess.Popen(
        [*STAPU, *arguments],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while not re.search(rb"Reallocating.*guarantee", shown):
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        fields = json.loads(process.stdout.read())
    os.close(screen)
    assert (process.returncode, fields["stopped_by"]) == (0, "interrupt")
    assert delivered(stapu.load_policy("p.json")).success == close_to(fields["guarantee"])


def on_a_terminal(arguments, until):
    """Sends SIGTERM once the terminal shows `until`. Gives the exit status and all it showed."""
    screen, terminal = pty.openpty()
    with subprocess.Popen([*STAPU, *arguments], stdout=terminal, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while not re.search(until, shown):
            shown += os.read(screen, 1000)
        process.terminate()
        with contextlib.suppress(OSError):  # the terminal has closed
            while more := os.read(screen, 1000):
                shown += more
    os.close(screen)
    return process.returncode, shown.decode()


def test_a_terminal_shows_the_plan_so_far_and_sigterm_keeps_it():
    run("generate grid --tasks 40 --task-kind deliver --places 144 --risks varied -o big.toml")
    arguments = ["plan", "big.toml", "--first-plan-limit", "inf", "--policy", "p.json"]
    status, shown = on_a_terminal(arguments, rb"Planning: chance 0\.\d+, at best")
    assert (status, shown.count("First plan\r\n")) == (0, 1)
    assert "interrupted" in shown
    policy = stapu.load_policy("p.json")
    assert 0 < policy.guarantee == policy.team_probability < policy.team_bound


def test_a_terminal_prints_the_first_plan_before_reallocating():
    run("generate office --robots 7 --tasks 30 --risks varied -o big.toml")
    status, shown = on_a_terminal(["plan", "big.toml"], rb"Reallocating.*guarantee")
    assert status == 0
    assert shown.index("best possible") < shown.index("Reallocating") < shown.index("Uncovered")


def test_a_policy_of_best_effort_resumes_with_the_whole_mission(tmp_path):
    spec = tmp_path / "first.toml"
    spec.write_text(spec.read_text().replace("[mission.tasks]", '[mission.tasks]\nno = "F hazard"'))
    assert "--best-effort" in run("plan first.toml").stdout
    run("plan first.toml --best-effort --reallocations 0 --policy p.json")
    fields = json.loads(run("plan first.toml --best-effort --resume p.json --json").stdout)
    assert (fields["dropped"], fields["guarantee"]) == (["no"], 0.9144)
