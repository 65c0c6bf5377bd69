"""Steps inside a policy file. It can hold millions, few of them distinct: each is made once."""

from contextlib import suppress
from typing import Any

from ..errors import InputError
from ..semantics.progress import members
from .json_values import compact, items, whole
from .plan import Step

_MOST_TASKS = 1 << 20  # keeps a damaged number from becoming a vast bit mask


class StepTexts(dict[Step, str]):
    """The JSON of each step."""

    def __missing__(self, step: Step) -> str:
        action = "null" if step.action is None else step.action
        successors = ",".join(map(str, step.successors))
        done = compact(list(members(step.done))) if step.done else "[]"
        self[step] = text = f"[{step.state},{action},[{successors}],{done}]"
        return text


class StepTable:
    """Turns parsed JSON into steps. It checks their shape; `PlanReader` checks their meaning."""

    def __init__(self) -> None:
        self._plain: dict[tuple[Any, Any, Any], Step] = {}  # those with one successor and no tasks

    def pack(self, fields: dict[str, Any]) -> dict[str, Any]:
        """The parser's hook: frees the many small lists of a part as soon as it is parsed.

        Steps of another shape are left as they are, since the file's version is not yet known.
        """
        if "steps" in fields:
            with suppress(InputError, TypeError, ValueError):
                fields["steps"] = self.steps(fields["steps"])
        return fields

    def steps(self, data: Any) -> tuple[Step, ...]:
        """Raises InputError, TypeError or ValueError if `data` is no list of steps."""
        plain, steps = self._plain, []
        for state, action, successors, done in items(data):
            if done == [] and type(successors) is list and len(successors) == 1:
                key = state, action, successors[0]
                step = plain.get(key)
                if step is None:
                    step = plain[key] = _step(state, action, successors, done)
            else:
                step = _step(state, action, successors, done)
            steps.append(step)
        return tuple(steps)


def decode_tasks(data: Any, count: int) -> int:
    """A list of numbers below `count`, as a bit mask."""
    return sum({1 << whole(task, count) for task in items(data)})


def _step(state: Any, action: Any, successors: Any, done: Any) -> Step:
    return Step(
        whole(state),
        None if action is None else whole(action),
        tuple(map(whole, items(successors))),
        decode_tasks(done, _MOST_TASKS),
    )
