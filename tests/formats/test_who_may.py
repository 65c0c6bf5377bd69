"""`finish`, `traits`, `robots` on tasks, edges and actions, and what map files say of them."""

import networkx
import pytest

import stapu_symbolic as stapu

SPEC = """\
[map]
edges = [
  { from = "dock", to = "hall", success = 0.9 },
  { from = "hall", to = "lab", success = 0.8, robots = ["arm"] },
  { from = "hall", to = "store", success = 0.5 },
  { from = "hall", to = "pit", one_way = true },
  { from = "attic", to = "hall", one_way = true },
]
actions = [{ at = "store", name = "jump", to = { lab = 0.5 }, fail = 0.5, robots = "bo" }]
labels.home = ["dock", "store"]

[[robots]]
name = "ada"
start = "dock"
traits = ["arm"]

[[robots]]
name = "bo"
start = "dock"

[[robots]]
name = "cy"
start = "store"
traits = ["arm", "lamp"]

[mission.tasks]
look = "F lab"
"""


@pytest.fixture
def load(write):
    def load(*changes):
        text = SPEC
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new, 1)
        return stapu.load_mission(write("spec.toml", text))

    return load


def chance(mission):
    return pytest.approx(stapu.plan(mission, reallocations=0).team_probability)


def moves(robot):
    model = robot.model
    pairs = zip(model.states, model.actions, strict=True)
    return {(place, action.name) for place, actions in pairs for action in actions}


def test_robots_with_the_same_edges_share_one_model(load):
    ada, bo, cy = load().robots
    assert ada.model is cy.model
    assert ada.model.states == bo.model.states
    assert moves(ada) - moves(bo) == {("hall", "lab"), ("lab", "hall")}
    assert moves(bo) - moves(ada) == {("store", "jump")}


@pytest.mark.parametrize(
    ("robots", "names", "expected"),
    [
        ('["arm"]', {"ada", "cy"}, 0.9 * 0.8),
        ('"lamp"', {"cy"}, 0.5 * 0.8),
        ('["bo"]', {"bo"}, 0.9 * 0.5 * 0.5),
        ('["bo", "arm"]', None, 0.9 * 0.8),
    ],
)
def test_a_task_is_kept_for_names_and_traits(load, robots, names, expected):
    mission = load('"F lab"', f'{{ formula = "F lab", robots = {robots} }}')
    assert mission.tasks[0].robots == names
    assert chance(mission) == expected


@pytest.mark.parametrize(
    ("finish", "back"), [('"dock"', 0.8 * 0.9), ('"home"', 0.8 * 0.9), ('["store", "hall"]', 0.8)]
)
def test_a_finish_is_a_place_a_label_or_a_list(load, finish, back):
    mission = load('name = "ada"', f'name = "ada"\nfinish = {finish}')
    assert chance(mission) == 0.9 * 0.8 * back


def test_one_edge_can_have_a_risk_for_each_kind_of_robot(load):
    edge = '{ from = "hall", to = "lab", success = 0.99, robots = ["bo"] },'
    assert chance(load("edges = [", f"edges = [{edge}")) == 0.9 * 0.99


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('["arm"] }', '["arms"] }', r"line 4, map.edges\[1\].robots\[0\]: unknown robot or trait"),
        ('["arm"] }', "[] }", r"line 4, map.edges\[1\].robots: no robot may use this edge"),
        ('"bo" }', '"Bo" }', r"line 9, map.actions\[0\].robots: unknown .* Did you mean 'bo'"),
        ('"F lab"', '{ formula = "F lab", robots = [] }', "line 27, .*look.robots: no robot may"),
        ('"F lab"', '{ robots = ["bo"] }', "line 27, mission.tasks.look.formula: this is missing"),
        ('"F lab"', '{ formula = "F lab", robot = "bo" }', "Did you mean 'robots'"),
        ('["arm", "lamp"]', "[true]", r"line 24, robots\[2\].traits\[0\]: this must be a name"),
        ('"ada"', '"ada"\nfinish = "attic"', r"line 14, robots\[0\].finish: .* cannot reach its"),
        ('"ada"', '"ada"\nfinish = "hom"', "line 14, .*no place or label 'hom'. Did you mean"),
        ('"ada"', '"ada"\nfinish = []', "line 14, .*must be a place or a label"),
        ("edges = [", 'edges = [["lab", "hall"],', "line 4, .*only one of them has `robots`"),
        ("edges = [", 'edges = [{from="lab", to="hall", robots="cy"},', "another cost or success"),
    ],
)
def test_bad_uses(load, old, new, message):
    with pytest.raises(stapu.InputError, match=f"spec.toml, .*{message}"):
        load(old, new)


