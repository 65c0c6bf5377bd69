import signal
import subprocess
import sys
import time

import psutil
import pytest
from support.shared import ROOT

from stapu_symbolic.compare.outcome import Status
from stapu_symbolic.compare.process import Limits, run_python
from stapu_symbolic.compare.runner import without_answer
from stapu_symbolic.generate.recipe import Recipe
from stapu_symbolic.generate.spec_text import generate_spec


@pytest.mark.parametrize(
    ("code", "limits", "status"),
    [
        ("import time; time.sleep(600)", Limits(0.1), Status.TIME_OUT),
        ("import time; x = b'x' * 2**27; time.sleep(600)", Limits(60, 64), Status.MEMORY_OUT),
        ("raise RuntimeError('std::bad_alloc')", Limits(), Status.MEMORY_OUT),
        ("raise RuntimeError('a bug')", Limits(), Status.CRASHED),
        ("import os; os.kill(os.getpid(), 15)", Limits(), Status.CRASHED),
    ],
)
def test_a_process_without_an_answer_is_told_apart_and_gone(code, limits, status):
    before = set(psutil.Process().children())
    outcome = without_answer("levels", run_python(["-c", code], limits))
    assert (outcome.status, outcome.value) == (status, None)
    assert outcome.detail
    assert set(psutil.Process().children()) <= before


def test_much_output_does_not_stall_a_process():
    ended = run_python(["-c", "print('x' * 10**6, end='')"], Limits())
    assert (ended.exceeded, ended.exit_status, len(ended.stdout)) == (None, 0, 10**6)


def eventually(find):
    for _ in range(3000):
        if found := find():
            return found
        time.sleep(0.02)
    pytest.fail("it never happened")


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(sys.platform != "linux", reason="relies on Linux's signals")
@pytest.mark.parametrize(("sent", "exit_status"), [("SIGINT", 130), ("SIGTERM", 143)])
def test_no_engine_outlives_the_command(tmp_path, monkeypatch, sent, exit_status):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    spec = tmp_path / "hard.toml"
    spec.write_text(generate_spec(Recipe("grid", tasks=100, varied=True)))
    command = psutil.Popen(
        [sys.executable, "-m", "stapu_symbolic", "compare", spec, "--engine", "levels"],
        cwd=ROOT,
        stderr=subprocess.DEVNULL,
        # A shell makes its background jobs ignore Ctrl-C, and these tests may be one.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        (engine,) = eventually(command.children)
        eventually(lambda: sum(engine.cpu_times()[:2]) > 0.5)  # it is at work
        command.send_signal(signal.Signals[sent])
        assert command.wait() == exit_status
        assert eventually(lambda: is_gone(engine))
    finally:
        if command.poll() is None:
            command.kill()
