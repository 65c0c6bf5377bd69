import json
import subprocess
import sys

import pytest
from click.testing import CliRunner
from support.shared import SPECS, close_to

import stapu_symbolic as stapu
from stapu_symbolic.cli import main
from stapu_symbolic.diagrams.bdd import BddManager, count_nodes
from stapu_symbolic.generate.recipe import Recipe
from stapu_symbolic.generate.spec_text import generate_spec
from stapu_symbolic.team.symbolic import mdp as mdp_module
from stapu_symbolic.views.inspection.figures import inspection_fields
from stapu_symbolic.views.inspection.subject import Subject

FIRST = SPECS / "first.toml"


def inspect(*arguments):
    return CliRunner().invoke(main, ["inspect", *map(str, arguments)])


def fields_of(*arguments):
    result = inspect(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def corridor(folder, rules, edges='[{ from = "a", to = "b", success = 0.5 }]', actions="[]"):
    path = folder / "mission.toml"
    robots = 'robots = [{ name = "r1", start = "a" }, { name = "r2", start = "b" }]'
    path.write_text(f"map.edges = {edges}\nmap.actions = {actions}\n{robots}\n{rules}")
    return path


@pytest.mark.parametrize("engine", ["auto", "levels", "mtbdd", "monolithic"])
def test_figures(engine, backend):
    fields = fields_of(FIRST, "--engine", engine, "--backend", backend)
    mdp = stapu.SymbolicTeamMdp(stapu.load_mission(FIRST))
    assert (fields["engine"], fields["backend"]) == (engine.replace("auto", "mtbdd"), backend)
    assert fields["team_probability"] == close_to(0.72)
    assert fields["variables"] == list(mdp.variables)
    assert fields["states"] == 2 * 7 * 2**3
    assert fields["reachable_states"] == mdp.count_states(mdp.reachable)
    assert fields["reachable_transitions"] == mdp.count_transitions(mdp.reachable)
    nodes = fields["nodes"]
    assert nodes["move"] == count_nodes([mdp.moves["ada"] | mdp.moves["bob"]])
    assert nodes["switch"] == count_nodes([mdp.switch])
    assert nodes["tasks"]["mail"] == count_nodes([mdp.task_steps["mail"]])
    assert 0 < nodes["value"] <= fields["peak_nodes"] < (5000 if engine == "monolithic" else 100)
    assert fields["updates"] > 0


def test_the_monolithic_value_function_is_drawn_whole_or_for_one_robot():
    whole, bob = (inspect(FIRST, "--engine=monolithic", "--dot", w) for w in ("value", "value:bob"))
    nodes = fields_of(FIRST, "--engine=monolithic")["nodes"]["value"]
    assert whole.stdout.count("dashed") == nodes > bob.stdout.count("dashed") > 0
    assert ("robot0" in whole.stdout, "robot0" in bob.stdout) == (True, False)


def test_text_and_order(tmp_path):
    result = inspect(FIRST, "--order", "sample,count,mail", "-o", tmp_path / "out.txt")
    assert (result.exit_code, result.stdout) == (0, "")
    text = (tmp_path / "out.txt").read_text()
    assert "  done1   [sample]\n  done2   [count]\n  done0   [mail]\n" in text
    assert "Reachable states: 47 " in text


def test_the_reachable_states_can_be_left_out():
    fields = fields_of(FIRST, "--no-reachable")
    assert fields["reachable_states"] is fields["nodes"]["reachable"] is None
    result = inspect(FIRST, "--no-reachable")
    assert result.exit_code == 0
    assert "Reachable" not in result.stdout


@pytest.mark.parametrize(("hazard", "reachable"), [("a", 0), ("b", 1)])
def test_a_robot_that_starts_in_violation(tmp_path, hazard, reachable):
    path = corridor(tmp_path, f'mission = {{ safety = "G !{hazard}", tasks.t = "F a" }}')
    fields = fields_of(path)
    assert (fields["reachable_states"], fields["team_probability"]) == (reachable, 0)
    assert fields_of(path, "--engine", "monolithic")["team_probability"] == 0
    for what in ("reachable", "switch", "value"):
        assert inspect(path, "--dot", what).stdout.startswith("digraph")


@pytest.mark.parametrize("engine", ["--engine=auto", "--engine=monolithic"])
def test_values_that_are_in_no_diagram(tmp_path, engine):
    slow = '[{ at = "b", name = "try", to = { a = 0.999998, c = 0.000001 }, fail = 0.000001 }]'
    edges = '[["a", "b"], { from = "c", to = "a", one_way = true }]'
    path = corridor(tmp_path, 'mission.tasks.t = "F (a & X (b & X c))"', edges, slow)
    fields = fields_of(path, engine)
    assert (fields["nodes"]["value"], fields["team_probability"]) == (None, close_to(0.5))
    assert "in no diagram" in inspect(path, engine).stdout
    assert inspect(path, engine, "--dot", "value").exit_code == 2


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_counts_are_printed_in_full(monkeypatch, flags):
    monkeypatch.setattr(stapu.SymbolicTeamMdp, "count_states", lambda *_: 10**5000 + 1)
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(4300)
    try:
        assert f"1{'0' * 4999}1" in inspect(FIRST, *flags).stdout.replace(",", "")
    finally:
        sys.set_int_max_str_digits(limit)


def test_counts_are_exact_past_the_range_of_floats(backend):
    manager = BddManager([f"x{k}" for k in range(1200)])
    any_true = ~manager.cube(dict.fromkeys(manager.variables, False))
    assert manager.count(any_true, manager.variables) == 2**1200 - 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([FIRST, "--dot", "swich"], "Did you mean 'switch'?"),
        ([FIRST, "--dot", "mail"], "Did you mean 'task:mail'?"),
        ([FIRST, "--dot", "task"], "Did you mean 'task:NAME'?"),
        ([FIRST, "--dot", "task:mall"], "Did you mean 'mail'?"),
        ([FIRST, "--dot", "move:Bob"], "Did you mean 'bob'?"),
        ([FIRST, "--dot", "value", "--engine", "levels"], "Use the engine 'mtbdd'."),
        ([FIRST, "--dot", "safety", "--json"], "Omit --json"),
        ([FIRST, "--order", "depth_first"], "Did you mean 'depth-first'?"),
        ([FIRST, "--engine", "explicit"], "is not one of"),
        ([FIRST, "-o", FIRST], "already uses that file"),
        ([SPECS / "doors.toml", "--engine", "levels"], "Use the engine 'mtbdd'."),
    ],
)
def test_bad_input(arguments, message):
    result = inspect(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_memory_limit_in_the_reachable_states(monkeypatch):
    def null_node(*_):
        raise ValueError("`DdNode *node` is `NULL` pointer.")

    monkeypatch.setattr(mdp_module, "reachable_states", null_node)
    result = inspect(FIRST)
    assert result.exit_code == 3
    assert "--no-reachable" in result.stderr


def test_memory_limit_gives_one_message():
    command = [sys.executable, "-m", "stapu_symbolic", "inspect", FIRST, "--memory-limit", "1"]
    result = subprocess.run(command, capture_output=True, text=True, cwd=SPECS.parent)
    assert (result.returncode, len(result.stderr.splitlines())) == (3, 1), result.stderr
    assert "Raise --memory-limit" in result.stderr


def test_the_frontier_is_shown_along_the_map(tmp_path):
    site = tmp_path / "site.toml"
    recipe = Recipe("warehouse", places=110, cross_aisles=1, tasks=30, risks="varied")
    site.write_text(generate_spec(recipe))
    fields = fields_of(site, "--engine=frontier")
    planned = stapu.plan(stapu.load_mission(site), "frontier", 0)
    assert fields["team_probability"] == close_to(planned.team_probability)
    assert fields["frontier"]["optimal"] and fields["reachable_states"] is None
    hasty = inspection_fields(Subject(stapu.load_mission(site), value_seconds=0))
    assert (hasty["engine"], hasty["frontier"]) == ("frontier", fields["frontier"])
    layers = fields["frontier"]["layers"]
    assert len(layers) == 3 * 10 - 4 and max(layer["width"] for layer in layers) == 3
    largest = max(layers, key=lambda layer: layer["nodes"])
    assert f"{'#' * 40}  {largest['place']}\n" in inspect(site, "--engine=frontier").stdout
    assert fields_of(FIRST)["frontier"] is None


def test_auto_keeps_the_value_function_beside_the_frontier(tmp_path):
    site = tmp_path / "site.toml"
    site.write_text(generate_spec(Recipe("office", tasks=30)))
    fields = fields_of(site, "--no-reachable")
    assert fields["engine"] == "mtbdd" and fields["nodes"]["value"] > 0
    assert fields["frontier"]["optimal"]