def test_a_finish_behind_an_edge_for_others_is_out_of_reach(load):
    with pytest.raises(stapu.InputError, match="'bo' cannot reach its finish"):
        load('robots = "bo"', 'robots = "cy"', 'name = "bo"', 'name = "bo"\nfinish = "lab"')


def test_a_prism_robot_can_finish_in_a_dead_end(write):
    model = "mdp module m s:[0..3]; [] s<2 -> 0.5:(s'=s+1) + 0.5:(s'=3); endmodule"
    robot = {"name": "r", "model": write("m.prism", model), "finish": "s=2"}
    mission = stapu.mission_from_data({"robots": [robot], "mission": {"tasks": {"t": 'F "s=1"'}}})
    assert chance(mission) == 0.25


def test_a_graph_says_the_same():
    graph = networkx.grid_2d_graph(1, 3)
    graph.edges[(0, 1), (0, 2)].update(success=0.5, robots={"arm"})
    robots = {"ada": {"start": (0, 0), "finish": (0, 0), "traits": ["arm"]}, "bo": (0, 2)}
    mission = stapu.mission_from_graph(graph, robots, {"t": {"formula": "F 0_2", "robots": "ada"}})
    assert chance(mission) == 0.25
    assert moves(mission.robots[1]) == {("0_0", "0_1"), ("0_1", "0_0")}
    with pytest.raises(stapu.InputError, match=r"the edge from \(0, 1\) .* trait 'arm'"):
        stapu.mission_from_graph(graph, {"bo": (0, 2)}, {"t": "F 0_2"})


def on_farm(write, traits, edge="True", node="True", runtime="True"):
    farm = f"""
    nodes:
    - node:
        name: shed
        pose: {{position: {{x: 0, y: 0}}}}
        edges: [{{node: row, restrictions_planning: '{edge}', restrictions_runtime: '{runtime}'}}]
    - node: {{name: row, pose: {{position: {{x: 1, y: 0}}}}, restrictions_planning: '{node}'}}
    """
    data = {
        "map": {"file": write("farm.yaml", farm)},
        "robots": [{"name": "ada", "start": "shed", "traits": traits}],
        "mission": {"tasks": {"t": "F row"}},
    }
    return stapu.mission_from_data(data)


@pytest.mark.parametrize("where", ["edge", "node", "runtime"])
@pytest.mark.parametrize(
    ("condition", "is_open"),
    [
        ("", True),
        ("False", False),
        ("robot_short", True),
        ("robot_Short", True),
        ("robot_tall", False),
        ("~robot_tall", True),
        ("robot_short & robot_tall", False),
        ("robot_short | robot_tall & False", True),
        ("~(robot_short | robot_tall)", False),
    ],
)
def test_restrictions_are_conditions_on_traits(write, where, condition, is_open):
    assert bool(moves(on_farm(write, ["robot_short"], **{where: condition}).robots[0])) == is_open


def test_a_restriction_of_the_moment_does_not_block(write):
    mission = on_farm(write, [], runtime="obstacleFree_1 & ~raining")
    assert moves(mission.robots[0])
    assert "'raining' are taken never to block" in mission.notes[0]
    assert not moves(on_farm(write, [], runtime="obstacleFree_1 & robot_tall").robots[0])


def test_a_robot_without_traits_ignores_restrictions_with_a_note(write):
    mission = on_farm(write, None, edge="robot_tall &")
    assert moves(mission.robots[0])
    assert "restrictions are ignored for 'ada'" in mission.notes[0]
    assert on_farm(write, None).notes == ()
    assert "none of the traits" in on_farm(write, ["robot_tal"], edge="robot_tall").notes[0]


@pytest.mark.parametrize("condition", ["robot_tall &", "len(robot) > 1", "<> robot_tall"])
def test_a_restriction_that_is_no_condition(write, condition):
    with pytest.raises(stapu.InputError, match=r"farm.yaml, line 6, .*restrictions_planning: this"):
        on_farm(write, [], edge=condition)


@pytest.mark.parametrize(
    ("more", "charger"),
    [
        ("", {"010"}),
        ('labels.charger = ["entrée"]', {"entrée"}),
        ('places = ["charger"]', {"charger"}),
        ('[maps.other]\nplaces = ["charger"]', set()),
    ],
)
def test_open_rmf_roles_are_labels_unless_the_spec_uses_the_name(samples, load_map, more, charger):
    model = load_map("tower.yaml", "entrée", more)
    pairs = zip(model.states, model.labels, strict=True)
    assert {place for place, labels in pairs if "charger" in labels} == charger
