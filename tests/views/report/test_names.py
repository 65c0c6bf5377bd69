"""Users' names stay text, whatever they hold."""

from xml.etree import ElementTree

import pytest

from stapu_symbolic.logic.formula import Formula, Op, atom
from stapu_symbolic.model.mission import Mission, Task
from stapu_symbolic.model.robot import Action, Position, Robot, RobotModel
from stapu_symbolic.planner import plan
from stapu_symbolic.views.report.picture import map_svg

NAMES = [
    ("</script><i>", "</script><i>"),
    ("<!--<script>", "<!--<script>"),
    ("\"'&amp;]]>{{x}}", "\"'&amp;]]>{{x}}"),
    ("\0\x1b\n\u202e\ud800", r"\x00\x1b\n\u202e\ud800"),
    ("倉庫 é", "倉庫 é"),
]
each_name = pytest.mark.parametrize(("name", "shown"), NAMES, ids=range(len(NAMES)))


def policy_named(name):
    """The robot, the task, a place, its label, its floor and an action all have the name."""
    model = RobotModel(
        ("start", name),
        (frozenset(), frozenset({name})),
        ((Action(name, 1.0, ((1, 0.5),), 0.5),), ()),
        (Position(0, 0, name), Position(1, 0, name)),
    )
    task = Task(name, Formula(Op.EVENTUALLY, (atom(name),)))
    return plan(Mission((Robot(name, model, 0),), (task,))).policy


@each_name
def test_in_the_picture(name, shown):
    root = ElementTree.fromstring(map_svg(policy_named(name)).encode())
    assert {shown, f"{shown}: {shown}"} <= set(root.itertext())


@each_name
def test_in_the_page(open_report, name, shown):
    page = open_report(policy_named(name))
    found = [
        page.find_element("css selector", selector).get_property("textContent")
        for selector in (".name", ".duty", ".way", "#tasks tbody th", ".tag", "option")
    ]
    assert found == [shown, shown, f"start → {shown}", shown, shown, f"reaches {shown} (50%)"]
    assert page.find_elements("css selector", "i") == []
