"""Joint states and plans inside a policy file."""

from typing import Any

from ..errors import InputError
from ..model.robot import RobotModel
from ..semantics.progress import DONE, members
from ..semantics.rules import JointState, Local, Rules
from .json_values import compact, items, whole
from .plan import Part, Plan, Step
from .step_json import StepTable, StepTexts, decode_tasks

Targets = dict[tuple[int, int | None], set[int]]  # by state and action: where it can lead


class PlanWriter:
    """Gives the JSON of one policy's plans."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._steps = StepTexts()

    def text(self, plan: Plan) -> str:
        start = compact(encode_state(self._rules, plan.start))
        parts = ",".join(self._part(part) if part else "null" for part in plan.parts)
        return f'{{"start":{start},"parts":[{parts}]}}'

    def _part(self, part: Part) -> str:
        steps = ",".join(map(self._steps.__getitem__, part.steps))
        entries = [[list(members(done)), step] for done, step in part.entries.items()]
        return f'{{"steps":[{steps}],"entries":{compact(entries) if entries else "[]"}}}'


class PlanReader:
    """Reads one policy's plans, and checks that the robots' models can run them."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        models = [robot.model for robot in rules.mission.robots]
        targets = {model: _targets(model) for model in set(models)}
        self._targets = [targets[model] for model in models]

    def plan(self, data: Any) -> Plan:
        start = decode_state(self._rules, data["start"])
        robots = zip(self._targets, start.robots, items(data["parts"]), strict=True)
        parts = (local and self._part(targets, local, part) for targets, local, part in robots)
        plan = Plan(start, tuple(parts))
        if not any(plan.steps(plan.first_cursors(), start)):
            raise InputError("a plan has no first step.")
        return plan

    def _part(self, targets: Targets, local: Local, data: Any) -> Part:
        is_packed = isinstance(data["steps"], tuple)
        steps = data["steps"] if is_packed else StepTable().steps(data["steps"])
        tasks = len(self._rules.mission.tasks)
        entries = {
            decode_tasks(done, tasks): whole(first, len(steps))
            for done, first in items(data["entries"])
        }
        if any(steps[first].state != local.state for first in entries.values() or [0]):
            raise InputError("a robot's part does not begin where the robot is.")
        _check_steps(steps, targets, self._rules.bits.all_done)
        return Part(steps, entries)


def encode_state(rules: Rules, state: JointState) -> dict[str, Any]:
    robots = [local and _encode_local(rules, local) for local in state.robots]
    return {"done": list(members(state.done)), "robots": robots}


def decode_state(rules: Rules, data: Any) -> JointState:
    robots = [
        None if local is None else _decode_local(rules, robot.model, local)
        for robot, local in zip(rules.mission.robots, items(data["robots"]), strict=True)
    ]
    return rules.join(decode_tasks(data["done"], len(rules.mission.tasks)), robots)


def _encode_local(rules: Rules, local: Local) -> list[Any]:
    bits = rules.bits
    codes = ((task, bits.code(local.codes, task)) for task in bits.fields if local.codes)
    return [local.state, local.safety, [[t, bits.state_of_code(t, c)] for t, c in codes if c]]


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


def _targets(model: RobotModel) -> Targets:
    targets: Targets = {(state, None): {state} for state in range(len(model.states))}
    for state, actions in enumerate(model.actions):
        for number, action in enumerate(actions):
            targets[state, number] = {target for target, _ in action.outcomes}
    return targets


def _check_steps(steps: tuple[Step, ...], targets: Targets, all_done: int) -> None:
    for state, action, successors, done in steps:
        possible = targets.get((state, action))
        if possible is None or done > all_done:
            raise InputError("a step names a state, action or task that the mission lacks.")
        for successor in successors:
            if steps[successor].state not in possible:
                raise InputError("a step is followed by a state that its action cannot lead to.")
