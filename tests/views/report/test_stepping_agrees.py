"""The page runs the policy in JavaScript. It must do just what `Run` does."""

import itertools
import random

import pytest
from support.random_missions import random_mission
from support.shared import SPECS

from stapu_symbolic import joint_optimum, load_mission, mission_from_data, plan, replan
from stapu_symbolic.policy.plan import WAITING
from stapu_symbolic.views.report.picture import map_svg

# Uses the page's own controls, and notes what it shows before the first step and after each.
REPLAY = """
const [walks] = arguments;
const all = (selector) => [...document.querySelectorAll(selector)];
const names = stepper.run.policy.robots.map((robot) => robot.name);
const byName = (values) => Object.fromEntries(names.map((name, robot) => [name, values[robot]]));
const look = () => ({
  status: document.getElementById("now").className,
  done: all("#tasks .state").map((cell) => cell.textContent !== "open"),
  states: byName(stepper.run.state.robots.map((local) => local && local.state)),
  actions: byName(stepper.run.actions.map((action) => action && action.name)),
  canFail: all("#robots button").map((button) => button.textContent === "Fail now"),
});
return walks.map((walk) => {
  document.getElementById("reset").click();
  return [look(), ...walk.map((targets) => {
    all("#robots select").forEach((menu, robot) => (menu.value = JSON.stringify(targets[robot])));
    document.getElementById("step").click();
    return look();
  })];
});
"""
FIRST_ROUTES = """
const drawn = (root) => [...root.querySelectorAll(".route path, .token")]
  .map((node) => node.getAttribute("d") ?? node.getAttribute("transform") ?? "")
  .map((text) => (text.match(/-?[\\d.]+/g) ?? []).map(Number));
return [drawn(document), drawn(new DOMParser().parseFromString(arguments[0], "image/svg+xml"))];
"""
FIRST_COLOURS = """
const drawn = (root) => [...root.querySelectorAll(".work")]
  .map((node) => node.getAttribute("color"));
return [drawn(document), drawn(new DOMParser().parseFromString(arguments[0], "image/svg+xml"))];
"""


def next_actions(run):
    orders, states = run.actions(), run.states
    return [
        next(a for a in r.model.actions[r.model.index[states[r.name]]] if a.name == orders[r.name])
        if r.name in orders
        else None
        for r in run.policy.mission.robots
    ]


def look(run):
    mission = run.policy.mission
    return {
        "status": run.status,
        "done": [task.name in run.done for task in mission.tasks],
        "states": {r.name: r.model.index.get(run.states[r.name]) for r in mission.robots},
        "actions": {r.name: run.actions().get(r.name) for r in mission.robots},
        "canFail": [bool(action and action.fail) for action in next_actions(run)],
    }


def random_walk(policy, rng):
    """Every outcome is as likely as any other, so that rare ones are met."""
    run = policy.start()
    walk, looks = [], [look(run)]
    while run.status == "running" and len(walk) < 25:
        targets, seen = [], {}
        for robot, action in zip(policy.mission.robots, next_actions(run), strict=True):
            target = None
            if action:
                target = rng.choice([*dict(action.outcomes), *[None] * (action.fail > 0)])
                seen[robot.name] = None if target is None else robot.model.states[target]
            targets.append(target)
        run.observe(seen)
        walk.append(targets)
        looks.append(look(run))
    return walk, looks


def compare(open_report, policy):
    """Returns how the walks ended."""
    rng = random.Random(0)
    walks, looks = zip(*(random_walk(policy, rng) for _ in range(10)), strict=True)
    page = open_report(policy)
    shown, in_picture = page.execute_script(FIRST_ROUTES, map_svg(policy))
    assert shown == [pytest.approx(numbers, abs=0.11) for numbers in in_picture]
    shown, in_picture = page.execute_script(FIRST_COLOURS, map_svg(policy))
    assert shown == in_picture
    assert page.execute_script(REPLAY, walks) == list(looks)
    return {walk[-1]["status"] for walk in looks}


def eventful(policies, count):
    """Most random missions are over at once, or need no reallocation."""
    return itertools.islice((p for p in policies if len(p.plans) > 1 or not p.complete), count)


@pytest.mark.parametrize("general", [False, True])
def test_plans_with_reallocations(open_report, general):
    missions = (random_mission(seed, general=general, tasks=4, places=8) for seed in range(400))
    limits = itertools.cycle([30, 30, 1])
    policies = (plan(mission, reallocations=next(limits)).policy for mission in missions)
    endings = set().union(*(compare(open_report, policy) for policy in eventful(policies, 10)))
    assert endings >= {"succeeded", "failed", "uncovered"}


def test_finishes_and_tasks_for_some_robots(open_report):
    missions = (random_mission(seed, finishes=True, reserved=True) for seed in range(400))
    policies = list(eventful((plan(mission).policy for mission in missions), 6))
    assert sum(any(robot.finish for robot in p.mission.robots) for p in policies) > 3
    assert set().union(*(compare(open_report, p) for p in policies)) >= {"succeeded", "failed"}


def test_robots_that_wait_to_learn_their_part(open_report):
    missions = (random_mission(seed, general=True, robots=4, tasks=4) for seed in range(2000))
    policies = (plan(mission, reallocations=10).policy for mission in missions)
    waiting = (p for p in policies if p.plans and WAITING in p.plans[0].first_cursors())
    endings = [compare(open_report, policy) for policy in itertools.islice(waiting, 5)]
    assert len(endings) == 5


@pytest.mark.parametrize("general", [False, True])
def test_joint_optima(open_report, general):
    policies = (joint_optimum(random_mission(seed, general=general)).policy for seed in range(200))
    endings = set().union(*(compare(open_report, policy) for policy in eventful(policies, 5)))
    assert "succeeded" in endings


def test_a_policy_that_begins_after_a_failure(open_report):
    run = plan(load_mission(SPECS / "first.toml"), reallocations=0).policy.start()
    replan(run, {"ada": None, "bob": "hall"}, reallocations=None)
    assert compare(open_report, run.policy) == {"succeeded", "failed"}


def test_a_robot_that_goes_astray_while_another_has_steps_left(open_report):
    toss = {"at": "e", "name": "toss", "to": {"goal": 0.5, "pit": 0.5}}
    data = {
        "map": {"edges": [["a", "b"], ["b", "c"], ["c", "d"]], "actions": [toss]},
        "robots": [{"name": "walker", "start": "a"}, {"name": "gambler", "start": "e"}],
        "mission": {"tasks": {"walk": "F d", "win": "F goal"}},
    }
    assert compare(open_report, plan(mission_from_data(data)).policy) == {"succeeded", "failed"}
