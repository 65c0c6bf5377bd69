"""The page, used as a reader would use it."""

import pytest
from support.shared import SPECS

from stapu_symbolic.baseline import joint_optimum
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.formats.python_data import mission_from_data
from stapu_symbolic.planner import plan

CSS = "css selector"
# Ada is next to the goal, across a risky link. Bob's way is longer and riskier.
RELAY = {
    "map": {
        "edges": [
            {"from": "a", "to": "goal", "success": 0.9, "one_way": True},
            {"from": "b", "to": "c"},
            {"from": "c", "to": "goal", "success": 0.5, "one_way": True},
        ]
    },
    "robots": [{"name": "ada", "start": "a"}, {"name": "bob", "start": "b"}],
    "mission": {"tasks": {"visit": "F goal"}},
}


def policy_of(data, **options):
    return plan(mission_from_data(data), **options).policy


def text(page, selector):
    return [node.text for node in page.find_elements(CSS, selector)]


def press(page, selector):
    page.find_element(CSS, selector).click()


def legs(page):
    """How many moves are drawn for each robot."""
    lines = page.find_elements(CSS, ".route path:first-child")
    return [line.get_dom_attribute("d").count("M") for line in lines]


def test_a_failure_shows_the_new_routes(open_report):
    page = open_report(policy_of(RELAY))
    assert text(page, ".way") == ["a → goal", "at b"]
    assert text(page, "#robots button") == ["Fail now", "No risk ahead"]
    assert legs(page) == [1, 0]

    press(page, "#robots li:first-child button")
    assert text(page, "#status") == ["Following reallocation 1."]
    assert text(page, "#event") == ["ada failed. bob takes over visit."]
    assert text(page, ".way") == ["last at a", "b → c → goal"]
    assert legs(page) == [0, 2]
    assert len(page.find_elements(CSS, ".token.failed")) == 1

    press(page, "#robots li:last-child button")  # skips to the risky move
    assert text(page, "#robots button") == ["Failed", "Fail now"]
    press(page, "#robots li:last-child button")
    assert "has failed: no robot is left" in text(page, "#status")[0]

    press(page, "#back")
    press(page, "#step")
    assert "has succeeded" in text(page, "#status")[0]
    assert len(page.find_elements(CSS, ".tag.done")) == 1

    press(page, "#reset")
    assert legs(page) == [1, 0]
    assert page.find_elements(CSS, ".tag.done, .token.failed") == []


def test_a_robot_cannot_fail_where_its_model_cannot(open_report):
    page = open_report(policy_of(RELAY))
    press(page, "#robots li:last-child button")
    press(page, "#back")
    assert text(page, "#progress") == ["Step 0 · 0 of 1 tasks done"]


def test_an_uncovered_state_is_called_so(open_report):
    page = open_report(policy_of(RELAY, reallocations=0))
    press(page, "#robots li:first-child button")
    press(page, "#step")
    assert "Uncovered" in text(page, "#status")[0]
    assert text(page, "#progress") == ["Step 1 · 0 of 1 tasks done"]
    assert legs(page) == [0, 0]


def test_the_keyboard_is_enough(open_report):
    from selenium.webdriver import ActionChains, Keys

    page = open_report(plan(load_mission(SPECS / "first.toml")).policy)
    ActionChains(page).send_keys(Keys.RIGHT, Keys.RIGHT, Keys.LEFT).perform()
    assert text(page, "#progress")[0].startswith("Step 1 ")
    for _ in range(20):
        if page.switch_to.active_element.text != "Fail now":
            on_skip = page.switch_to.active_element.text.startswith("Skip")
            ActionChains(page).send_keys(Keys.ENTER if on_skip else Keys.TAB).perform()
    ActionChains(page).send_keys(Keys.ENTER).perform()
    assert "ada failed." in text(page, "#event")[0]


def test_the_reader_picks_the_outcome_of_a_general_action(open_report):
    from selenium.webdriver.support.select import Select

    climb = {"at": "a", "name": "climb", "to": {"a": 0.75, "goal": 0.125}, "fail": 0.125}
    page = open_report(
        policy_of({**RELAY, "map": {"actions": [climb]}, "robots": RELAY["robots"][:1]})
    )
    assert text(page, ".way") == ["a → goal"]  # and not the likelier retry
    Select(page.find_element(CSS, "select")).select_by_visible_text("reaches a (75%)")
    press(page, "#step")
    assert text(page, "#progress") == ["Step 1 · 0 of 1 tasks done"]
    press(page, "#finish")
    assert text(page, "#progress") == ["Step 2 · 1 of 1 tasks done"]


