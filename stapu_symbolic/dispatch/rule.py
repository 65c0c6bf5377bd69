"""The takeover rule, for which `guarantee/takeover/bound.py` proves its bound.

The bound counts on nothing once a robot is astray or a job has no taker. So from then on, and
after a change of the world, the dispatcher is free to make a fresh start.
"""

import math

from ..guarantee.takeover.endings import contribution_on_failure
from ..guarantee.takeover.lineup import Course
from ..policy.plan import ASTRAY, WAITING
from .recovery import with_errand, with_fresh_start
from .replanning import has_open_outcome, replanned
from .situation import Occasion, Situation, changed


def after_arrival(now: Situation, robot: int, target: int) -> Situation:
    rules, state, course = now.world.rules, now.state, now.lineup.courses[robot]
    before = state.robots[robot]
    assert before is not None
    local, done = rules.enter(robot, before, state.done, target)
    now = now.with_state(rules.join(done, changed(state.robots, robot, local)))
    now = now._replace(underway=now.underway - {robot})
    if now.is_violated:
        return now
    cursor = course.part.follow(course.cursor, target) if course and course.step else ASTRAY
    if course and cursor != ASTRAY:
        return now.with_course(robot, course._replace(cursor=cursor))
    return with_fresh_start(now.with_course(robot, None))


def after_failure(now: Situation, robot: int) -> Situation:
    course = now.lineup.courses[robot]
    now = now.with_state(now.state._replace(robots=changed(now.state.robots, robot, None)))
    now = now._replace(underway=now.underway - {robot})
    if course and course.cursor == WAITING:
        return with_fresh_start(now.with_course(robot, None))
    now = _relieved(now, robot)
    if course and (left := course.part.owed(course.cursor) & now.open_tasks):
        orphans = (*now.lineup.orphans, (course.owner, left))
        occasion = max(now.occasion, Occasion.FAILURE)
        return now._replace(lineup=now.lineup._replace(orphans=orphans), occasion=occasion)
    return now


def settled(now: Situation, may_replan: bool) -> Situation:
    """With work for every robot that can have some."""
    if now.is_violated:
        return now
    while not (ready := _handed_out(now)):
        now = with_fresh_start(now)
    now = ready
    if not now.open_tasks:
        return _wound_down(now)
    is_wanted = now.occasion is Occasion.CHANGE or (now.occasion and may_replan)
    if is_wanted and not has_open_outcome(now):
        return settled(replanned(now), may_replan)
    if (loose := now.open_tasks & ~now.cover.planned) and (busier := with_errand(now, loose)):
        return settled(busier, may_replan)
    return now


def _handed_out(now: Situation) -> Situation | None:
    """Ends the parts that are over, starts those that waited, and gives jobs to spare robots.

    None if the plan in hand no longer sees to all that it set out to do.
    """
    if any(course and course.cursor == WAITING for course in now.lineup.courses):
        now = _released(now)
    claimed, can_go_on = 0, True
    for robot, course in enumerate(now.lineup.courses):
        local = now.state.robots[robot]
        if course and course.cursor == WAITING:
            if None not in now.lineup.contributions[:robot]:
                return None
            claimed |= now.cover.shares[robot]
        elif course and course.step:
            claimed |= course.part.owed(course.cursor)
        elif course and local:
            can_go_on &= now.world.rules.rests(robot, local)
            now = _relieved(now, robot)
    for owner, tasks in now.lineup.orphans:
        claimed |= tasks
        if not (taken := _taken_over(now, owner, tasks)):
            return None
        now = taken
    return now if can_go_on and not now.open_tasks & now.cover.planned & ~claimed else None


def _released(now: Situation) -> Situation:
    """Lets each waiting robot begin whose part has become known."""
    possible = frozenset({now.cover.plan.start.done})
    for robot, course in enumerate(now.lineup.courses):
        if (contribution := now.lineup.contributions[robot]) is not None:
            possible = frozenset(done | contribution for done in possible)
        elif course:
            if course.cursor == WAITING:
                course = course._replace(cursor=course.part.entry(possible))
                now = now.with_course(robot, course)
            possible = course.part.hand_over(possible, course.cursor)
    return now


def _relieved(now: Situation, robot: int) -> Situation:
    """The robot leaves its course. If that is its own part, this fixes what it contributes."""
    lineup, course = now.lineup, now.lineup.courses[robot]
    if course and lineup.contributions[robot] is None:
        contribution = contribution_on_failure(course.part, course.cursor)
        lineup = lineup._replace(contributions=changed(lineup.contributions, robot, contribution))
    return now._replace(lineup=lineup).with_course(robot, None)


def _taken_over(now: Situation, owner: int, tasks: int) -> Situation | None:
    """The nearest spare taker gets the job, if there is one. None if no taker is left at all."""
    if left := tasks & now.open_tasks:
        job, roads, robots = now.cover.jobs[owner], now.cover.roads, now.state.robots
        takers = {robot: at for robot in job.able(left) if (at := robots[robot])}
        if not takers:
            return None
        nodes = {r: roads[r].graph.node(takers[r]) for r in now.spares() if r in takers}
        if not nodes:
            return now
        risk, robot = min((job.approach_risk(roads[r], n, left), r) for r, n in nodes.items())
        assert risk < math.inf, "a spare robot stands where the bound does not expect it"
        now = now.with_course(robot, Course(job.part(roads[robot], nodes[robot], left), 0, owner))
    orphans = tuple(orphan for orphan in now.lineup.orphans if orphan[0] != owner)
    return now._replace(lineup=now.lineup._replace(orphans=orphans))


def _wound_down(now: Situation) -> Situation:
    """With no task left, each robot stops as soon as it surely can. That loses nothing."""
    if any(course and course.cursor == WAITING for course in now.lineup.courses):
        return now
    for robot in now.steps().keys() - now.underway:
        roads, local = now.cover.roads[robot], now.state.robots[robot]
        assert local is not None
        if roads.home_risks[node := roads.graph.node(local)] < math.inf:
            now = _relieved(now, robot)
            if path := roads.path_home(node):
                now = now.with_course(robot, Course(roads.part(node, path, 0), 0, robot))
    return now
