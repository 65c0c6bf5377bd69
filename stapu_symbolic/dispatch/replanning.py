"""A new plan while robots are on the move. Its work is counted, not timed, so runs repeat."""

from ..engines.contract import Request
from ..errors import LimitError
from ..markov.precision import KEEPS_VALUE
from ..policy.plan import Part, Plan, Step
from ..semantics.rules import JointState
from .situation import Occasion, Situation, begin
from .timing import time_left


def replanned(now: Situation) -> Situation:
    """With a new plan, unless none is found or its bound is lower.

    After a failure its purpose is to share the work, so it must not finish later either. That also
    keeps a balanced plan from being traded for one in which one robot does all.
    """
    is_for_speed = now.occasion is Occasion.FAILURE
    now = now._replace(occasion=Occasion.NONE)
    if not (plan := _new_plan(now)):
        return now
    new, bound = begin(now.world, plan, now.state, now.underway), now.bound()
    if is_for_speed and bound and time_left(new) * KEEPS_VALUE > time_left(now):
        return now
    return new if new.bound() >= bound * KEEPS_VALUE else now


def has_open_outcome(now: Situation) -> bool:
    """Whether an order is out that may lead to several places. A new plan could serve only one."""
    steps = now.steps()
    return any(len(_destinations(now, robot, steps[robot])) > 1 for robot in now.underway)


def _new_plan(now: Situation) -> Plan | None:
    """The orders that are out stand: it begins with them, and goes on from where they lead."""
    rules, steps = now.world.rules, now.steps()
    start = rules.join(rules.bits.all_done & ~now.open_tasks, now.state.robots)
    robots, done, gains = list(start.robots), start.done, {}
    for robot in sorted(now.underway):
        local, targets = robots[robot], _destinations(now, robot, steps[robot])
        assert local is not None and targets
        robots[robot], after = rules.enter(robot, local, done, targets[0])
        gains[robot], done = after & ~done, after
    obstacles = now.world.team.obstacles
    for robot in obstacles.stranded_robots(JointState(done, tuple(robots))):
        if robot in now.underway:
            return None
        robots[robot] = None
    ahead = rules.join(done, robots)
    if verdict := rules.verdict(ahead):
        parts = [local and Part((Step(local.state),)) for local in ahead.robots]
        found = Plan(ahead, tuple(parts)) if verdict == "succeeded" else None
    else:
        effort = now.world.terms.tuning.dispatch_effort
        request = Request(ahead, previous=_rest_of_plan(now, ahead), effort=effort)
        try:
            found = now.world.engine.solve(request).plan
        except LimitError:
            found = request.best.plan
    if not found:
        return None
    parts = list(found.parts)
    for robot, gain in gains.items():
        part = parts[robot]
        assert part is not None and not part.entries
        parts[robot] = _after_step(now, robot, steps[robot], part, gain)
    return Plan(start, tuple(parts))


def _destinations(now: Situation, robot: int, step: Step) -> list[int]:
    """The states for which the robot has a next step, likeliest first. Slipping is no move."""
    course = now.lineup.courses[robot]
    assert course is not None
    planned = {course.part.steps[after].state for after in step.successors}
    if step.action is None:
        return list(planned)
    outcomes = now.world.rules.kinds[robot].model.actions[step.state][step.action].outcomes
    found = [state for state, _ in sorted(outcomes, key=lambda o: -o[1]) if state in planned]
    return [state for state in found if state != step.state] or found


def _after_step(now: Situation, robot: int, step: Step, part: Part, gain: int) -> Part:
    """The step, tried again if it slips, and then the part."""
    course = now.lineup.courses[robot]
    assert course is not None
    slips = step.state in {course.part.steps[n].state for n in step.successors} - {
        part.steps[0].state
    }
    later = (
        own._replace(done=own.done | gain)
        if own.is_end
        else own._replace(successors=tuple([after + 1 for after in own.successors]))
        for own in part.steps
    )
    return Part((step._replace(successors=(1, 0) if slips else (1,)), *later))


def _rest_of_plan(now: Situation, ahead: JointState) -> Plan:
    """For the search to start from: the places that each robot has before it, and its tasks."""
    parts, given = list[Part | None](), ahead.done
    for course in now.lineup.courses:
        if not (course and course.step):
            parts.append(None)
            continue
        tasks = course.part.owed(course.cursor) & ~given
        given |= tasks
        places = [step.state for step in course.part.steps[course.cursor :]]
        steps = (Step(place, None, (after,)) for after, place in enumerate(places[:-1], 1))
        parts.append(Part((*steps, Step(places[-1], done=tasks))))
    return Plan(ahead, tuple(parts))
