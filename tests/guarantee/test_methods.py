"""Each method of finding a plan's outcome, against the plan's listed Markov chain."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import pytest
from support.missions import planned
from support.random_missions import random_mission
from support.shared import close_to

from stapu_symbolic.budget import Budget
from stapu_symbolic.guarantee.explorer import Explorer
from stapu_symbolic.guarantee.listing import solve_by_listing
from stapu_symbolic.guarantee.outcome import OutcomeMethod
from stapu_symbolic.policy.plan import Part, Plan, Step
from stapu_symbolic.semantics.progress import members
from stapu_symbolic.semantics.rules import JointState, Rules
from stapu_symbolic.tuning import Tuning

IMAGES_ONLY = Tuning(route_cases=0, least_joint_tracks=math.inf, listed_transitions=0)


def checked_method(rules, plan, tuning):
    """The method that the tuning selects, once every figure of it has been checked."""
    listed = solve_by_listing(rules, plan, Budget())
    outcome = Explorer(rules, Budget(), tuning).explore(plan)
    assert outcome.success == close_to(listed.success, 1e-11)
    assert outcome.cost == pytest.approx(listed.cost, rel=1e-10, abs=1e-13)
    if unlisted := outcome.unlisted:
        assert unlisted.total == pytest.approx(sum(listed.exits.values()), rel=1e-10, abs=1e-14)
        at_once = unlisted.listed(10_000)
        assert at_once is None or at_once == pytest.approx(listed.exits, rel=1e-9, abs=1e-14)
        done_sets = unlisted.done_sets(1000)
        assert done_sets is None or {state.done for state in listed.exits} <= done_sets
        for state in near(listed.exits):
            expected = listed.exits.get(state)
            assert unlisted.chance(state) == (expected and pytest.approx(expected, abs=1e-14))
    assert outcome.all_exits() == pytest.approx(listed.exits, rel=1e-9, abs=1e-14)
    return outcome.method


def near(exits):
    """Some exits, and states that differ from an exit only in the tasks done."""
    some = list(exits)[:: len(exits) // 5 + 1]
    return {JointState(a.done, b.robots) for a, b in itertools.product(some, some)}


def random_routes(seed):
    """Walks at random, so that robots often do one another's tasks in passing."""
    rng = random.Random(seed)
    mission = random_mission(
        seed, robots=4, tasks=5, places=7, finishes=seed % 2 == 0, reserved=seed % 3 == 0
    )
    rules, walks = Rules(mission), []
    for number, robot in enumerate(mission.robots):
        local, done, steps = rules.start.robots[number], rules.start.done, []
        length = rng.randint(0, 8)
        while len(steps) < 20:
            is_far_enough = len(steps) >= length or (robot.finish and steps)
            if is_far_enough and rules.rests(number, local):
                break
            actions = robot.model.actions[local.state]
            action = rng.randrange(len(actions)) if actions and rng.random() < 0.9 else None
            target = local.state if action is None else actions[action].outcomes[0][0]
            steps.append(Step(local.state, action, (len(steps) + 1,)))
            local, done = rules.enter(number, local, done, target)
        walks.append((steps, local.state, done))

    owed = [0] * len(walks)
    for task in members(rules.bits.all_done & ~rules.start.done):
        doers = [number for number, (*_, done) in enumerate(walks) if done >> task & 1]
        if not doers:
            return rules, None
        owed[rng.choice(doers)] |= 1 << task
    parts = [
        Part((*steps, Step(end, done=tasks)))
        for (steps, end, _), tasks in zip(walks, owed, strict=True)
    ]
    has_work = any(steps for steps, *_ in walks) and not rules.verdict(rules.start)
    return rules, Plan(rules.start, tuple(parts)) if has_work else None


def test_the_closed_form_holds_for_any_routes():
    seen = Counter()
    for seed in range(1200):
        rules, plan = random_routes(seed)
        if (
            plan
            and checked_method(rules, plan, Tuning(exits_drawn=1, kept_bytes=0))
            is OutcomeMethod.ROUTES
        ):
            in_one_case = Explorer(rules, Budget(), replace(IMAGES_ONLY, route_cases=1))
            mission = rules.mission
            seen.update(
                plans=1,
                several_cases=in_one_case.explore(plan).method is not OutcomeMethod.ROUTES,
                finishes=any(robot.finish for robot in mission.robots),
                reserved=any(task.robots for task in mission.tasks),
            )
            if seen["plans"] % 4 == 0:
                assert checked_method(rules, plan, IMAGES_ONLY) is OutcomeMethod.IMAGES
    assert seen["plans"] >= 120, seen
    assert min(seen.values()) >= 10, seen


def plans_of_general_robots(seeds):
    for seed in seeds:
        options = {"finishes": seed % 4 == 0, "reserved": seed % 5 == 0}
        mission = random_mission(seed, general=True, robots=4, tasks=5, **options)
        if len(mission.robots) > 1 and len(mission.tasks) > 2:
            policy = planned(mission, "explicit", 1).policy
            yield from ((policy.rules, plan) for plan in policy.plans)


def test_images_agree_with_the_listed_chain():
    seen = Counter()
    for rules, plan in plans_of_general_robots(range(400)):
        tuning = replace(IMAGES_ONLY, listed_exits=seen["plans"] % 2 * 4096, exits_drawn=1)
        assert checked_method(rules, plan, tuning) is OutcomeMethod.IMAGES
        waiting = any(part and part.entries for part in plan.parts)
        seen.update(plans=1, waiting=waiting, loops=plan.has_loops)
    assert seen["plans"] >= 200, seen
    assert min(seen.values()) >= 15, seen


def test_robots_followed_one_by_one_agree_with_the_listed_chain():
    seen = Counter()
    for rules, plan in plans_of_general_robots(range(400, 650)):
        method = checked_method(
            rules, plan, Tuning(route_cases=0, least_joint_tracks=0, kept_bytes=0)
        )
        if method is OutcomeMethod.CHAINS:
            busy = sum(len(part.steps) > 1 for part in plan.parts if part)
            seen.update(plans=1, loops=plan.has_loops, several_busy=busy > 1)
    assert seen["plans"] >= 100, seen
    assert min(seen.values()) >= 15, seen
