"""TOML specs: what they mean, and how their faults are told."""

import re
import subprocess
import sys

import pytest
from support.shared import SPECS, shared_cases

from stapu_symbolic.errors import InputError
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.model.robot import Action, Position


def actions(model, place):
    return {action.name: action for action in model.actions[model.index[place]]}


def test_every_key(samples):
    mission = load_mission(samples / "office.toml")
    zoe, bob, drone = mission.robots
    model = zoe.model
    assert model is bob.model
    assert model.states == ("island", "dock", "hall", "café 1", "stairs")
    assert (zoe.name, zoe.start, bob.start) == ("zoé", 1, 2)
    assert model.actions[2] == (
        Action("dock", 1.25, ((1, 1.0),), 0.0),
        Action("café 1", 4.5, ((3, 0.4),), 0.6),
        Action("climb", 2.0, ((4, 0.6), (2, 0.3)), 0.1),  # [map.success] leaves it alone
    )
    assert model.actions[3] == ()
    assert model.labels[4] == {"stairs", "hazard"}
    assert model.positions[:3] == (None, Position(0, 2.5), Position(1, 2, "upper"))
    assert drone.model.actions[0] == (Action("roof", 3.0, ((1, 0.75),), 0.25),)
    assert [task.name for task in mission.tasks] == ["coffee", "look"]
    assert str(mission.safety) == "G (!hazard)"


def test_an_edge_that_always_fails(samples, load_map):
    model = load_map("pond.map", "x0y0", 'edges = [{ from = "x0y0", to = "x1y0", success = 0 }]')
    assert actions(model, "x0y0")["x1y0"] == Action("x1y0", 1.0, (), 1.0)


def test_a_spec_sets_risks_and_costs_on_a_map_file(samples, load_map):
    model = load_map(
        "yard.graph",
        "v0",
        'edges = [{ from = "v0", to = "v1", success = 0.5, one_way = true },\n'
        '         { from = "v1", to = "v2", cost = 2, one_way = true }]\n'
        "defaults.success = 0.75\nsuccess.v1 = 0.5\ncost.v2 = 10",
    )
    assert actions(model, "v0") == {"v1": Action("v1", 5.0, ((1, 0.25),), 0.75)}
    assert actions(model, "v1") == {
        "v0": Action("v0", 5.0, ((0, 0.75),), 0.25),
        "v2": Action("v2", 12.0, ((2, 0.75),), 0.25),
    }
    flat = load_map("yard.graph", "v0", "defaults.cost = 0")
    assert {action.cost for own in flat.actions for action in own} == {0}


