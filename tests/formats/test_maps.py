"""Each map format, on a sample with the oddities of real files."""

import json

import pytest
import yaml

from stapu_symbolic.errors import InputError
from stapu_symbolic.formats.maps.map_files import read_map
from stapu_symbolic.formats.python_data import mission_from_data
from stapu_symbolic.model.robot import Position


def test_patrolling_sim(samples):
    graph = read_map(samples / "yard.graph")
    assert graph.places == {"v0": Position(6, 8), "v1": Position(16, 8), "v2": Position(16, 18)}
    assert graph.moves == {("v0", "v1"): 5, ("v1", "v0"): 5, ("v1", "v2"): 9}


def test_patrolling_sim_with_no_offsets(write):
    graph = read_map(write("old.graph", "2 9 9 0.5   0 2 4 0   1 6 8 1 0 SW 3"))
    assert graph.places == {"v0": Position(1, 2), "v1": Position(3, 4)}
    assert graph.moves == {("v1", "v0"): 3}


def test_patrolling_sim_cut_off_anywhere(samples, write):
    words = (samples / "yard.graph").read_text().split()
    for count in range(1, len(words)):
        with pytest.raises(InputError, match="cut off"):
            read_map(write("cut.graph", "\n".join(words[:count])))


def test_tmap2(samples):
    graph = read_map(samples / "farm.tmap2.yaml")
    assert list(graph.places) == ["shed", "gate", "café 1"]
    assert graph.moves == {("shed", "gate"): 0, ("shed", "café 1"): 5, ("gate", "shed"): 0}


def test_nav2(samples):
    graph = read_map(samples / "dock.geojson")
    assert graph.places == {"v4": Position(0, 0), "v7": Position(6, 8), "v8": Position(6, 9.5)}
    assert graph.moves == {("v4", "v7"): 10, ("v7", "v4"): 2.5, ("v7", "v8"): 1.5}


@pytest.mark.parametrize(
    ("properties", "cost", "noted"),
    [
        ('"cost": 0.0, "overridable": true', 10, None),
        ('"cost": 0', 10, None),
        ('"cost": 2.5, "overridable": true', 10, "on 1 of 3 edges"),
        ('"cost": 2.5', 10, "on 1 of 3 edges"),
        ('"cost": 0, "overridable": false', 0, None),
        ('"overridable": false', 10, None),
        ('"metadata": {"penalty": 5, "colour": "red"}', 10, "leave out `penalty`."),
        ('"operations": {"door": {"type": "open_door"}}', 10, "leave out `operations`."),
    ],
)
def test_a_nav2_cost_counts_as_in_its_router(properties, cost, noted, samples, write):
    text = (samples / "dock.geojson").read_text()
    graph = read_map(write("a.json", text.replace('"cost": 2.5, "overridable": false', properties)))
    assert graph.moves["v7", "v4"] == cost
    assert [noted in note for note in graph.notes] == [True] * bool(noted)


def test_the_older_tmap_layouts(samples, write):
    newer = samples / "farm.tmap2.yaml"
    nodes = yaml.safe_load(newer.read_text("utf-8"))["nodes"]
    assert read_map(write("farm.tplg", yaml.safe_dump(nodes))) == read_map(newer)
    graph = read_map(samples / "lab.tmap")
    assert graph.places == {"Entrée": Position(0, 0), "Bench": Position(3, 4)}
    assert graph.moves == {("Entrée", "Bench"): 5}


@pytest.mark.parametrize(
    "name", ["yard.graph", "farm.tmap2.yaml", "lab.tmap", "dock.geojson", "tower.yaml", "pond.map"]
)
def test_the_content_tells_the_format(name, samples, write):
    text, expected = (samples / name).read_text("utf-8"), read_map(samples / name)
    texts = [text]
    if name.endswith(("yaml", "json")):
        data = yaml.safe_load(text.replace("name: 010", "name: '010'").replace("4e0", "4"))
        texts += [json.dumps(data, indent="\t"), yaml.safe_dump(data)]
        assert read_map(write("a", yaml.safe_dump(data, default_flow_style=True))) == expected
    for other in ["a.map", "a.graph", "a.json", "a.yaml", "a.tmap", "a.txt", "a"]:
        for text in texts:
            assert read_map(write(other, text)) == expected, other


def test_a_file_in_no_format(write):
    with pytest.raises(InputError, match="in no known map format"):
        read_map(write("a.csv", "from,to\na,b"))


NODE = "- node: {{name: {}, pose: {{position: {{x: 0, y: 0}}}}, {}}}\n"
LANE = "levels: {{L1: {{vertices: [[0, 0], [1, 0]], lanes: [[0, 1, {{{}}}]]}}}}"


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        ("levels: {L1: {vertices: [[0, 0, {lift: A}]]}}", "leads nowhere: 'A'"),
        (LANE.format("door_name: '', speed_limit: 0.0"), None),
        (LANE.format("door_name: d, speed_limit: 0.5"), "leave out `door_name`, `speed_limit`."),
        (NODE.format("a", "edges: [{node: a, top_vel: 1}, {node: a, top_vel: 1}]"), None),
        (NODE.format("a", "edges: [{node: a, top_vel: 1}, {node: a, top_vel: 2}]"), "`top_vel`"),
        (NODE.format("a", "parent_frame: map") + NODE.format("b", "parent_frame: /map"), None),
        (NODE.format("a", "parent_frame: map") + NODE.format("b", "parent_frame: utm"), "frames"),
    ],
)
def test_what_is_left_unread_and_could_matter_has_a_note(text, noted, write):
    path = write("a.yaml", text)
    robots = [{"name": "r", "start": next(iter(read_map(path).places))}]
    data = {"map": {"file": path}, "robots": robots, "mission": {"tasks": {"t": "true"}}}
    assert [noted in note for note in mission_from_data(data).notes] == [True] * bool(noted)


