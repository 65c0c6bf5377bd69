import csv
import io
import json

import pytest

from stapu_symbolic.compare import report
from stapu_symbolic.compare.agreement import disagreements
from stapu_symbolic.compare.outcome import Outcome, Status

RELEASED_COLUMNS = (
    "engine status value seconds process_seconds peak_megabytes size size_unit detail disagrees"
)
TIME_OUT = Outcome("explicit", Status.TIME_OUT, detail="stopped after 1.0 s")


def answer(engine, value, bound=None):
    proof = {"bound": value if bound is None else bound, "optimal": bound is None}
    proof = {} if engine.startswith("storm") else proof
    return Outcome(engine, Status.OK, value, 0.5, 0.75, 40.0, 1234, "nodes", **proof)


@pytest.mark.parametrize(
    ("engine", "ours", "theirs", "agree"),
    [
        ("mtbdd", 0.5, 0.5 + 1e-10, True),
        ("mtbdd", 0.5, 0.5 + 1e-7, False),
        ("storm-dd", 0.5, 0.5 + 1e-6, True),
        ("storm-dd", 0.5, 0.501, False),
        ("storm-dd", 1e-150, 0.0, False),
        ("mtbdd", 0.0, 0.0, True),
        ("mtbdd", 0.5, float("nan"), False),
    ],
)
def test_the_tolerance_is_relative_and_wider_for_storm(engine, ours, theirs, agree):
    pairs = disagreements([answer("levels", ours), TIME_OUT, answer(engine, theirs)])
    assert pairs == ([] if agree else [("levels", engine)])


@pytest.mark.parametrize(
    ("other", "agree"),
    [
        (answer("mtbdd", 0.5), True),
        (answer("mtbdd", 0.55), True),
        (answer("mtbdd", 0.49), False),
        (answer("mtbdd", 0.61), False),
        (answer("storm-dd", 0.49), False),
        (answer("pyvrp", 0.1, 1.0), True),
        (answer("pyvrp", 0.61, 1.0), False),
        (answer("cp-sat", 0.4, 0.49), False),
    ],
)
def test_an_unproven_plan_disagrees_only_with_a_bound_below_it(other, agree):
    outcomes = [answer("search", 0.5, 0.6), other]
    assert disagreements(outcomes) == ([] if agree else [("search", other.engine)])
    assert ("not proven best" in report.verdict(outcomes)) is agree


def test_every_format_shows_the_bound():
    outcomes = [answer("search", 0.5, 0.6), answer("mtbdd", 0.5), answer("storm-dd", 0.5)]
    table = report.as_table(outcomes).splitlines()
    assert [line.split()[3] for line in table[1:4]] == ["0.6", "proven", "-"]
    rows = list(csv.reader(io.StringIO(report.as_csv(outcomes))))
    assert rows[0] == [*RELEASED_COLUMNS.split(), "bound", "optimal"]
    assert [row[-2:] for row in rows[1:]] == [["0.6", "false"], ["0.5", "true"], ["", ""]]
    first = json.loads(report.as_json(outcomes))["engines"][0]
    assert (first["bound"], first["optimal"]) == (0.6, False)


def test_every_format_flags_a_disagreement_and_shows_a_time_out():
    outcomes = [answer("levels", 0.5), answer("mtbdd", 0.25), TIME_OUT]
    table = report.as_table(outcomes).splitlines()
    assert " ".join(table[1].split()) == "levels DISAGREES 0.5 proven 0.500 40 1,234 nodes"
    assert table[3].split() == ["explicit", "time-out", "-", "-", "-", "-", "-"]
    document = json.loads(report.as_json(outcomes))
    assert (document["agree"], document["disagreements"]) == (False, [["levels", "mtbdd"]])
    rows = list(csv.DictReader(io.StringIO(report.as_csv(outcomes))))
    assert [(row["status"], row["value"], row["disagrees"]) for row in rows] == [
        ("ok", "0.5", "true"),
        ("ok", "0.25", "true"),
        ("time-out", "", "false"),
    ]


def test_one_value_is_not_called_an_agreement():
    assert "nothing was compared" in report.verdict([answer("levels", 0.5), TIME_OUT])


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", '=",\n=2'])
def test_a_message_stays_text_in_csv(text):
    written = report.as_csv([Outcome("levels", Status.REFUSED, detail=text)])
    (row,) = csv.DictReader(io.StringIO(written))
    assert row["detail"] == "'" + " ".join(text.split())
