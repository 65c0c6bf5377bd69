"""The whole command on tiny missions. No assertion depends on a time."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from support.shared import ROOT, SPECS

import stapu_symbolic as stapu
from bench import cases, reference, session
from bench.__main__ import main
from bench.cases import generated_case
from bench.probes import Sample
from stapu_symbolic.compare import runner
from stapu_symbolic.compare.outcome import STORM_ENGINES, Outcome, Status

pytest.importorskip("matplotlib")


def bench(output, *arguments):
    options = ["--runs", "1", "--time-limit", "60", "-o", output]
    return CliRunner().invoke(main, list(map(str, [*options, *arguments])))


def test_the_generated_experiments_write_their_tables_and_plots(tmp_path, monkeypatch):
    from bench.parts import paper, scaling

    monkeypatch.setattr(runner, "is_installed", lambda _: False)
    for name, tiny in (("FORMULAS", (2,)), ("FAILURE_POINTS", (5,)), ("TEAMS", (2,))):
        monkeypatch.setattr(paper, name, tiny)
    monkeypatch.setattr(scaling, "FAMILIES", [scaling.FAMILIES[0]._replace(tasks=(2,))])
    monkeypatch.setattr(paper, "_ENGINES", ("auto",))
    monkeypatch.setattr(scaling, "EXACT_ENGINES", ("mtbdd", "monolithic"))
    result = bench(tmp_path, "table1", "figure2", "figure3", "scaling")
    assert result.exit_code == 0, result.output
    for name in ("table1", "figure2", "figure3", "scaling"):
        page = (tmp_path / f"{name}.md").read_text(encoding="utf-8")
        assert "logical cores" in page
        assert "refused" not in page
        assert str(tmp_path) not in page
    assert "1 of 1 missions have two sources" in (tmp_path / "scaling.md").read_text(
        encoding="utf-8"
    )
    for name in ("figure2", "figure3", "scaling-aisles"):
        assert ElementTree.parse(tmp_path / f"{name}.svg").getroot().tag.endswith("svg")


def test_a_value_other_than_the_expected_one_fails_the_run(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "is_installed", lambda _: False)
    monkeypatch.setattr("bench.parts.specs._ENGINES", ("explicit", *STORM_ENGINES))
    (tmp_path / "first.toml").write_bytes((SPECS / "first.toml").read_bytes())
    (tmp_path / "expected.json").write_text('{"first": {"team_probability": 0.7}}')
    result = bench(tmp_path, "specs", "--specs", tmp_path)
    assert result.exit_code == 1
    page = (tmp_path / "specs.md").read_text(encoding="utf-8")
    assert "0.7 by expected.json" in page
    assert "| missing | missing | missing |" in page


def test_the_peers_are_plotted_until_each_is_done(tmp_path, monkeypatch):
    from bench.parts import peers

    def peer(engine, case, search, _):
        value = 0.5 if engine == "cp-sat" or search > 1 else 0.4
        optimal = engine == "cp-sat" and "tasks_2" in case.arguments[0]
        return answer(engine, search, value, 0.5 if optimal else 1.0)

    monkeypatch.setattr(peers, "TASKS", (2, 3, 4))
    monkeypatch.setattr(session, "peer_sample", peer)
    monkeypatch.setattr(session, "stapu_sample", lambda engine, *_: answer(engine, 0.01, 0.5, 0.5))
    result = bench(tmp_path, "peers", "--seeds=0")
    assert result.exit_code == 0, result.output
    rows = ["| 2 | 0.01 | 60 | 1.8 |", "| 3 | 0.01 | unfinished (60.0) | 1.8 |", "| 4 | 0.01 | - |"]
    assert "\n".join(rows) in result.stdout
    assert ElementTree.parse(tmp_path / "peers.svg").getroot().tag.endswith("svg")


def test_the_calls_run_on_a_small_warehouse(tmp_path, monkeypatch):
    from bench import calls

    monkeypatch.setattr(calls, "_REPORTS_BETWEEN_FAILURES", 3)
    case = generated_case(replace(reference.SITES["warehouse-60"], tasks=8, places=48), tmp_path)
    policy = stapu.plan(stapu.load_mission(case.arguments[0]), reallocations=0).policy
    replanned = calls.replan(policy)
    assert 0 < replanned["probability"] <= replanned["bound"] * (1 + 1e-9) < 1
    assert min(calls.figures(policy)["call"], *calls.dispatch(policy).values()) > 0


def answer(engine, seconds, value, bound, **fields):
    fields |= {"team_probability": value, "team_bound": bound, "seconds": {"total": seconds}}
    proof = {"bound": bound, "optimal": value == bound}
    return Sample(Outcome(engine, Status.OK, value, seconds, seconds, 50, **proof), fields)


@pytest.mark.parametrize(
    ("part", "count"),
    {"storm": 4, "proofs": 7, "anytime": 27, "dispatch": 22, "targets": 16, "earlier": 8}.items(),
)
@pytest.mark.parametrize("in_time", [True, False])
def test_targets_are_judged_by_what_was_measured(tmp_path, monkeypatch, part, count, in_time):
    def ours(engine, arguments, limit, checkout):
        if in_time or checkout:
            figures = {"guarantee": 0.99, "takeover_guarantee": 0.99, "complete": True}
            return answer(engine, 0.01, 0.5, 0.5, stopped_by="time", **figures)
        return Sample(Outcome(engine, Status.TIME_OUT, process_seconds=60), {})

    def call(words, _):
        figures = dict.fromkeys(("call", "arrival", "failure"), 1e-4 if in_time else 1e9)
        status = Status.OK if in_time else Status.TIME_OUT
        return Sample(Outcome(words[0], status), figures | {"probability": 0.5, "bound": 0.5})

    monkeypatch.setattr(session, "stapu_sample", ours)
    monkeypatch.setattr(session, "call_sample", call)
    monkeypatch.setattr(session, "storm_sample", lambda engine, *_: answer(engine, 6, 0.5, 0.5))
    monkeypatch.setattr(session, "peer_sample", lambda engine, *_: answer(engine, 6, 0.5, 0.5))
    monkeypatch.setattr(cases, "generate_spec", lambda _: "")
    large = (reference.THOUSAND_TASKS, reference.FORTY_TASKS, *reference.STORM_RIVALS)
    for name in (*large, reference.NEVER_COMPLETE, reference.FOUR_ROBOTS, reference.EIGHT_ROBOTS):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.toml").touch()
    optimum = {reference.FOUR_ROBOTS.removeprefix("paper/"): {"joint_optimum": 0.995}}
    (tmp_path / "paper/expected.json").write_text(json.dumps(optimum))
    result = bench(tmp_path, part, "--cases", tmp_path, "--earlier", ROOT)
    assert result.exit_code == 0, result.output
    count += 10 * (part == "anytime" and not in_time)  # with no proof, the longer races are run
    assert f"{count * in_time} of {count} targets held" in result.stdout
    assert result.stdout.count("| held |" if in_time else "| **missed** |") == count


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("targets", "needs --cases"),
        ("earlier --cases .", "needs --earlier"),
        ("--earlier .", "has no stapu_symbolic/"),
        ("--cases .", "has no scale/"),
        ("--specs .", "holds no spec files"),
        ("--time-limit nan", "must be a number above 0"),
    ],
)
def test_bad_input_is_found_before_any_work(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = bench("out", *arguments.split())
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr
