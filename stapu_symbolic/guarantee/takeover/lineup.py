"""What each robot of a dispatched plan is doing, and which work waits for a taker."""

from typing import NamedTuple

from ...policy.plan import WAITING, Part, Plan, Step
from ...semantics.rules import JointState, Rules
from ...semantics.safety import may_rest


class Course(NamedTuple):
    """A robot's place in its own part, or in a takeover."""

    part: Part
    cursor: int
    owner: int  # the robot whose job this is

    @property
    def step(self) -> Step | None:
        return self.part.step(self.cursor)


class Lineup(NamedTuple):
    state: JointState
    courses: tuple[Course | None, ...]  # None: the robot is spare, or has failed
    contributions: tuple[int | None, ...]  # of each robot's own part; None until that is over
    orphans: tuple[tuple[int, int], ...] = ()  # jobs that nobody is on: the owner, the open tasks


def first_lineup(rules: Rules, plan: Plan) -> Lineup:
    """A robot whose part depends on an outcome waits for it, if waiting there is safe.

    If it is not, the robot starts at once, on the part that counts least on the robots before it.
    """
    courses = list[Course | None]()
    robots = zip(plan.parts, plan.start.robots, plan.first_cursors(), strict=True)
    for robot, (part, local, cursor) in enumerate(robots):
        if part and local and cursor == WAITING:
            labels = rules.kinds[robot].model.labels[local.state]
            if not may_rest(rules.mission.safety_dfa, local.safety, labels):
                cursor = part.entries[min(part.entries, key=lambda done: (done.bit_count(), done))]
        courses.append(Course(part, cursor, robot) if part else None)
    return Lineup(plan.start, tuple(courses), tuple(None if course else 0 for course in courses))
