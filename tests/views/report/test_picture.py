"""What the map marks, and where it puts things."""

import dataclasses
import itertools
from xml.etree import ElementTree

import pytest
from support.shared import SPECS, shared_cases

from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.formats.python_data import mission_from_data
from stapu_symbolic.planner import plan
from stapu_symbolic.views.report.canvas import make_canvas
from stapu_symbolic.views.report.growth import PLOT, growth_chart
from stapu_symbolic.views.report.picture import map_svg
from stapu_symbolic.views.report.rendering import percent
from stapu_symbolic.views.report.scene import Scene

LINE = [["a", "b"], ["b", "c"], ["c", "d"]]


def canvas_of(task="F d", safety=None, **the_map):
    robots, mission = [{"name": "r", "start": "a"}], {"tasks": {"t": task}, "safety": safety}
    data = {"map": {"edges": LINE, **the_map}, "robots": robots, "mission": mission}
    return make_canvas(mission_from_data(data))


def marked(canvas, feature):
    return {spot.name for spot in canvas.spots if getattr(spot, feature)}


def least_distance(canvas):
    return min(abs(a.at - b.at) for a, b in itertools.combinations(canvas.spots, 2))


def test_the_first_example():
    canvas = make_canvas(load_mission(SPECS / "first.toml"))
    at = {spot.name: spot.at for spot in canvas.spots}
    assert marked(canvas, "risk") == {"ramp"}
    assert marked(canvas, "hazard") == {"stairs"}
    assert marked(canvas, "tasks") == {"office", "lab", "store"}
    ((door, risk),) = canvas.risky_links.items()
    assert {canvas.spots[end].name for end in door} == {"office", "store"}
    assert risk == pytest.approx(0.1)
    # Real coordinates keep their proportions, and their y points up.
    assert (at["office"] - at["hall"]) / (at["hall"] - at["dock"]) == pytest.approx(1j)


def test_a_task_marks_its_goals_and_not_what_spoils_it():
    assert marked(canvas_of("!b U d"), "tasks") == {"d"}
    assert marked(canvas_of("F (c & F d)"), "tasks") == {"c", "d"}


def test_a_place_that_is_unsafe_only_at_times_is_no_hazard():
    canvas = canvas_of(safety="G !d & (!c W b)")
    assert (marked(canvas, "hazard"), marked(canvas, "restricted")) == ({"d"}, {"c"})


@pytest.mark.parametrize(
    "the_map",
    [
        {},
        {"edges": [["a", leaf] for leaf in "bcdefg"]},
        {"edges": [["a", "b"], ["c", "d"]], "places": ["e"]},
        {"positions": {"b": [5, 5]}},
        {"positions": {"a": [0, 0], "b": [0, 1]}, "places": ["e"]},
        {"positions": {place: [1, 1] for place in "abcd"}},
        {"positions": {"a": [-1e200, 0], "b": [1e200, 0]}},
    ],
    ids=["line", "star", "islands", "one-position", "some-positions", "one-point", "vast"],
)
def test_places_are_apart_and_in_view(the_map):
    canvas = canvas_of(**the_map)
    assert least_distance(canvas) > 20
    for spot in canvas.spots:
        assert 0 < spot.at.real < canvas.size.real and 0 < spot.at.imag < canvas.size.imag
    assert canvas == canvas_of(**the_map)


def test_a_large_map_with_no_coordinates_keeps_neighbours_close():
    canvas = canvas_of(edges=[*LINE, ["d", "p0"], *([f"p{n}", f"p{n + 1}"] for n in range(700))])
    longest = max(abs(canvas.spots[a].at - canvas.spots[b].at) for a, b in canvas.links)
    assert longest < abs(canvas.size) / 50


def test_only_a_crowded_tall_map_is_turned():
    def panel(places):
        positions = {"a": [0, 0], "b": [0, 1], "c": [0, 2], "d": [0, 3]}
        positions |= {f"p{n}": [0, n] for n in range(4, places)}
        return canvas_of(places=list(positions), positions=positions).panels[0]

    assert panel(4).size.imag > panel(4).size.real and not panel(4).title
    assert panel(50).size.imag < panel(50).size.real and "Turned" in panel(50).title


def test_each_floor_has_a_panel():
    positions = {"a": [0, 0, "L1"], "b": [1, 0, "L1"], "c": [1, 0, "L2"], "d": [0, 0, "L2"]}
    canvas = canvas_of(positions=positions)
    assert [panel.title for panel in canvas.panels] == ["Floor L1", "Floor L2"]
    assert least_distance(canvas) > 20


def test_robots_share_a_panel_only_if_their_maps_look_alike():
    maps = {"careful": {"edges": LINE, "success": {"b": 0.5}}, "air": {"edges": [["a", "d"]]}}
    robots = [{"name": name, "start": "a", "map": name} for name in maps]
    data = {"map": {"edges": LINE}, "maps": maps, "mission": {"tasks": {"t": "F d"}}}
    mission = mission_from_data({**data, "robots": [{"name": "plain", "start": "a"}, *robots]})
    titles = [panel.title for panel in make_canvas(mission).panels]
    assert titles == ["Map of plain, careful", "Map of air"]


@pytest.mark.parametrize(
    "path",
    [
        *sorted(SPECS.glob("*.toml")),
        *(pytest.param(case.values[0], marks=case.marks) for case in shared_cases("ros")),
    ],
    ids=lambda path: path and path.stem,
)
def test_the_picture_is_whole_and_its_labels_are_apart(path):
    policy = plan(load_mission(path), reallocations=0).policy
    root = ElementTree.fromstring(map_svg(policy))
    assert len(root.findall(".//*[@class='route']")) == len(policy.mission.robots)
    assert percent(policy.guarantee) in "".join(root.itertext())
    for a, b in itertools.combinations(Scene(policy).labels, 2):
        apart = a.centre - b.centre
        assert abs(apart.real) > (a.width + b.width) / 2 - 4 or abs(apart.imag) > 10


def test_the_chart_of_thousands_of_reallocations_is_small():
    policy = plan(load_mission(SPECS / "first.toml")).policy
    growth = tuple(0.9 - 0.5 / count for count in range(1, 5002))
    chart = growth_chart(dataclasses.replace(policy, growth=growth, guarantee=growth[-1]))
    assert len(chart.corners) < 3 * PLOT.real
    assert [chart.milestones[end][:2] for end in (0, -1)] == [(0, growth[0]), (5000, growth[-1])]


def test_percentages_never_round_to_certainty_or_to_zero():
    assert list(map(percent, [1.0, 0.72, 1 - 1e-9, 1e-150])) == [
        "100%",
        "72%",
        "99.9999999%",
        "1e-148%",
    ]
