"""A policy as the tables on which the page's script runs it. `templates/tables.js` reads them.

The automata become plain look-up tables. What repeats, as parts do in thousands of plans, is
stored once and referred to by number.
"""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Any

from ...model.robot import RobotModel
from ...policy.plan import Part
from ...policy.policy import Policy
from ...semantics.rules import JointState, Local, RobotKind
from ..likeliest_way import usual_outcomes
from .forecast import HORIZON
from .rendering import readable
from .scene import Scene
from .strokes import ARROW_GAP
from .timeline import Timeline

MOST_STEPS = 120_000  # in all the plans of a page, which then takes about 3 MB
_STEPS_TO_A_START = 2  # a robot's entry in a plan's start takes about so much room


def plans_that_fit(policy: Policy, needed: set[int], most_steps: int) -> list[int]:
    """The numbers of the `needed` plans, and of the earliest: they are the likeliest to be met."""
    chosen, parts, steps = set(needed), set[Hashable](), 0
    for number, plan in enumerate(policy.plans):
        new = {part.steps for part in plan.parts if part} - parts
        steps += sum(map(len, new)) + _STEPS_TO_A_START * len(plan.parts)
        if steps > most_steps:
            break
        parts |= new
        chosen.add(number)
    return sorted(chosen)


def script_data(
    policy: Policy, plan_numbers: list[int], scene: Scene, timeline: Timeline
) -> dict[str, Any]:
    tables = _Tables(policy)
    mission, is_whole = policy.mission, len(plan_numbers) == len(policy.plans)
    models = [tables.models.number(robot.model) for robot in mission.robots]
    kinds = [tables.kinds.number(kind) for kind in policy.rules.kinds]
    plans = [
        (number, tables.state(plan.start), list(map(tables.part, models, plan.parts)))
        for number, plan in ((number, policy.plans[number]) for number in plan_numbers)
    ]
    most_lost = MOST_STEPS // (_STEPS_TO_A_START * len(mission.robots))
    lost = islice(sorted(policy.lost, key=repr), most_lost)
    return {
        "robots": [
            {"name": readable(robot.name), "model": model, "kind": kind, "colour": look.colour}
            for robot, model, kind, look in zip(
                mission.robots, models, kinds, scene.looks, strict=True
            )
        ],
        "tasks": [readable(task.name) for task in mission.tasks],
        "origin": tables.state(policy.origin),
        "lost": list(map(tables.state, lost)),
        "plans": plans,
        "isWhole": is_whole and len(policy.lost) <= most_lost,
        "parts": [
            tables.encode_part(mission.robots[models.index(model)].model, part)
            for model, part in tables.parts
        ],
        "models": [
            tables.encode_model(model, scene.canvas.spots_of[models.index(number)])
            for number, model in enumerate(tables.models)
        ],
        "kinds": list(map(tables.encode_kind, tables.kinds)),
        "readings": list(tables.readings),
        "rows": list(tables.rows),
        "taskSets": list(tables.task_sets),
        "violation": mission.safety_dfa.final,
        "reallocates": policy.team_probability is not None,
        "spots": [(spot.at.real, spot.at.imag) for spot in scene.canvas.spots],
        "horizon": HORIZON,
        "sizes": scene.canvas.sizes._asdict() | {"arrowGap": ARROW_GAP},
        "timeline": [bar.xs for bar in timeline.bars],
    }


class _Pool(dict[Any, int]):
    def number(self, value: Hashable) -> int:
        return self.setdefault(value, len(self))


class _Tables:
    def __init__(self, policy: Policy) -> None:
        self._rules = policy.rules
        self.models, self.kinds, self.task_sets = _Pool(), _Pool(), _Pool()
        self.readings, self.rows = _Pool(), _Pool()  # a row has an entry for each automaton state
        self._safety_rows: dict[tuple[frozenset[str], bool], tuple[int, int]] = {}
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
            "actions": [
                [(readable(action.name), *action[1:]) for action in here] for here in model.actions
            ],
            "spots": spots,
        }

    def encode_kind(self, kind: RobotKind) -> dict[str, Any]:
        readings = [self._reading(kind, state) for state in range(len(kind.model.states))]
        return {"readings": readings, "hasFinish": kind.finish is not None}

    def _tasks(self, sets: Iterable[int]) -> int:
        """Sets of tasks are bit masks, as text since JSON numbers hold only 53 bits."""
        return self.task_sets.number(tuple(map(hex, sorted(sets))))

    def _local(self, local: Local) -> tuple[int, int, dict[int, int]]:
        bits = self._rules.bits
        codes = {task: bits.code(local.codes, task) for task in bits.fields} if local.codes else {}
        return local.state, local.safety, {task: code for task, code in codes.items() if code}

    def _reading(self, kind: RobotKind, state: int) -> int:
        """All that arriving in the state does to the automata of such a robot."""
        effect = self._rules.effect(kind, state)
        tables = tuple((task, self.rows.number(table)) for task, table in effect.tables)
        return self.readings.number(
            (self._tasks([effect.finishes]), tables, *self._safety(kind, state))
        )

    def _safety(self, kind: RobotKind, state: int) -> tuple[int, int]:
        """The rows of the safety automaton's next states, and of whether the robot may rest."""
        rules, labels = self._rules, kind.model.labels[state]
        rule = rules.mission.safety_dfa
        key = labels.intersection(rule.atoms), kind.finish is None or state in kind.finish
        if key not in self._safety_rows:
            steps = tuple(rules.safety_step(safety, labels) for safety in range(rule.size))
            rests = tuple(int(rules.may_rest(kind, state, safety)) for safety in range(rule.size))
            self._safety_rows[key] = self.rows.number(steps), self.rows.number(rests)
        return self._safety_rows[key]
