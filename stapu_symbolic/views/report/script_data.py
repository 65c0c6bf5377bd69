"""A policy as the tables on which the page's script runs it. `templates/tables.js` reads them.

The automata become plain look-up tables. What repeats, as parts do in thousands of plans, is
stored once and referred to by number.
"""

from collections.abc import Hashable, Iterable
from typing import Any

from ...model.robot import RobotModel
from ...policy.plan import Part
from ...policy.policy import Policy
from ...semantics.rules import JointState, Local
from ...semantics.safety import may_rest
from ..likeliest_way import usual_outcomes
from .forecast import HORIZON
from .rendering import readable
from .scene import Scene
from .strokes import LANE_WIDTH, TOKEN_RADIUS


def script_data(policy: Policy, scene: Scene) -> dict[str, Any]:
    tables = _Tables(policy)
    mission = policy.mission
    models = [tables.models.number(robot.model) for robot in mission.robots]
    plans = [
        (tables.state(plan.start), list(map(tables.part, models, plan.parts)))
        for plan in policy.plans
    ]
    return {
        "robots": [
            {"name": readable(robot.name), "model": model}
            for robot, model in zip(mission.robots, models, strict=True)
        ],
        "tasks": [readable(task.name) for task in mission.tasks],
        "origin": tables.state(policy.origin),
        "lost": sorted(map(tables.state, policy.lost), key=repr),
        "plans": plans,
        "parts": [
            tables.encode_part(mission.robots[models.index(model)].model, part)
            for model, part in tables.parts
        ],
        "models": [
            tables.encode_model(model, scene.canvas.spots_of[models.index(number)])
            for number, model in enumerate(tables.models)
        ],
        "readings": list(tables.readings),
        "taskSets": list(tables.task_sets),
        "violation": mission.safety_dfa.final,
        "reallocates": policy.team_probability is not None,
        "spots": [(spot.at.real, spot.at.imag) for spot in scene.canvas.spots],
        "horizon": HORIZON,
        "laneWidth": LANE_WIDTH,
        "tokenRadius": TOKEN_RADIUS,
    }


class _Pool(dict[Any, int]):
    def number(self, value: Hashable) -> int:
        return self.setdefault(value, len(self))


class _Tables:
    def __init__(self, policy: Policy) -> None:
        self._rules = policy.rules
        self.models, self.readings, self.task_sets = _Pool(), _Pool(), _Pool()
        self.parts: list[tuple[int, Part]] = []
        self._part_numbers = _Pool()

    def state(self, state: JointState) -> tuple[int, list[Any]]:
        return self._tasks([state.done]), [local and self._local(local) for local in state.robots]

    def part(self, model: int, part: Part | None) -> int | None:
        if part is None:
            return None
        number = self._part_numbers.number((model, part.steps, tuple(part.entries.items())))
        if number == len(self.parts):
            self.parts.append((model, part))
        return number

    def encode_part(self, model: RobotModel, part: Part) -> tuple[list[Any], list[Any]]:
        rows = zip(part.steps, usual_outcomes(model, part), part.contributions, strict=True)
        steps = [
            (step.state, step.action, step.successors, usual, self._tasks(contributions))
            for step, usual, contributions in rows
        ]
        return steps, [(self._tasks([done]), first) for done, first in part.entries.items()]

    def encode_model(self, model: RobotModel, spots: list[int]) -> dict[str, Any]:
        return {
            "states": list(map(readable, model.states)),
            "readings": list(map(self._reading, model.labels)),
            "actions": [
                [(readable(action.name), *action[1:]) for action in own] for own in model.actions
            ],
            "spots": spots,
        }

    def _tasks(self, sets: Iterable[int]) -> int:
        """Sets of tasks are bit masks, as text since JSON numbers hold only 53 bits."""
        return self.task_sets.number(tuple(map(hex, sorted(sets))))

    def _local(self, local: Local) -> tuple[int, int, dict[int, int]]:
        bits = self._rules.bits
        codes = {task: bits.code(local.codes, task) for task in bits.fields} if local.codes else {}
        return local.state, local.safety, {task: code for task, code in codes.items() if code}

    def _reading(self, labels: frozenset[str]) -> int:
        """All that the labels do to the automata."""
        rules = self._rules
        effect = rules.bits.effect(labels)
        states = range(rules.mission.safety_dfa.size)
        safety = tuple(rules.safety_step(state, labels) for state in states)
        rests = tuple(int(may_rest(rules.mission.safety_dfa, state, labels)) for state in states)
        return self.readings.number((self._tasks([effect.finishes]), effect.tables, safety, rests))
