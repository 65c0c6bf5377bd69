"""An estimate of how long the work in hand takes. It chooses between plans, and is never stated."""

from ..markov.search import BestFirst
from .situation import Situation


def time_left(now: Situation) -> float:
    """In the costs of the moves, if none goes wrong. A job that waits goes to the first taker."""
    free_at = {r: _cost_left(now, r) for r, local in enumerate(now.state.robots) if local}
    for owner, tasks in now.lineup.orphans:
        job, left = now.cover.jobs[owner], tasks & now.open_tasks
        taker = min(
            (robot for robot in job.able(left) if robot in free_at), key=free_at.__getitem__
        )
        free_at[taker] += job.route_cost(now.cover.roads[taker], left)
    return max(free_at.values())


def _cost_left(now: Situation, robot: int) -> float:
    """Of the cheapest way to an end of the robot's course."""
    course = now.lineup.courses[robot]
    if not (course and course.step):
        return 0.0
    actions = now.world.rules.kinds[robot].model.actions
    search = BestFirst[int, float, None](now.world.team.budget)
    search.start(course.cursor, 0.0)
    for cursor, cost in search:
        step = course.part.steps[cursor]
        if step.is_end:
            break
        added = 0.0 if step.action is None else actions[step.state][step.action].cost
        for after in step.successors:
            search.offer(after, cost + added, None)
    return cost
