import json
import random
import subprocess
import sys
import time

import pytest
from click.testing import CliRunner
from support.missions import generated
from support.shared import SPECS

import stapu_symbolic as stapu
from stapu_symbolic.cli import main

REPORT = {"id": 1, "op": "report", "robot": "bob", "state": None}


@pytest.fixture
def policy(tmp_path):
    path = tmp_path / "policy.json"
    stapu.plan(stapu.load_mission(SPECS / "first.toml"), "explicit", 0).policy.save(path)
    return path


def run(policy, requests, *options):
    lines = (r if isinstance(r, bytes) else json.dumps(r).encode() for r in requests)
    arguments = ["dispatch", str(policy), *map(str, options)]
    return CliRunner().invoke(main, arguments, input=b"".join(line + b"\n" for line in lines))


def answers(policy, requests, *options):
    result = run(policy, requests, *options)
    assert result.exit_code == 0, result.output
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_each_request_does_what_its_method_does(policy):
    requests = [
        {"op": "close", "from": "hall", "to": "ramp"},
        {"op": "reopen", "from": "hall", "to": "ramp"},
        {"op": "add_task", "name": "spill", "formula": "F store", "robots": ["ada"]},
        {"op": "drop_task", "name": "count"},
        {"op": "report", "robot": "bob", "state": None},
        {"op": "orders"},
    ]
    fleet = stapu.Dispatcher(stapu.load_policy(policy))
    fields = ("status", "guarantee", "states", "done", "impossible", "stranded")
    for request, answer in zip(requests, answers(policy, requests), strict=True):
        operation, *arguments = request.values()
        getattr(fleet, operation)(*arguments)
        expected = {"id": None, "repeated": False, "orders": fleet.orders()}
        assert answer == expected | {field: getattr(fleet, field) for field in fields}


def test_a_bad_line_gets_an_error_and_the_run_goes_on(policy, tmp_path):
    bad = {
        b"": "broken JSON",
        b"[1]": "not a JSON object",
        b"\xff": "UTF-8",
        b"[" * 100_000: "sane size",
        b" " * 3_000_000: "longer than",
        b"{}": "'op' is missing",
        b'{"op": "reprot"}': "Did you mean 'report'",
        b'{"op": "orders", "id": 1.5}': "`id` must be",
        b'{"op": "orders", "robot": "ada"}': "has no key 'robot'",
        b'{"op": "report", "id": 7, "robot": "ada"}': "needs the key 'state'",
        b'{"op": "report", "id": 7, "robot": "ada", "state": {}}': "has no state",
        b'{"op": "report", "robot": "ada", "state": null}': "needs an `id`",
        b'{"op": "add_task", "id": 7, "name": "x", "formula": "F ("}': "formula",
    }
    lines = [{"op": "orders"}, *bad, {"op": "orders"}]
    first, *errors, last = answers(policy, lines, "--state", tmp_path / "state")
    for answer, words in zip(errors, bad.values(), strict=True):
        assert words in answer["error"]
    assert first == last


def test_a_request_counts_once_across_restarts(policy, tmp_path):
    state = ("--state", tmp_path / "state")
    first, again = answers(policy, [REPORT, REPORT], *state)
    later, other = answers(policy, [REPORT, REPORT | {"robot": "ada"}], *state)
    assert again == later == first | {"repeated": True}
    assert "another request" in other["error"]


def test_the_first_orders_stand_after_a_restart(policy, tmp_path):
    requests = [{"op": "orders"}, {"id": 1, "op": "drop_task", "name": "sample"}]
    apart = [answers(policy, [request], "--state", tmp_path / "state")[0] for request in requests]
    assert apart == answers(policy, requests)
    assert apart[1] != answers(policy, requests[1:])[0]


