import shlex
import tomllib

import networkx
import pytest
from click.testing import CliRunner

from stapu_symbolic.cli import main
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.generate.layouts import KINDS
from stapu_symbolic.generate.placement import place
from stapu_symbolic.generate.recipe import Recipe
from stapu_symbolic.generate.spec_text import generate_spec

every_kind = pytest.mark.parametrize("kind", KINDS)


def generate(*arguments):
    return CliRunner().invoke(main, ["generate", *map(str, arguments)])


@every_kind
@pytest.mark.parametrize(("robots", "tasks"), [(1, 1), (9, 2), (3, 25)])
def test_the_spec_loads_with_what_was_asked_for(tmp_path, kind, robots, tasks):
    path = tmp_path / "mission.toml"
    result = generate(kind, "--robots", robots, "--tasks", tasks, "--hazard", "-o", path)
    assert (result.exit_code, result.output) == (0, "")
    mission = load_mission(path)
    assert (len(mission.robots), len(mission.tasks)) == (robots, tasks)
    assert str(mission.safety) == "G (!hazard)"
    model = mission.robots[0].model
    assert len(set(model.positions) - {None}) == len(model.states)


@every_kind
@pytest.mark.parametrize("seed", range(5))
def test_the_hazard_cuts_nothing_off(kind, seed):
    placement = place(Recipe(kind, hazard=True, seed=seed))
    graph = networkx.Graph(edge[:2] for edge in placement.layout.edges)
    graph.remove_node(placement.hazard)
    assert networkx.is_connected(graph)
    assert {*placement.starts, *placement.targets} <= set(graph)
    assert not set(placement.starts) & set(placement.targets)


@every_kind
def test_the_command_in_the_header_makes_the_same_file(kind):
    text = generate(kind, "--seed", 7, "--varied", "--success", 0.9, "--failure-points", 0).stdout
    assert generate(*shlex.split(text.splitlines()[1])[3:]).stdout == text


@every_kind
def test_another_seed_makes_another_mission(kind):
    first, second = (tomllib.loads(generate_spec(Recipe(kind, seed=seed))) for seed in (1, 2))
    assert first["mission"] != second["mission"]


@every_kind
def test_a_larger_mission_on_the_same_map_contains_the_smaller(kind):
    small = place(Recipe(kind, places=30, tasks=3, failure_points=5, varied=True))
    large = place(Recipe(kind, places=30, tasks=8, failure_points=25, varied=True))
    assert (len(small.success), len(large.success)) == (5, 25)
    assert small.success.items() < large.success.items()
    assert (small.targets, small.starts) == (large.targets[:3], large.starts)


def test_probabilities_are_equal_unless_varied():
    assert set(place(Recipe("grid", success=0.7)).success.values()) == {0.7}
    varied = list(place(Recipe("grid", success=0.7, varied=True)).success.values())
    assert len(set(varied)) == len(varied) > 1
    assert all(0.7 <= chance <= 1 for chance in varied)


def test_cross_aisles_cut_a_warehouse_into_blocks():
    placement = place(Recipe("warehouse", places=5 * 13, cross_aisles=2, shelves=3))
    graph = networkx.Graph(edge[:2] for edge in placement.layout.edges)
    assert (len(graph), len(networkx.cycle_basis(graph))) == (65, 4 * 3)
    assert len(set(placement.layout.positions.values())) == 65
    assert len(placement.layout.task_sites) == 5 * 3 * 3


def test_small_risks_are_everywhere():
    even, varied = (place(Recipe("grid", places=100, risks=kind)) for kind in ("even", "varied"))
    assert list(even.success.values()) == [0.998] * 100
    chances = sorted(varied.success.values())
    assert len(chances) == 100
    assert 0.99 <= chances[0] < 0.995 < chances[30]


@every_kind
def test_a_mixed_team_with_mixed_tasks_and_slips_loads(tmp_path, kind):
    flags = ["--task-kind", "mixed", "--mixed-team", "--slips", 3, "--risks", "varied", "--hazard"]
    assert generate(kind, *flags, "--random-starts", "-o", tmp_path / "m.toml").exit_code == 0
    mission = load_mission(tmp_path / "m.toml")
    first, second, third, _ = (robot.model for robot in mission.robots)
    assert first == third != second
    assert sum(len(a.outcomes) == 2 for actions in second.actions for a in actions) == 3
    assert [task.dfa.size for task in mission.tasks] == [3, 2, 2, 2] * 2
    assert len({atom for task in mission.tasks for atom in task.dfa.atoms}) == 12


def test_tasks_are_not_listed_along_the_map():
    shelves = [int(name.removeprefix("shelf")) for name in place(Recipe("aisles")).targets]
    assert shelves != sorted(shelves) == list(range(8))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("grid --cross-aisles 1", "only a warehouse"),
        ("grid --risks even --varied", "Leave out --failure-points and --varied"),
        ("ring --slips 99", "room for 24 slips"),
        ("maze", "'maze' is not one of"),
        ("grid --robots 0", "--robots is 0"),
        ("grid --tasks 99999999", "--tasks is 99999999"),
        ("grid --success nan", "--success is nan"),
        ("grid --places 4 --tasks 5", "room for 4 tasks"),
        ("ring --failure-points 99", "too few for 99 failure points"),
        ("ring -o no/such/folder.toml", "does not exist"),
    ],
)
def test_bad_input_gets_one_message(arguments, message):
    result = generate(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
