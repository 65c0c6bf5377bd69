"""A fresh start, after something that the plan in hand has no answer to."""

import math

from ..guarantee.takeover.cover import Cover
from ..guarantee.takeover.lineup import Course, Lineup
from ..markov.components import reachable
from ..markov.search import BestFirst
from ..policy.plan import WAITING, Part, Plan, Step
from ..semantics.progress import DONE, members
from ..semantics.rules import Local
from .replanning import replanned
from .situation import Situation
from .world import World


def with_fresh_start(now: Situation, world: World | None = None) -> Situation:
    """The better of a new plan and of what still holds of the old one."""
    return replanned(_salvaged(now._replace(world=world or now.world.at(now.state))))


def with_errand(now: Situation, tasks: int) -> Situation | None:
    """Sends a spare robot to one of these tasks; None if none of them has a chance at any.

    This is for when no plan was found, as when two tasks each need the one robot for good.
    """
    for robot in now.spares():
        alone = tuple(at if r == robot else None for r, at in enumerate(now.state.robots))
        hopeless = now.world.team.obstacles.hopeless_tasks(now.state._replace(robots=alone))
        for task in members(tasks & ~hopeless):
            if (local := alone[robot]) and (part := _errand(now.world, robot, local, task)):
                busier = now.with_course(robot, Course(part, 0, robot))
                return _salvaged(busier._replace(world=now.world.at(now.state)))
    return None


def _salvaged(now: Situation) -> Situation:
    """Makes a plan of the courses that can still be followed. It may leave tasks to nobody."""
    world, state, underway = now.world, now.state, set(now.underway)
    courses = list[Course | None]()
    for robot, (local, course) in enumerate(zip(state.robots, now.lineup.courses, strict=True)):
        part, cursor = (course.part, course.cursor) if course else (None, WAITING)
        step = course and course.step
        if not (part and step and _is_open(world, robot, part, cursor)):
            part, cursor = None, 0
            if course and step and robot in underway and _may_take(world, robot, step):
                part = _last_step(course.part, step)
            elif local:
                underway.discard(robot)
                part = _errand(world, robot, local, None)
        courses.append(Course(part, cursor, robot) if part else None)
    start = world.rules.join(state.done | world.team.obstacles.hopeless_tasks(state), state.robots)
    plan = Plan(start, tuple(course and course.part for course in courses))
    lineup = Lineup(state, tuple(courses), tuple(None if course else 0 for course in courses))
    return Situation(
        world, Cover(world.rules, world.roads, plan, lineup), lineup, frozenset(underway)
    )


def _is_open(world: World, robot: int, part: Part, cursor: int) -> bool:
    ahead = reachable([cursor], lambda number: part.steps[number].successors)
    return all(_may_take(world, robot, part.steps[number]) for number in ahead)


def _may_take(world: World, robot: int, step: Step) -> bool:
    actions = world.rules.kinds[robot].model.actions[step.state]
    return step.action is None or bool(actions[step.action].outcomes)


def _last_step(part: Part, step: Step) -> Part:
    ends = [Step(part.steps[after].state) for after in step.successors]
    return Part((step._replace(successors=tuple(range(1, len(ends) + 1))), *ends))


def _errand(world: World, robot: int, local: Local, task: int | None) -> Part | None:
    """The likeliest single run that does the task, if one is given, and then comes to rest."""
    graph = world.team.graph_of(robot)
    search = BestFirst[tuple[int, int], tuple[float, float], int | None](graph.budget)
    code = DONE if task is None else world.rules.bits.code(local.codes, task)
    search.start((graph.node(local), code), (0.0, 0.0))
    for (node, code), (risk, cost) in search:
        if code == DONE and graph.rests[node]:
            path = enumerate(search.path_to((node, code)), 1)
            steps = [Step(graph.nodes[at][0], action, (n,)) for n, ((at, _), action) in path]
            return Part((*steps, Step(graph.nodes[node][0], done=0 if task is None else 1 << task)))
        for move in graph.moves[node]:
            for target, chance in move.outcomes:
                after = DONE if task is None else graph.effects[target].code_after(task, code)
                length = risk - math.log(chance), cost + move.cost
                search.offer((target, after), length, move.action)
    return None
