"""Joint states and plans inside a policy file."""

from typing import Any

from ..errors import InputError
from ..model.robot import RobotModel
from ..semantics.progress import DONE, members
from ..semantics.rules import JointState, Local, Rules
from .json_values import items, whole
from .plan import Part, Plan, Step


def encode_state(rules: Rules, state: JointState) -> dict[str, Any]:
    robots = [local and _encode_local(rules, local) for local in state.robots]
    return {"done": list(members(state.done)), "robots": robots}


def encode_plan(rules: Rules, plan: Plan) -> dict[str, Any]:
    parts = [part and _encode_part(part) for part in plan.parts]
    return {"start": encode_state(rules, plan.start), "parts": parts}


def decode_state(rules: Rules, data: Any) -> JointState:
    robots = [
        None if local is None else _decode_local(rules, robot.model, local)
        for robot, local in zip(rules.mission.robots, items(data["robots"]), strict=True)
    ]
    return rules.join(_decode_tasks(rules, data["done"]), robots)


def decode_plan(rules: Rules, data: Any) -> Plan:
    start = decode_state(rules, data["start"])
    robots = zip(rules.mission.robots, start.robots, items(data["parts"]), strict=True)
    parts = (local and _decode_part(rules, r.model, local, part) for r, local, part in robots)
    plan = Plan(start, tuple(parts))
    if not any(plan.steps(plan.first_cursors(), start)):
        raise InputError("a plan has no first step.")
    return plan


def _encode_local(rules: Rules, local: Local) -> list[Any]:
    bits = rules.bits
    codes = ((task, bits.code(local.codes, task)) for task in bits.fields if local.codes)
    return [local.state, local.safety, [[t, bits.state_of_code(t, c)] for t, c in codes if c]]


def _encode_part(part: Part) -> dict[str, Any]:
    return {
        "steps": [[*step[:3], list(members(step.done))] for step in part.steps],
        "entries": [[list(members(done)), step] for done, step in part.entries.items()],
    }


def _decode_tasks(rules: Rules, data: Any) -> int:
    return sum({1 << whole(task, len(rules.mission.tasks)) for task in items(data)})


def _decode_local(rules: Rules, model: RobotModel, data: Any) -> Local:
    state, safety, progress = items(data)
    bits, codes = rules.bits, 0
    for task, dfa_state in dict(items(progress)).items():
        offset, _ = bits.fields[whole(task)]
        code = bits.code_of_state(task, whole(dfa_state, bits.dfas[task].size))
        if code == DONE:
            raise InputError("a robot has progress on a task that is done.")
        codes |= code << offset
    safety_states = rules.mission.safety_dfa.size
    return Local(whole(state, len(model.states)), whole(safety, safety_states), codes)


def _decode_part(rules: Rules, model: RobotModel, local: Local, data: Any) -> Part:
    size = len(items(data["steps"]))
    steps = tuple(
        Step(
            whole(state, len(model.states)),
            None if action is None else whole(action, len(model.actions[state])),
            tuple(whole(successor, size) for successor in items(successors)),
            _decode_tasks(rules, done),
        )
        for state, action, successors, done in data["steps"]
    )
    entries = {_decode_tasks(rules, done): whole(at, size) for done, at in items(data["entries"])}
    if any(steps[first].state != local.state for first in entries.values() or [0]):
        raise InputError("a robot's part does not begin where the robot is.")
    for step in steps:
        actions = model.actions[step.state]
        possible = {step.state} if step.action is None else dict(actions[step.action].outcomes)
        if any(steps[successor].state not in possible for successor in step.successors):
            raise InputError("a step is followed by a state that its action cannot lead to.")
    return Part(steps, entries)
