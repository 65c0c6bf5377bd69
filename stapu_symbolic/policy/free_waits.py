"""Where plans rely on waiting that a PRISM model lacks, so that PRISM would give less."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from ..model.robot import RobotModel
from ..semantics.rules import Rules
from .plan import Part, Plan

Node = tuple[int, int]  # a robot's state, and the state of the safety DFA


def free_wait_notes(rules: Rules, plans: Iterable[Plan]) -> list[str]:
    """At most one note, on the first such wait."""
    robots = rules.mission.robots

    @cache
    def must_stop(model: RobotModel, node: Node) -> bool:
        return rules.mission.safety is not None and not _can_go_on(rules, model, node)

    for plan in plans:
        for robot, part, local in zip(robots, plan.parts, plan.start.robots, strict=True):
            if not (robot.model.waiting_is_added and part and local):
                continue
            for is_end, node in _waits(rules, robot.model, part, local.safety):
                if _can_stay(robot.model, node[0]) or (is_end and not must_stop(robot.model, node)):
                    continue
                return [
                    f"The plan uses a wait that the PRISM model lacks: {robot.name} "
                    f"{'stops' if is_end else 'waits'} at {robot.model.states[node[0]]}. Here "
                    "every robot can wait; PRISM and Storm add no such step, and may give less."
                ]
    return []


def _waits(rules: Rules, model: RobotModel, part: Part, safety: int) -> Iterator[tuple[bool, Node]]:
    """Where the part waits, and whether that is its end."""
    reached = [(first, safety) for first in set(part.entries.values()) or {0}]
    seen = set(reached)
    for number, safety in reached:
        step = part.steps[number]
        if step.action is None:
            yield step.is_end, (step.state, safety)
        for after in step.successors:
            pair = after, rules.safety_step(safety, model.labels[part.steps[after].state])
            if pair not in seen:
                seen.add(pair)
                reached.append(pair)


def _can_stay(model: RobotModel, state: int) -> bool:
    """PRISM too lets a robot stay where it has no action."""
    actions = model.actions[state]
    return not actions or any(action.outcomes == ((state, 1.0),) for action in actions)


def _can_go_on(rules: Rules, model: RobotModel, start: Node) -> bool:
    """Whether the model's actions can surely keep the safety rule for ever: a safety game.

    Failing keeps the rule. A node is lost once each of its actions may lead to a lost one.
    """
    reached, lost = [start], []
    choices: dict[Node, set[int]] = {start: set()}
    users = defaultdict(list)
    for node in reached:
        state, safety = node
        if safety == rules.mission.safety_dfa.final:
            lost.append(node)
            continue
        outcomes = [action.outcomes for action in model.actions[state]] or [((state, 1.0),)]
        for choice, targets in enumerate(outcomes):
            choices[node].add(choice)
            for target, _ in targets:
                after = target, rules.safety_step(safety, model.labels[target])
                users[after].append((node, choice))
                if after not in choices:
                    choices[after] = set()
                    reached.append(after)
    for node in lost:
        for user, choice in users[node]:
            if choices[user] == {choice}:
                lost.append(user)
            choices[user].discard(choice)
    return bool(choices[start])
