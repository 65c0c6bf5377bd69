import json
import re

import pytest
from click.testing import CliRunner
from support.shared import SPECS, close_to
from support.storm import needs_storm, storm_value

from stapu_symbolic.cli import main
from stapu_symbolic.generate.recipe import Recipe
from stapu_symbolic.generate.spec_text import generate_spec
from stapu_symbolic.logic.formula import quote
from stapu_symbolic.views.prism.syntax import PrismExport

FIRST = SPECS / "first.toml"
NAMES = ['say "hi"', "two words", "a\nendmodule", "init", "F", "place", "7", "Küche", "-> */;\\"]


def stapu(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def exported(folder, source, model):
    files = folder / "model.prism", folder / "model.props"
    result = stapu("export", source, "--model", model, "-o", files[0], "--write-property", files[1])
    assert (result.exit_code, result.stdout) == (0, ""), result.output
    return PrismExport(*(file.read_text(encoding="ascii") for file in files))


def spec_with_name(folder, name):
    """The name is that of a place, an action, a robot and a task, each beside a near twin."""
    own, twin = (json.dumps(text, ensure_ascii=False) for text in (name, f"{name}!"))
    visit, visit_twin = (json.dumps(f"F {quote(text)}") for text in (name, f"{name}!"))
    path = folder / "mission.toml"
    path.write_text(
        f"""
        map.edges = [{{ from = "home", to = {own}, success = 0.5 }}, [{own}, {twin}]]
        robots = [{{ name = {own}, start = "home" }}, {{ name = {twin}, start = "home" }}]
        mission.tasks = {{ {own} = {visit}, {twin} = {visit_twin} }}
        """,
        encoding="utf-8",
    )
    return path


@needs_storm
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("model", "value"), [("team", 0.5), ("joint", 0.75)])
def test_any_name_exports(tmp_path, name, model, value):
    spec = spec_with_name(tmp_path, name)
    assert storm_value(exported(tmp_path, spec, model)) == close_to(value)


@needs_storm
@pytest.mark.parametrize("name", NAMES)
def test_a_saved_policy_exports_with_any_name(tmp_path, name):
    policy = tmp_path / "policy.json"
    planned = stapu("plan", spec_with_name(tmp_path, name), "--policy", policy, "--json")
    guarantee = json.loads(planned.stdout)["guarantee"]
    assert storm_value(exported(tmp_path, policy, "policy")) == close_to(guarantee) == 0.75


@needs_storm
def test_an_optimal_joint_policy_exports_with_the_joint_optimum(tmp_path):
    policy = tmp_path / "policy.json"
    assert stapu("joint", FIRST, "--policy", policy).exit_code == 0
    optimum = storm_value(exported(tmp_path, FIRST, "joint"))
    assert storm_value(exported(tmp_path, policy, "policy")) == close_to(optimum)


def test_the_default_is_the_team_mdp_on_standard_output(tmp_path):
    export = exported(tmp_path, FIRST, "team")
    assert stapu("export", FIRST).stdout == export.model
    assert f"// Property: {export.property}" in export.model


@pytest.mark.parametrize("model", ["team", "joint"])
def test_the_text_grows_with_the_map_and_not_with_the_product(tmp_path, model):
    spec = tmp_path / "aisles.toml"
    spec.write_text(generate_spec(Recipe("aisles", tasks=40)))
    assert len(exported(tmp_path, spec, model).model.splitlines()) < 1000


def test_tasks_are_declared_along_the_map(tmp_path):
    spec = tmp_path / "ring.toml"
    spec.write_text(generate_spec(Recipe("ring", tasks=10, risks="even")))
    stops = list(map(int, re.findall(r"F stop(\d+)", exported(tmp_path, spec, "team").model)))
    turns = {tuple(stops[first:] + stops[:first]) for first in range(10)}
    assert turns & {tuple(sorted(stops)), tuple(sorted(stops, reverse=True))}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.toml", "absent.toml"),
        ("first.toml -o first.toml", "already uses that file"),
        ("first.toml -o out --write-property out", "already uses that file"),
        ("first.toml -o out --write-property no/folder", "does not exist"),
        ("policy.json", "add --model policy"),
        ("first.toml --model policy", "takes one policy file"),
        ("absent.json --model policy", "absent.json"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "first.toml").write_bytes(FIRST.read_bytes())
    result = stapu("export", *arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [FIRST.read_bytes()]
