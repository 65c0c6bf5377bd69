import json

import pytest
from click.testing import CliRunner
from support.shared import SPECS, close_to
from support.storm import needs_storm

from stapu_symbolic.cli import main
from stapu_symbolic.compare import runner
from stapu_symbolic.compare.outcome import OWN_ENGINES, STORM_ENGINES, Outcome, Status

FIRST = SPECS / "first.toml"
RETRY = """
map.actions = [{ at = "a", name = "try", to = { a = 0.5, b = 0.25 }, fail = 0.25 }]
map.edges = [["b", "c"]]
robots = [{ name = "r", start = "a" }]
mission.tasks = { t = "F b" }
"""


def compare(spec, *options):
    return CliRunner().invoke(main, ["compare", str(spec), *options])


def rows(result):
    assert result.exit_code == 0, result.output
    return {row["engine"]: row for row in json.loads(result.stdout)["engines"]}


@needs_storm
def test_all_engines_agree():
    found = rows(compare(FIRST, "--json"))
    assert list(found) == [*OWN_ENGINES, *STORM_ENGINES]
    for row in found.values():
        assert row["value"] == close_to(0.9 * 0.8)
        assert min(row["seconds"], row["peak_megabytes"], row["size"]) > 0
    assert (found["mtbdd"]["size_unit"], found["storm-dd"]["size_unit"]) == ("nodes", "states")


def test_a_refusal_and_a_missing_storm_are_shown(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "storm_is_installed", lambda: False)
    spec = tmp_path / "retry.toml"
    spec.write_text(RETRY)
    found = rows(compare(spec, "--json"))
    statuses = [found[name]["status"] for name in ("levels", "mtbdd", "explicit", "monolithic")]
    assert statuses == ["refused", "ok", "ok", "ok"]
    assert {found[name]["status"] for name in STORM_ENGINES} == {"missing"}
    assert found["mtbdd"]["value"] == close_to(0.5)
    assert "stapu-symbolic[storm]" in found["storm-dd"]["detail"]


@pytest.mark.parametrize(
    ("limit", "status"), [("--time-limit=0.001", "time-out"), ("--memory-limit=5M", "memory-out")]
)
def test_limits_are_shown(limit, status):
    assert rows(compare(FIRST, "--engine=mtbdd", limit, "--json"))["mtbdd"]["status"] == status


@pytest.mark.parametrize("options", [[], ["--json"], ["--csv"]])
def test_a_disagreement_gives_exit_status_1(monkeypatch, options):
    outcomes = [Outcome("levels", Status.OK, 0.5), Outcome("mtbdd", Status.OK, 0.6)]
    monkeypatch.setattr(runner, "run_engines", lambda *_: outcomes)
    result = compare(FIRST, *options)
    assert result.exit_code == 1
    assert "DISAGREE by more than a relative 2e-09" in result.output


def test_the_order_and_the_back_end_are_passed_on(monkeypatch):
    jobs = []
    monkeypatch.setattr(runner, "_run", lambda job, _: jobs.append(job) or Outcome("", Status.OK))
    compare(FIRST, "--engine=levels", "--order=file", "--backend=autoref")
    assert [(job.engine, job.order, job.backend) for job in jobs] == [("levels", "file", "autoref")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--json --csv", "exclude each other"),
        ("--time-limit 0", "must be above 0"),
        ("--time-limit nan", "must be above 0"),
        ("--engine prism", "'prism' is not one of"),
        ("--engine levels --order mail,nonsense", "nonsense"),
    ],
)
def test_bad_input_gets_one_message(options, message):
    result = compare(FIRST, *options.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
