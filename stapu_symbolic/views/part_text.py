"""One robot's part of the first plan, in words: move by move if it is short, else by its stops."""

from collections.abc import Iterator
from itertools import pairwise

from ..model.robot import RobotModel
from ..policy.plan import Part, Step
from ..policy.policy import Policy
from ..semantics.progress import members
from .likeliest_way import likeliest_way
from .stops import TaskStop, task_stops
from .words import counted, listed

_MOST_CASES = 4
_MOST_BRANCHES = 6  # of each case
_MOVE_WIDTH = 13  # a move counts as so many characters at least: short names make no route short
_NAMES_AT_A_STOP = 24  # characters

Line = tuple[int, str]  # the depth of its indentation, and its text


def part_lines(policy: Policy, robot: int, part: Part, tasks: int, room: float) -> Iterator[Line]:
    """`tasks` is the robot's share, as a mask. A route gets about `room` characters."""
    if not part.entries:
        yield from _case(policy, robot, part, 0, tasks, room)
        return
    yield 0, "waits until it is known what the robots before it do"
    for done, first in list(part.entries.items())[:_MOST_CASES]:
        names = [policy.mission.tasks[t].name for t in members(done & ~policy.origin.done)]
        yield 0, f"if they do {listed(names, room / 3) or 'nothing'}:"
        case = _case(policy, robot, part, first, tasks & ~done, room)
        yield from ((depth + 1, text) for depth, text in case)
    if len(part.entries) > _MOST_CASES:
        yield 0, f"and {counted(len(part.entries) - _MOST_CASES, 'more case')} in the policy"


def _case(
    policy: Policy, robot: int, part: Part, first: int, tasks: int, room: float
) -> list[Line]:
    model = policy.mission.robots[robot].model
    lines = list(_moves(model, part, first))
    way = [part.steps[number] for number in likeliest_way(model, part, first)]
    length = max(len(lines[0][1]), sum(len(text) for _, text in lines) / 2, _MOVE_WIDTH * len(way))
    if length <= room:
        return lines
    moves = counted(sum(step.action is not None for step in way), "move")
    branches = any(len(step.successors) > 1 for step in way)
    route = [step.state for step in way]
    stops = {stop.position: stop for stop in task_stops(policy, robot, route, tasks)}
    texts = [
        _stop(policy, model.states[route[position]], stops.get(position))
        for position in sorted({0, *stops, len(route) - 1})
    ]
    heading = f"{moves}{' if all goes well' * branches}: "
    return [(0, heading + _abridged(texts, room - len(heading)))]


def _stop(policy: Policy, place: str, stop: TaskStop | None) -> str:
    if stop is None:
        return place
    advances, completes = (
        listed([policy.mission.tasks[task].name for task in tasks], _NAMES_AT_A_STOP)
        for tasks in (stop.advances, stop.completes)
    )
    work = [completes] * bool(completes) + [f"begins {advances}"] * bool(advances)
    return place if work == [place] else f"{place} ({'; '.join(work)})"


def _abridged(stops: list[str], room: float) -> str:
    """The first stops that fit, and the last."""
    if len(stops) <= 3 or len(" ... ".join(stops)) <= room:
        return " ... ".join(stops)
    shown = [stops[0]]
    room -= len(f" ... 100 more stops ... {stops[-1]}")
    while len(" ... ".join(stops[: len(shown) + 1])) <= room:
        shown.append(stops[len(shown)])
    return " ... ".join([*shown, counted(len(stops) - len(shown) - 1, "more stop"), stops[-1]])


def _moves(model: RobotModel, part: Part, first: int) -> Iterator[Line]:
    """The likeliest route, and then the branches."""
    shown: dict[int, None] = {}
    yield 0, _route(model, part, first, shown)
    for count in range(_MOST_BRANCHES + 1):
        forks = ((n, to) for n in shown for to in part.steps[n].successors if to not in shown)
        number, after = next(forks, (None, 0))
        if number is None:
            return
        if count == _MOST_BRANCHES:
            yield 1, "and more branches in the policy"
            return
        step = part.steps[number]
        fork = model.states[step.state] + _arrow(model, step, part.steps[after])
        yield 1, f"if {fork}: {_route(model, part, after, shown)}"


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
