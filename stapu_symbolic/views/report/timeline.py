"""When each robot does what, in the run that the map shows. `templates/timeline.svg` draws it."""

import math
from typing import NamedTuple

from ...policy.policy import Policy
from ...semantics.progress import members
from ..stops import TaskStop
from ..words import counted, figure, listed
from .forecast import Journey
from .rendering import percent, readable, shortened
from .task_places import Role
from .text_size import text_width

_FEW_STOPS = 12  # of one robot; with more, the tasks are not named on the bars
_TOP, _AXIS = 26, 24  # the heights of the title, and of the figures under the bars
_NAMES, _TOTALS = 44, 150  # the room for a robot's number, and for the column on the right


class BarMark(NamedTuple):
    x: float
    role: Role
    tasks: str
    caption: str  # empty where there is no room


class Bar(NamedTuple):
    y: float
    heading: str
    remark: str  # stands where the robot waits, or in place of its bar
    totals: str
    xs: list[float]  # at the start and after each step
    waits_until: float | None  # an x
    marks: list[BarMark]
    finish: str | None  # the place, if the robot is sent to one and gets there


class Timeline:
    """Time is cost, as if each robot went at its own pace; or steps, if all moves are free."""

    def __init__(
        self, policy: Policy, journeys: list[Journey], stops: list[list[TaskStop]], width: float
    ) -> None:
        self._policy, self.width = policy, width
        self._named = max(map(len, stops)) <= _FEW_STOPS
        self.mark = 5 if max(map(len, stops)) <= 3 * _FEW_STOPS else 3
        clocks = [journey.clock for journey in journeys]
        self.unit = "cost so far"
        if not any(map(any, clocks)):
            clocks, self.unit = [list(map(float, range(len(clock)))) for clock in clocks], "steps"
        headings = [self._heading(robot, journey) for robot, journey in enumerate(journeys)]
        self.left = _NAMES + 12 + round(max(text_width(readable(text), 13) for text in headings))
        self._end = max(clock[-1] for clock in clocks) or 1.0
        row = 36 if self._named else 24
        self.bars = []
        for robot, journey in enumerate(journeys):
            xs = list(map(self._x, clocks[robot]))
            self.bars.append(
                Bar(
                    y=_TOP + row * (robot + 1) - 11,
                    heading=headings[robot],
                    remark=self._remark(robot, journey),
                    totals=_totals(journey),
                    xs=xs,
                    waits_until=xs[journey.waits] if journey.waits else None,
                    marks=self._marks(stops[robot], xs),
                    finish=self._finish(robot, journey),
                )
            )
        self.top, self.bottom = _TOP, _TOP + row * len(journeys) + 2
        self.height = self.bottom + _AXIS
        self.ticks = [(self._x(time), figure(time)) for time in _round_times(self._end)]

    def _x(self, time: float) -> float:
        return round(self.left + (self.width - _TOTALS - 20 - self.left) * time / self._end, 1)

    def _heading(self, robot: int, journey: Journey) -> str:
        name = shortened(self._policy.mission.robots[robot].name)
        tasks = ", ".join(self._policy.mission.tasks[task].name for task in members(journey.tasks))
        if len(tasks) > 26:
            tasks = counted(journey.tasks.bit_count(), "task")
        if journey.waits and journey.tasks and not journey.ahead:
            tasks = "stands by"
        return f"{name}: {(tasks or 'no tasks') if journey.states else 'failed'}"

    def _remark(self, robot: int, journey: Journey) -> str:
        if journey.waits:
            return "waits to learn its part"
        if journey.moves or not journey.states:
            return ""
        place = self._policy.mission.robots[robot].model.states[journey.states[0]]
        return f"stays at {shortened(place)}"

    def _finish(self, number: int, journey: Journey) -> str | None:
        robot = self._policy.mission.robots[number]
        arrives = journey.moves and journey.states[-1] in (robot.finish or ())
        return robot.model.states[journey.states[-1]] if arrives else None

    def _marks(self, stops: list[TaskStop], xs: list[float]) -> list[BarMark]:
        marks, carried, free = [], set[int](), -math.inf
        for stop in stops:
            x = xs[stop.position]
            roles: dict[Role, list[int]] = {
                "drop_off": [task for task in stop.completes if task in carried],
                "visit": [task for task in stop.completes if task not in carried],
                "pick_up": stop.advances,
            }
            carried.update(stop.advances)
            for role, tasks in roles.items():
                if not tasks:
                    continue
                names = [self._policy.mission.tasks[task].name for task in tasks]
                caption = shortened(names[0], 14) + f" +{len(names) - 1}" * (len(names) > 1)
                half = text_width(readable(caption), 11) / 2
                if self._named and x - half >= free:
                    free = x + half + 3
                else:
                    caption = ""
                marks.append(BarMark(x, role, listed(names, 80), caption))
                x += 1.6 * self.mark
        return marks


def _totals(journey: Journey) -> str:
    risk = f", {percent(1 - journey.survival, 2)} risk" * (journey.survival < 1)
    return counted(journey.moves, "move") + risk if journey.moves else ""


def _round_times(end: float) -> list[float]:
    power = 10.0 ** math.floor(math.log10(end / 2))
    step = next(power * factor for factor in (0.5, 1, 2, 5) if end / (power * factor) <= 10)
    if end == int(end):
        step = max(step, 1)
    return [step * count for count in range(int(end / step) + 1)]