def test_additions_to_a_map_file_are_pointed_out(samples, load_map):
    load_map("yard.graph", "v0", 'edges = [["v1", "v2"], ["v0", "v 1"]]')
    added, opened = load_mission(samples / "spec.toml").notes
    assert "adds the places 'v 1'" in added
    assert "'v2' to 'v1'" in opened


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[map]", "[map", "line 2: broken TOML"),
        ('name = "bob"', "name = “bob”", 'line 35: broken TOML.*"straight quotes"'),
        ("look =", "look\u00a0=", "line 48: broken TOML.*invisible character U.00A0"),
        ("look =", "coffee =", "line 48: broken TOML.*each name once"),
        ("[mission]", "[mision]", "line 43, mision: unknown key.*Did you mean 'mission'"),
        ("one_way", "oneway", r"line 6, map.edges\[1\].oneway: unknown key.*'one_way'"),
        ("one_way = true", 'one_way = "no"', "line 6.*true or false, not 'no'"),
        ('start = "hall"', 'start = "hal"', r"line 36, robots\[1\].start: unknown place.*'hall'"),
        ('start = "hall"', "", r"line 34, robots\[1\].start: this is missing"),
        ('map = "air"', 'map = "Air"', "line 40.*unknown map 'Air'. Did you mean 'air'"),
        ('map = "air"', 'model = "a.prism"', "line 41.*with a `model` takes no `start`"),
        ('["stairs"]', '["stair"]', "line 20.*unknown place 'stair'. Did you mean 'stairs'"),
        ("stairs = 0.5", "stair = 0.5", "line 14.*unknown place 'stair'"),
        ("stairs = 0.5", "r5.3 = 0.5", "line 14.*in quotes if it has a dot"),
        ("stairs = 0.5", "stairs = 1.5", "line 14, map.success.stairs: .*from 0 to 1, not 1.5"),
        ("stairs = 0.5", "stairs = nan", "line 14.*from 0 to 1, not nan"),
        ("success = 0.5", "success = -0.5", "line 6.*from 0 to 1"),
        ("success = 0.5", "success = true", "line 6.*not true"),
        ("cost = 4.5", "cost = -1", "line 6.*0 or more.*not -1"),
        ("cost = 4.5", "cost = inf", "line 6.*finite"),
        ("fail = 0.1", "fail = 0.2", "line 9.*action 'climb' at 'hall' add up to 1.1"),
        ('"climb"', '"dock"', "line 9.*already has an action named 'dock'"),
        ('to = "café 1"', 'to = "dock"', "line 6.*an earlier edge"),
        ('["dock", "hall"]', '["dock", "hall", 3]', "line 5.*must be an edge"),
        ("[0, 2.5]", "[0]", r"line 23.*\[x, y\]"),
        ('"bob"', '"zoé"', "line 35.*two robots are named 'zoé'"),
        ("G !hazard", "G !hazzard", "line 44, mission.safety: unknown .* Did you mean 'hazard'"),
        ("G !hazard", "F hazard", "line 44.*must be safe"),
        ("F (dock & F roof)", "G dock", "line 48, mission.tasks.look: a task must be co-safe"),
        ("F (dock & F roof)", "F (dock & & roof)", "line 48.*column 11"),
        ("places = ", 'file = "gone.graph"\nplaces = ', "line 3, map.file: .*no such file"),
        ("places = ", 'file = "modules.prism"\nplaces = ', "line 3.*in no known map format"),
    ],
)
def test_faults(old, new, message, samples, write):
    text = (samples / "office.toml").read_text("utf-8")
    assert old in text
    with pytest.raises(InputError, match=f"bad.toml, {message}"):
        load_mission(write("bad.toml", text.replace(old, new, 1)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("# a spec", "there are no robots"),
        ('[robots]\nname = "r"', r"\[\[robots\]\]"),
        ('[[robots]]\nname = "r"\nstart = "a"', "nowhere to move"),
        ('map = {}\n[[robots]]\nname = "r"\nstart = "a"', "the map has no places"),
        ('map.places = ["a"]\n[[robots]]\nname = "r"\nstart = "a"', "there are no tasks"),
    ],
)
def test_missing_parts(text, message, write):
    with pytest.raises(InputError, match=message):
        load_mission(write("bad.toml", text))


def test_lines_are_counted_through_long_strings_and_comments(write):
    text = "# [x] = '\nmission.tasks.t = '''F\n# a\n'''\n[[robots]] # \"\n[[robots]]\n'b.d' = 1"
    text = text.replace("[[robots]] #", '[[robots]]\nname = """r\\""""  #')
    with pytest.raises(InputError, match=re.escape('line 8, robots[1]."b.d": unknown key')):
        load_mission(write("bad.toml", text))


def test_a_plain_spec_imports_no_other_reader():
    code = (
        "import sys; from stapu_symbolic.formats.mission_files import load_mission;"
        f"load_mission({str(SPECS / 'grid.toml')!r}); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert {"yaml", "stapu_symbolic.formats.prism"}.isdisjoint(run.stdout.split())


@pytest.mark.parametrize(("path", "expected"), shared_cases("ros"))
def test_real_ros_maps(path, expected):
    model = load_mission(path).robots[0].model
    assert len(model.states) == expected["places"]
    assert sum(map(len, model.actions)) == expected["moves"]
    assert all(model.positions)


def test_the_grid_example():
    mission = load_mission(SPECS / "grid.toml")
    assert mission.notes == ()  # its `edges` change the map, and add nothing
    assert actions(mission.robots[0].model, "x7y1")["x6y1"].cost == 3
