"""Writes the orders of an optimal policy as plans.

A run looks its joint state up whenever a plan can go no further, so a plan may be one step long.
Here it lasts while one robot acts alone, with one outcome besides failure, and no other run joins.
"""

from collections import Counter

from ..policy.plan import Part, Plan, Step
from ..semantics.rules import JointState, Local
from .runs import PolicyRuns


def make_plans(runs: PolicyRuns) -> tuple[Plan, ...]:
    """The first one starts where the runs do."""
    ways_in = Counter(after for successors in runs.successors.values() for after in successors)
    ways_in[runs.rules.start] += 1
    following = {
        joint: after
        for joint in runs.orders
        if (after := _continuation(runs, joint)) and ways_in[after] == 1
    }
    inner = set(following.values())
    plans = []
    for start in (joint for joint in runs.orders if joint not in inner):
        path = [start]
        while path[-1] in following:
            path.append(following[path[-1]])
        parts = (local and _part(runs, path, robot) for robot, local in enumerate(start.robots))
        plans.append(Plan(start, tuple(parts)))
    return tuple(plans)


def _continuation(runs: PolicyRuns, joint: JointState) -> JointState | None:
    """The one next state in which the only robot that acts has survived, if it acts on alone."""
    if len(runs.orders[joint]) != 1:
        return None
    (robot,) = runs.orders[joint]
    survived = [after for after in runs.successors[joint] if after.robots[robot]]
    if len(survived) == 1 and runs.orders.get(survived[0], {}).keys() == {robot}:
        return survived[0]
    return None


def _part(runs: PolicyRuns, path: list[JointState], robot: int) -> Part:
    places = [_local(joint, robot).state for joint in path]
    orders = runs.orders[path[0]]
    if not orders:  # all wait, which is a step like any other
        return Part((Step(places[0], None, (1,)), Step(places[0])))
    if robot not in orders:
        return Part((Step(places[0]),))
    last, earlier = path[-1], path[-1].done & ~path[0].done
    ends = []
    for target, _ in runs.actions(last)[robot].outcomes:
        _, done = runs.rules.enter(robot, _local(last, robot), last.done, target)
        ends.append(Step(target, done=earlier | done & ~last.done))
    successors: list[tuple[int, ...]] = [(number,) for number in range(1, len(path))]
    successors.append(tuple(range(len(path), len(path) + len(ends))))
    actions = [runs.orders[joint][robot] for joint in path]
    return Part((*map(Step, places, actions, successors), *ends))


def _local(joint: JointState, robot: int) -> Local:
    local = joint.robots[robot]
    assert local is not None
    return local