def test_a_line_that_was_cut_off_at_any_byte_does_not_count(policy, tmp_path):
    state = tmp_path / "state"
    expected = answers(policy, [REPORT], "--state", state)
    whole = state.read_bytes()
    for size in range(whole.index(b"\n") + 1, len(whole), 7):
        state.write_bytes(whole[:size])
        assert answers(policy, [REPORT], "--state", state) == expected
        assert state.read_bytes() == whole


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("stapu-dispatch", "notes", "not a state file"),
        ('"version": 1', '"version": 2', "format version is 2"),
        ('"policy": "', '"policy": "0', "another policy"),
        ('"replan": true', '"replan": false', "with --no-replan"),
        ('"request"', "request", "line 2: damaged"),
        ('"orders": {', '"orders": {"eve": "hall", ', "no longer leads"),
    ],
)
def test_a_file_that_does_not_fit_is_refused_and_kept(policy, tmp_path, old, new, words):
    state = tmp_path / "state"
    answers(policy, [REPORT], "--state", state)
    state.write_text(text := state.read_text().replace(old, new))
    result = run(policy, [REPORT], "--state", state)
    assert (result.exit_code, state.read_text()) == (2, text)
    assert words in result.stderr


def test_a_request_that_cannot_be_stored_does_not_count(policy, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    state = ("--state", tmp_path / "state")
    before = answers(policy, [{"op": "orders"}], *state)
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        refused, *after = answers(policy, [REPORT, {"op": "orders"}], *state)
    assert "did not count" in refused["error"]
    assert after == before == answers(policy, [{"op": "orders"}], *state)


def start(policy, state):
    command = [sys.executable, "-m", "stapu_symbolic", "dispatch", policy, "--state", state]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)


@pytest.mark.skipif(sys.platform == "win32", reason="the file is not locked there")
def test_a_file_in_use_is_refused(policy, tmp_path):
    with start(policy, tmp_path / "state") as process:
        process.stdin.write(b'{"op": "orders"}\n')
        process.stdout.readline()
        assert "is using it" in run(policy, [], "--state", tmp_path / "state").stderr


def eventful_run(policy):
    """Requests for a whole run, with failures and changes of the world."""
    fleet, rng, requests = stapu.Dispatcher(policy), random.Random(0), [{"op": "orders"}]
    while orders := fleet.orders():
        robot, order = rng.choice(sorted(orders.items()))
        request = {
            "op": "report",
            "robot": robot,
            "state": None if len(requests) in (4, 15) else order,
        }
        if len(requests) == 7:
            request = {"op": "close", "from": fleet.states[robot], "to": order}
        elif len(requests) == 10:
            request = {"op": "add_task", "name": "new", "formula": "F (x0y3 & F x5y2)"}
        operation, *arguments = request.values()
        getattr(fleet, operation)(*arguments)
        requests.append({"id": len(requests), **request})
    return requests


def test_a_run_that_is_killed_at_random_points_ends_as_it_would_have(tmp_path):
    policy = stapu.plan(generated("grid", places=36, robots=4, tasks=12), "search", 0).policy
    policy.save(path := tmp_path / "policy.json")
    requests = eventful_run(policy)
    expected, found, rng = answers(path, requests), [], random.Random(1)
    assert len(requests) > 20
    for stop in [*sorted(rng.sample(range(len(requests)), 5)), len(requests)]:
        with start(path, tmp_path / "state") as process:
            for request in requests[len(found) : stop + 1]:
                process.stdin.write(json.dumps(request).encode() + b"\n")
                if len(found) < stop:
                    found.append(json.loads(process.stdout.readline()) | {"repeated": False})
            time.sleep(rng.choice([0, 0.0003, 0.001, 0.02]))  # before, during or after its work
            process.kill()
    assert found == expected
    assert found[-1]["status"] == "succeeded"


def test_simulation_gives_the_rate_the_time_and_the_tasks(policy):
    def simulate(*options):
        return CliRunner().invoke(main, ["simulate", str(policy), *options])

    found = json.loads(simulate("--dispatch", "--no-replan", "--runs", "400", "--json").stdout)
    assert found["confidence_interval"][0] < 0.9144 < found["confidence_interval"][1]
    assert found["success_rate"] + found["failure_rate"] == pytest.approx(1)
    assert 2.8 < found["mean_tasks_done"] < 3 <= found["mean_time"] < found["longest_time"]
    assert "Tasks done" in simulate("--dispatch").stdout
    trace = simulate("--dispatch", "--trace").stdout.splitlines()
    assert trace[1].startswith("Time 1: ")
    assert trace[-1].startswith("Succeeded at time 3,")
    assert "cut off" in simulate("--dispatch", "--max-steps", "1").stderr
    assert "Add --dispatch" in simulate("--no-replan").stderr
