"""`stapu report`."""

import re

import pytest
from click.testing import CliRunner
from support.shared import SPECS

from stapu_symbolic.cli import main
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.planner import plan
from stapu_symbolic.views.report.page import report_html
from stapu_symbolic.views.report.picture import map_svg


@pytest.fixture
def policy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    policy = plan(load_mission(SPECS / "first.toml")).policy
    policy.save("policy.json")
    return policy


@pytest.mark.parametrize(("name", "draw"), [("out.html", report_html), ("out.SVG", map_svg)])
def test_a_saved_policy_is_drawn_as_the_fresh_one_is(policy, tmp_path, name, draw):
    result = CliRunner().invoke(main, ["report", "policy.json", "-o", name])
    assert result.exit_code == 0
    assert (tmp_path / name).read_text(encoding="utf-8") == draw(policy)


def test_the_page_refers_to_nothing_outside(policy):
    assert re.findall(r"(?:src|href)=\S+|url\(|@import|https?:", report_html(policy)) == [
        'href="data:,">'
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["policy.json", "-o", "out.png"], "end the name in .html"),
        (["policy.json", "-o", "nowhere/out.html"], "does not exist"),
        (["old.html", "-o", "old.html"], "already uses that file"),
        (["missing.json", "-o", "old.html"], "missing.json"),
        ([str(SPECS / "first.toml"), "-o", "old.html"], "not a policy file"),
    ],
)
def test_bad_input_gets_a_message_and_changes_no_file(policy, tmp_path, arguments, words):
    (tmp_path / "old.html").write_text("old")
    result = CliRunner().invoke(main, ["report", *arguments])
    assert result.exit_code == 2
    assert words in result.stderr
    assert (tmp_path / "old.html").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2