def test_open_rmf(samples):
    graph = read_map(samples / "tower.yaml")
    assert list(graph.places) == ["entrée", "ground_1", "first_0", "010"]
    assert graph.places["010"] == Position(3, 6, "first")
    assert graph.moves == {
        ("entrée", "ground_1"): 5,
        ("ground_1", "entrée"): 5,
        ("first_0", "010"): 2,
        ("ground_1", "first_0"): 0,
        ("first_0", "ground_1"): 0,
    }


def test_moving_ai(samples):
    graph = read_map(samples / "pond.map")
    assert list(graph.places) == ["x0y0", "x1y0", "x3y0", "x0y1", "x2y1", "x3y1"]
    assert graph.places["x1y0"] == Position(1, 1)
    pairs = [("x0y0", "x1y0"), ("x0y0", "x0y1"), ("x3y0", "x3y1"), ("x2y1", "x3y1")]
    assert graph.moves == {move: 1 for pair in pairs for move in (pair, pair[::-1])}


def test_water_is_not_entered_from_land(write):
    assert read_map(write("a.map", "type octile\nheight 1\nwidth 2\nmap\n.W")).moves == {}


def test_yaml_tags_run_nothing(samples, write):
    marker = samples / "made"
    text = (samples / "tower.yaml").read_text("utf-8")
    call = f"building_name: !!python/object/apply:os.mkdir ['{marker}']"
    graph = read_map(write("tagged.yaml", text.replace("building_name: tower", call)))
    assert graph == read_map(samples / "tower.yaml")
    assert not marker.exists()


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("yard.graph", "2\nN", "8\nN", "line 26: v1 has an edge to v8, which is not in"),
        ("yard.graph", "N\n9", "N\n-9", "line 28: expected a cost of 0 or more"),
        ("yard.graph", "0.5", "0,5", "line 4: expected the map's resolution, but found '0,5'"),
        ("yard.graph", "\n\n2\n", "\n\n1\n", "line 30: vertex v1 is listed twice"),
        ("yard.graph", "3\n", "2\n", "line 30: there is more after the 2 vertices"),
        (
            "farm.tmap2.yaml",
            "node: shed}\n- m",
            "node: sched}\n- m",
            "line 19.*unknown node.*'shed'",
        ),
        ("farm.tmap2.yaml", "name: gate", "name: shed", "line 16.*two nodes are named"),
        ("farm.tmap2.yaml", "x: 3.0", "x: .nan", "line 24.*must be a number"),
        ("farm.tmap2.yaml", "*origin", "*gone", r"line 17: the alias \*gone"),
        ("farm.tmap2.yaml", "    edges: []", "\tedges: []", "line 25: broken YAML"),
        ("farm.tmap2.yaml", "name: gate", "name: g\x01", "line 16: broken YAML"),
        ("farm.tmap2.yaml", "nodes:", "image:", ": this describes an occupancy image"),
        ("farm.tmap2.yaml", "nodes:", "places:", ": this is no known kind of map"),
        ("lab.tmap", "Bench, move", "Bunch, move", "line 6: unknown node.*'Bench'"),
        ("lab.tmap", "3.0,4.0,0,", "3,0,4,0,0,", "line 13: this must be a pose"),
        ("lab.tmap", "3.0", "3.O", "line 13: this must be a number"),
        ("lab.tmap", "edges:", "edge:", "line 5: this must be one of the headings"),
        ("lab.tmap", "\tBench\n", "\tEntrée\n", "line 11: two nodes are named"),
        ("lab.tmap", "\tBench\n", "", "line 10: this node needs one line under `node:`"),
        ("dock.geojson", "false", '"no"', "line 9.*true or false"),
        ("dock.geojson", '"endid": 8', '"endid": 5', "line 10.*no node has the id 5"),
        ("dock.geojson", '{"id": 8}', '{"id": 7}', "line 8.*two nodes have the id 7"),
        ("dock.geojson", '"Point"', '"POINT"', "line 6.*unknown geometry.*Did you mean 'Point'"),
        ("dock.geojson", "2.5", "-2.5", "line 9.*0 or more"),
        ("dock.geojson", "9.5]", "9.5", "line 8: broken JSON"),
        ("tower.yaml", "[1, 0,", "[1, 2,", "line 6.*names vertex 2, but this level has 2"),
        ("tower.yaml", "[1, 0,", "[1, -1,", "line 6.*names vertex -1"),
        ("tower.yaml", "name: 010", "name: ground_1", "line 15.*two vertices are named"),
        ("tower.yaml", "first:", "ground:", "line 10: the key 'ground' is given twice"),
        ("tower.yaml", "  first:", "  first:\n    walls: []", "line 11.*building file"),
        ("pond.map", "GTWW", "GTW", "line 6: the row has 3 cells"),
        ("pond.map", "GTWW", "", "line 5: the grid has 1 rows"),
        ("pond.map", "GTWW", "G#WW", "line 6: unknown terrain '#' in column 2"),
        ("pond.map", "width 4", "wide 4", "line 3: a MovingAI map must start"),
    ],
)
def test_faults(name, old, new, message, samples, write):
    text = (samples / name).read_text("utf-8")
    assert old in text
    with pytest.raises(InputError, match=f"{name}(, )?{message}"):
        read_map(write(name, text.replace(old, new, 1)))
