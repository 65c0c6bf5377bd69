"""What a reader learns from the picture: tasks, risks, finishes and the timeline."""

from xml.etree import ElementTree

import pytest
from support.missions import action, edge, mission, planned
from support.shared import SPECS

import stapu_symbolic as stapu
from stapu_symbolic.views.report.canvas import make_canvas
from stapu_symbolic.views.report.picture import map_svg
from stapu_symbolic.views.report.risk_scale import RiskScale
from stapu_symbolic.views.report.scene import Scene
from stapu_symbolic.views.report.timeline import Timeline

LINE = [["a", "b"], ["b", "c"], ["c", "d"]]


def first_plan(name):
    return stapu.plan(stapu.load_mission(SPECS / f"{name}.toml"), reallocations=0).policy


def timeline_of(policy):
    scene = Scene(policy)
    return Timeline(policy, scene.journeys, scene.stops, 900)


def words(policy):
    return " ".join(ElementTree.fromstring(map_svg(policy)).itertext())


@pytest.fixture(scope="module")
def stocktaking():
    return Scene(first_plan("warehouse"))


@pytest.fixture(scope="module")
def orders():
    return first_plan("orders")


def test_every_shelf_has_its_own_tag_beside_it(stocktaking):
    spots = stocktaking.canvas.spots
    tags = [label for label in stocktaking.labels if label.mark]
    assert len(tags) == 50
    for tag in tags:
        assert min(spots, key=lambda spot: abs(spot.at - tag.centre)).name == tag.text


def test_only_the_risks_that_stand_out_have_figures(stocktaking):
    assert [label.text for label in stocktaking.labels if label.is_risk] == ["5%"] * 4
    assert "up to 0.2% risk elsewhere" in [entry.meaning for entry in stocktaking.legend]


def test_a_greater_risk_has_a_greater_mark():
    risks = [0.001, 0.01, 0.03, 0.1, 0.2]
    sizes = list(map(RiskScale(risks).halo_size, risks))
    assert sizes == sorted(set(sizes)) and sizes[0] > 0
    assert RiskScale([0.2] * 100).halo_size(0.2) == sizes[-1]  # however common it is


@pytest.mark.parametrize(
    ("task", "roles"),
    [
        ("F (b & F d)", {"b": ["pick_up"], "d": ["drop_off"]}),
        ("F (b & F<=3 (c | d))", {"b": ["pick_up"], "c": ["drop_off"], "d": ["drop_off"]}),
        ("F b & F d", {"b": ["visit"], "d": ["visit"]}),
        ("F<=9 d", {"d": ["visit"]}),
    ],
)
def test_a_pick_up_is_told_from_its_drop_off(task, roles):
    spots = make_canvas(mission(["a"], [task], edges=LINE)).spots
    assert {spot.name: list(spot.tasks) for spot in spots if spot.tasks} == roles


def test_finishes_are_on_the_map_and_on_the_timeline(orders):
    docks = {"dock1", "dock2", "dock3"}
    assert {spot.name for spot in Scene(orders).canvas.spots if spot.finish} == docks
    assert {bar.finish for bar in timeline_of(orders).bars} <= docks


def test_the_timeline_is_by_cost_and_has_the_stops_in_order():
    edges = [edge("a", "b", cost=1), edge("b", "c", 0.5, cost=3), edge("c", "d", cost=4)]
    policy = planned(mission(["a"], ["F (b & F d)", "F c"], edges=edges)).policy
    (bar,) = timeline_of(policy).bars
    assert [(mark.role, mark.tasks) for mark in bar.marks] == [
        ("pick_up", "t1"),
        ("visit", "t2"),
        ("drop_off", "t1"),
    ]
    shares = [(mark.x - bar.xs[0]) / (bar.xs[-1] - bar.xs[0]) for mark in bar.marks]
    assert shares == pytest.approx([1 / 8, 4 / 8, 1], abs=1e-3)
    assert (bar.totals, bar.finish) == ("3 moves, 50% risk", None)


def test_the_picture_has_a_figure_for_each_way_of_running():
    made = mission(["a", "a"], ["F d", "F<=1 c"], edges=LINE, success={"c": 0.5})
    result = stapu.plan(made, best_effort=True)
    figures = {headline.title: headline.value for headline in Scene(result.policy).headlines}
    assert figures == {
        "First plan alone": "50%",
        "With takeovers, in lock step": "75%",
        "With takeovers, at own pace": "≥ 75%",
        "Ceiling": "84.66%",  # P(Poisson(ln 2) < 2)
        "Left out, with no chance": "1 task",
    }
    assert all(value in words(result.policy) for value in figures.values())


def test_the_picture_says_why_a_robot_waits():
    toss = action("a", {"goal": 0.5, "pit": 0.5})
    made = mission(["a", "b"], ["F goal"], edges=[edge("b", "goal", 0.5)], actions=[toss])
    assert "waits to learn what the robots before it leave undone" in words(planned(made).policy)
    assert "waits" not in words(planned(mission(["a", "b"], ["F d"], edges=LINE)).policy)


@pytest.mark.parametrize(("aisles", "blocks", "shelves"), [(6, 1, 8), (20, 3, 5)])
def test_aisles_with_no_coordinates_are_drawn_straight(aisles, blocks, shelves):
    depth = blocks * (shelves + 1)
    edges = [[f"p{x}_{y}", f"p{x}_{y + 1}"] for x in range(aisles) for y in range(depth)]
    rows = range(0, depth + 1, shelves + 1)
    edges += [[f"p{x}_{y}", f"p{x + 1}_{y}"] for x in range(aisles - 1) for y in rows]
    canvas = make_canvas(mission(["p0_0"], ["F p1_1"], edges=edges))
    points = [spot.at for spot in canvas.spots]
    lines = len({at.real for at in points}), len({at.imag for at in points})
    assert sorted(lines) == sorted([aisles, depth + 1])


def test_the_panel_fits_the_map():
    positions = {place: [x, 0] for x, place in enumerate("abcd")}
    assert make_canvas(mission(["a"], ["F d"], edges=LINE, positions=positions)).size.imag < 120
