import json
import tomllib

import pytest
from click.testing import CliRunner
from support.shared import SPECS, close_to
from support.storm import needs_storm

from stapu_symbolic import mission_from_data
from stapu_symbolic.cli import main
from stapu_symbolic.compare import runner
from stapu_symbolic.compare.outcome import OWN_ENGINES, PEERS, STORM_ENGINES, Outcome, Status
from stapu_symbolic.compare.process import Limits
from stapu_symbolic.compare.storm import StormSetting
from stapu_symbolic.generate.recipe import Recipe
from stapu_symbolic.generate.spec_text import generate_spec
from stapu_symbolic.views.prism.team_mdp import export_team_mdp

CROWDED = Recipe("aisles", robots=8, tasks=12)  # too much for tables of 1 MB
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
    found = rows(compare(FIRST, "--first-plan-limit=1", "--json"))
    assert list(found) == [*OWN_ENGINES, *STORM_ENGINES, *PEERS]
    for name in ("levels", "mtbdd", "explicit", "monolithic", *STORM_ENGINES):
        row = found[name]
        assert row["value"] == close_to(0.9 * 0.8)
        assert min(row["seconds"], row["peak_megabytes"], row["size"]) > 0
        assert row["optimal"] is (None if name in STORM_ENGINES else True)
    assert found["search"]["value"] == close_to(0.9 * 0.8)
    assert (found["mtbdd"]["size_unit"], found["storm-dd"]["size_unit"]) == ("nodes", "states")


@pytest.mark.parametrize(("peer", "optimal"), [("cp-sat", True), ("pyvrp", False)])
def test_a_routing_solver_answers_or_declines(tmp_path, peer, optimal):
    if not runner.is_installed(PEERS[peer].package):
        pytest.skip("needs the extra `peers`")
    spec = tmp_path / "spec.toml"
    spec.write_text(generate_spec(Recipe("ring", tasks=5, risks="varied")))
    limit = "--first-plan-limit=20" if optimal else "--first-plan-limit=0.2"
    found = rows(compare(spec, "--engine=explicit", f"--engine={peer}", limit, "--json"))
    assert found[peer]["value"] == close_to(found["explicit"]["value"])
    assert found[peer]["optimal"] is optimal
    spec.write_text(RETRY)
    declined = rows(compare(spec, f"--engine={peer}", "--json"))[peer]
    assert declined["status"] == "refused" and "several outcomes" in declined["detail"]


@needs_storm
def test_storm_gets_larger_tables_until_they_suffice(monkeypatch):
    run, tried = runner._run, []

    def recorded(job, limits):
        tried.append(job.setting.table_megabytes)
        return run(job, limits)

    monkeypatch.setattr(runner, "_run", recorded)
    export = export_team_mdp(mission_from_data(tomllib.loads(generate_spec(CROWDED))))
    outcome = runner.run_storm(export, "storm-hybrid", Limits(), StormSetting(1))
    assert outcome.status is Status.OK
    assert tried[:2] == [1, 4]


def test_a_refusal_and_a_missing_extra_are_shown(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "is_installed", lambda _: False)
    spec = tmp_path / "retry.toml"
    spec.write_text(RETRY)
    engines = ("levels", "mtbdd", "storm-dd", "pyvrp")
    found = rows(compare(spec, *(f"--engine={name}" for name in engines), "--json"))
    assert [row["status"] for row in found.values()] == ["refused", "ok", "missing", "missing"]
    assert "stapu-symbolic[peers]" in found["pyvrp"]["detail"]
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
    ("options", "seconds"),
    [("", [30, 30, 5]), ("--time-limit=4", [2, 2, 2]), ("--first-plan-limit=9", [9, 9, 9])],
)
def test_engines_with_plans_on_the_way_answer_in_time(monkeypatch, options, seconds):
    jobs = []
    monkeypatch.setattr(runner, "is_installed", lambda _: True)
    monkeypatch.setattr(runner, "_run", lambda job, _: jobs.append(job) or Outcome("", Status.OK))
    compare(FIRST, "--engine=search", "--engine=cp-sat", "--engine=pyvrp", *options.split())
    assert [job.seconds for job in jobs] == seconds


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--json --csv", "exclude each other"),
        ("--time-limit 0", "must be above 0"),
        ("--time-limit nan", "must be above 0"),
        ("--first-plan-limit 60", "below --time-limit"),
        ("--first-plan-limit nan", "must be 0 or more"),
        ("--engine prism", "'prism' is not one of"),
        ("--engine levels --order mail,nonsense", "nonsense"),
    ],
)
def test_bad_input_gets_one_message(options, message):
    result = compare(FIRST, *options.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
