"""One robot's part of the first plan, in words: its likeliest route, and then the branches."""

from collections.abc import Iterator
from itertools import pairwise

from ..model.robot import RobotModel
from ..policy.plan import Part, Step
from ..policy.policy import Policy
from ..semantics.progress import members
from .words import counted

_MOST_CASES = 6
_MOST_BRANCHES = 6  # of each case


def part_lines(policy: Policy, model: RobotModel, part: Part) -> Iterator[tuple[int, str]]:
    """Lines, each with its depth of indentation."""
    shown: set[int] = set()
    if part.entries:
        yield 0, "waits until it is known what the robots before it do"
        for done, first in list(part.entries.items())[:_MOST_CASES]:
            names = [policy.mission.tasks[t].name for t in members(done & ~policy.origin.done)]
            yield 0, f"if they do {', '.join(names) or 'nothing'}:"
            yield from ((depth + 1, text) for depth, text in _case(model, part, first, shown))
    else:
        yield from _case(model, part, 0, shown)
    if len(shown) < len(part.steps):
        yield 0, f"and {counted(len(part.steps) - len(shown), 'more step')} in the policy"


def _case(model: RobotModel, part: Part, first: int, shown: set[int]) -> Iterator[tuple[int, str]]:
    own: dict[int, None] = {}
    yield 0, _route(model, part, first, own)
    for _ in range(_MOST_BRANCHES):
        forks = ((n, after) for n in own for after in part.steps[n].successors if after not in own)
        number, after = next(forks, (None, 0))
        if number is None:
            break
        step = part.steps[number]
        fork = model.states[step.state] + _arrow(model, step, part.steps[after])
        yield 1, f"if {fork}: {_route(model, part, after, own)}"
    shown.update(own)


def _route(model: RobotModel, part: Part, first: int, shown: dict[int, None]) -> str:
    """Follows the likeliest outcomes to an end, or to a step that has been shown."""
    path = [first]
    while path[-1] not in shown:
        shown[path[-1]] = None
        step = part.steps[path[-1]]
        if onward := [after for after in step.successors if after != path[-1]]:
            actions = model.actions[step.state]
            chances = {} if step.action is None else dict(actions[step.action].outcomes)
            path.append(max(onward, key=lambda n: chances.get(part.steps[n].state, 0)))
    text = model.states[part.steps[first].state]
    if len(path) == 1:
        return f"stays at {text}"
    text += "".join(_arrow(model, *pair) for pair in pairwise(part.steps[n] for n in path))
    return text if part.steps[path[-1]].is_end else f"{text}, and on as above"


def _arrow(model: RobotModel, step: Step, after: Step) -> str:
    name = "wait" if step.action is None else model.actions[step.state][step.action].name
    place = model.states[after.state]
    return f" -> {place}" if name == place else f" -[{name}]-> {place}"