@pytest.mark.parametrize(("task", "words"), [("F a", "succeeded"), ("F (a & b)", "no plan has")])
def test_a_policy_with_no_plan(open_report, task, words):
    page = open_report(policy_of({**RELAY, "mission": {"tasks": {"visit": task}}}))
    assert words in text(page, "#status")[0]


def test_more_tasks_than_a_number_has_bits(open_report):
    page = open_report(
        policy_of({**RELAY, "mission": {"tasks": {f"t{n}": "F goal" for n in range(70)}}})
    )
    press(page, "#finish")
    assert text(page, "#progress") == ["Step 1 · 70 of 70 tasks done"]


def test_the_joint_optimum_has_whole_routes_and_an_allocation(open_report):
    page = open_report(joint_optimum(load_mission(SPECS / "first.toml")).policy)
    assert {"lab", "store"} <= set(" ".join(text(page, ".way")).split())
    assert {"sample", "count"} <= set(", ".join(text(page, ".duty")).split(", "))
    assert set(text(page, "#tasks td:nth-child(3)")) <= {"ada", "bob"}


def test_a_fork_is_easy_to_reach(open_report):
    toss = {"at": "c", "name": "toss", "to": {"goal": 0.5, "pit": 0.5}}
    the_map = {"edges": [["b", "c"]], "actions": [toss]}
    page = open_report(policy_of({**RELAY, "map": the_map, "robots": RELAY["robots"][1:]}))
    press(page, "#robots button")
    assert text(page, "option") == ["reaches goal (50%)", "reaches pit (50%)"]


def test_zoom_enlarges_the_map(open_report):
    page = open_report(policy_of(RELAY))
    width = page.find_element(CSS, "#map").size["width"]
    press(page, "#zoom-in")
    assert page.find_element(CSS, "#map").size["width"] > 1.3 * width


def test_the_timeline_follows_the_run_until_a_failure(open_report):
    page = open_report(policy_of(RELAY))
    press(page, "#step")
    assert page.find_element(CSS, ".now").get_dom_attribute("display") == "inline"
    assert page.find_elements(CSS, ".left-behind") == []
    press(page, "#back")
    press(page, "#robots li:first-child button")
    assert len(page.find_elements(CSS, ".left-behind")) == 1


def test_a_task_takes_the_colour_of_the_robot_that_takes_it_over(open_report):
    page = open_report(policy_of(RELAY))
    ada, bob = (bar.get_dom_attribute("color") for bar in page.find_elements(CSS, ".bar"))
    assert page.find_element(CSS, ".tag").get_dom_attribute("color") == ada != bob
    press(page, "#robots li:first-child button")
    assert page.find_element(CSS, ".tag").get_dom_attribute("color") == bob


def test_pointing_at_a_bar_picks_out_the_route(open_report):
    from selenium.webdriver import ActionChains

    page = open_report(policy_of(RELAY))
    ActionChains(page).move_to_element(page.find_elements(CSS, ".bar")[1]).perform()
    routes = page.find_elements(CSS, ".route")
    assert ["dim" in route.get_dom_attribute("class") for route in routes] == [True, False]


def test_the_mission_goes_on_until_a_robot_is_at_its_finish(open_report):
    robot = {"name": "ada", "start": "b", "finish": "b"}
    page = open_report(policy_of({**RELAY, "map": {"edges": [["b", "goal"]]}, "robots": [robot]}))
    press(page, "#step")
    assert text(page, ".duty") == ["goes to its finish"]
    press(page, "#step")
    assert "has succeeded" in text(page, "#status")[0]


def test_a_page_that_leaves_plans_out_does_not_call_them_uncovered(open_report):
    page = open_report(policy_of(RELAY), most_steps=1)
    assert "holds 1 of the policy's 2 plans" in text(page, "#left-out")[0]
    press(page, "#robots li:first-child button")
    assert "This page ends here" in text(page, "#status")[0]
