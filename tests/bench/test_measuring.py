import math

import pytest

from bench.cases import Case, cases_in
from bench.checks import Checks
from bench.markdown import table, time_cell
from bench.measurement import Measurement, measure
from bench.parts.targets.sites import excess
from bench.probes import Sample
from bench.series import grow
from stapu_symbolic.compare.outcome import Outcome, Status
from stapu_symbolic.errors import InputError

TIME_OUT = Sample(Outcome("levels", Status.TIME_OUT, process_seconds=10), {})
CASE = Case("case", ("case.toml",))


def sample(seconds=1.0, engine="levels", **answer):
    return Sample(Outcome(engine, Status.OK, seconds=seconds, process_seconds=seconds), answer)


def test_the_figure_is_the_median():
    found = measure(iter([sample(1), sample(9), sample(2)]).__next__, [], runs=3, patience=100)
    assert (found.seconds, time_cell(found)) == (2, "2")


def test_a_slow_measurement_gets_fewer_runs_and_says_so():
    found = measure(lambda: sample(4), [], runs=5, patience=10)
    assert (len(found.samples), time_cell(found)) == (2, "4†")


def test_a_time_out_is_not_repeated_and_is_no_time():
    found = measure(iter([TIME_OUT]).__next__, [], runs=3, patience=100)
    assert (found.process_seconds, time_cell(found)) == (math.inf, "time-out (10.0)")


@pytest.mark.parametrize("last", [TIME_OUT, Sample(Outcome("auto", Status.OK, optimal=False), {})])
def test_a_series_ends_at_the_first_size_that_is_not_solved(last):
    series = grow([1, 2, 3], lambda size: Measurement((last if size == 2 else sample(),), 1))
    assert list(series) == [1, 2]


@pytest.mark.parametrize(
    ("case", "other", "fault"),
    [
        (CASE, sample(engine="mtbdd", team_probability=0.500001), "0.500001 by mtbdd"),
        (CASE, sample(engine="search", team_probability=0.4, team_bound=0.45), "0.45 by search"),
        (CASE, sample(engine="search", ceiling=0.55), "above the ceiling"),
        (Case("case", (), {"best_known": 0.51}), TIME_OUT, "best_known is 0.51"),
        (CASE, sample(engine="stapu joint", joint_optimum=0.55), "above the joint_optimum"),
        (CASE, Sample(Outcome("mtbdd", Status.CRASHED, detail="a bug"), {}), "crashed: a bug"),
        (Case("case", (), {"team_probability": 0.4}), TIME_OUT, "0.4 by expected.json"),
    ],
)
def test_a_wrong_value_is_a_fault(case, other, fault):
    checks = Checks()
    checks.add(case, sample(team_probability=0.5, guarantee=0.6))
    checks.add(case, other)
    assert len(checks.faults) == 1
    assert fault in checks.summary()


def test_a_plan_that_is_not_proven_may_fall_short():
    checks = Checks()
    checks.add(CASE, sample(engine="pyvrp", team_probability=0.4, team_bound=1.0))
    checks.add(CASE, sample(engine="search", team_probability=0.5, team_bound=0.6))
    assert (checks.faults, checks.best_plan(CASE)) == ([], 0.5)


@pytest.mark.parametrize(
    ("probability", "reference", "share"),
    [(0.25, 0.5, 1), (0.5, 0.5, 0), (0.6, 0.5, 0), (0, 0.5, math.inf), (0.5, 1, math.inf)],
)
def test_excess_is_a_share_of_the_risk(probability, reference, share):
    assert excess(probability, reference) == pytest.approx(share)


def test_auto_is_no_second_source_beside_the_engine_that_it_chose():
    checks = Checks()
    checks.cover(CASE)
    checks.add(CASE, sample(team_probability=0.5))
    checks.add(
        CASE, Sample(Outcome("auto", Status.OK), {"engine": "levels", "team_probability": 0.5})
    )
    assert "0 of 1" in checks.summary()
    checks.cover(CASE)
    checks.add(CASE, sample(engine="storm-dd", team_probability=0.500001))
    assert "1 of 1" in checks.summary()


def test_a_folder_holds_specs_and_prism_missions(tmp_path):
    (tmp_path / "doors").mkdir()
    for name in ("a.toml", "doors/r10.prism", "doors/r2.prism", "doors/mission.prop"):
        (tmp_path / name).touch()
    (tmp_path / "expected.json").write_text('{"a": {"team_probability": 0.5, "note": {}}}')
    cases = cases_in(tmp_path)
    assert cases["a"].expected == {"team_probability": 0.5}
    models = [str(tmp_path / "doors" / name) for name in ("r2.prism", "r10.prism")]
    assert cases["doors"].arguments == (*models, "--props", str(tmp_path / "doors/mission.prop"))
    (tmp_path / "expected.json").write_text("[1]")
    with pytest.raises(InputError, match="must be JSON such as"):
        cases_in(tmp_path)


def test_a_bar_in_a_name_does_not_split_its_cell():
    assert table(["Mission"], [["a|b"]]).splitlines()[-1] == r"| a\|b |"
