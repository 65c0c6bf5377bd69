"""Outputs that name an input, signals, full disks and closed pipes."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from support.shared import ROOT, SPECS

import stapu_symbolic as stapu
from stapu_symbolic.cli import main
from stapu_symbolic.cli.endings import sigterm_as_ctrl_c

STAPU = [sys.executable, "-m", "stapu_symbolic"]
SPEC = """\
map.file = "site.map"
robots = [{ name = "a", start = "x0y0" }, { name = "b", model = "m.prism" }]
mission.tasks.t = "F x1y0"
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    shutil.copy(SPECS / "first.toml", tmp_path)
    Path("spec.toml").write_text(SPEC)
    Path("site.map").write_text("type octile\nheight 1\nwidth 2\nmap\n..\n")
    Path("m.prism").write_text("mdp module m s : bool; [] true -> (s'=!s); endmodule")
    Path("m.prop").write_text("Pmax=? [ F s ]")


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def refused(line, message="already uses"):
    before = {path: path.read_bytes() for path in Path().iterdir() if os.path.isfile(path)}  # noqa: PTH113
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize(
    "line",
    [
        "plan {} --policy",
        "plan {} --report",
        "plan {} --svg",
        "joint {} --policy",
        "export {} -o",
        "export {} --model joint --write-property",
        "inspect {} -o",
    ],
)
def test_no_output_replaces_what_the_mission_is_read_from(line):
    Path("soft").symlink_to("site.map")
    Path("hard").hardlink_to("m.prism")
    Path("here").symlink_to(".")
    for name in ["spec.toml", "site.map", "m.prism", "soft", "hard", "here/site.map"]:
        refused(f"{line.format('spec.toml')} {name}")
    for name in ["m.prism", "m.prop"]:
        refused(f"{line.format('m.prism --props m.prop')} {name}")


def test_no_output_replaces_a_policy_that_is_read_or_another_output():
    assert run("plan first.toml --policy p.json").exit_code == 0
    Path("p.svg").symlink_to("p.json")
    refused("report p.json -o p.svg")
    refused("export p.json --model policy -o p.svg")
    refused("plan --resume p.json --svg p.svg")
    refused("plan first.toml --policy new --svg ./new", "another output")


def test_a_name_that_cannot_be_written():
    Path("loop").symlink_to("loop")
    refused("plan first.toml --policy loop", "cannot be written")
    refused(f"generate ring -o {'n' * 300}", "cannot be written")


def terminate(*_, **__):
    assert signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL  # or it would end the tests
    signal.raise_signal(signal.SIGTERM)


def test_sigterm_saves_the_policy_so_far(monkeypatch):
    monkeypatch.setattr("stapu_symbolic.reallocation.coverage.Coverage.likeliest", terminate)
    result = run("plan first.toml --json --policy p.json")
    assert (result.exit_code, json.loads(result.stdout)["stopped_by"]) == (0, "interrupt")
    assert stapu.load_policy("p.json").guarantee == 0.72
    monkeypatch.setattr("stapu_symbolic.formats.mission_files.load_mission", terminate)
    assert run("plan first.toml").exit_code == 143
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_the_repeated_sigterm_of_timeout_interrupts_once():
    with sigterm_as_ctrl_c():
        with pytest.raises(KeyboardInterrupt):
            terminate()
        try:
            terminate()
        except KeyboardInterrupt:
            pytest.fail("the saving would have been interrupted")


def ended(line, stdout):
    process = subprocess.run([*STAPU, *line.split()], stdout=stdout, stderr=subprocess.PIPE)
    return process.returncode, process.stderr.decode()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
@pytest.mark.parametrize("line", ["--help", "generate ring"])
def test_a_full_disk(line):
    with Path("/dev/full").open("w") as full:
        status, message = ended(line, full)
    assert (status, message.count("\n")) == (2, 1)
    assert "the output cannot be written" in message


@pytest.mark.parametrize("line", ["plan first.toml --svg kept", "joint first.toml --policy kept"])
def test_a_closed_pipe_costs_no_file(line):
    reader, writer = os.pipe()
    os.close(reader)
    assert ended(line, writer) == (141, "")
    os.close(writer)
    assert Path("kept").stat().st_size
