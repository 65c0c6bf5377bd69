"""Single runs, each a whole process as a user would start it."""

import json
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from stapu_symbolic.compare.outcome import Outcome, Status
from stapu_symbolic.compare.process import Ended, Limits, run_python
from stapu_symbolic.compare.runner import run_peer, run_storm, without_answer
from stapu_symbolic.compare.storm import StormSetting
from stapu_symbolic.errors import InputError, LimitError
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.views.prism.syntax import MAXIMUM_PROPERTY, PrismExport

from .cases import Case

_QUANTITIES = {"team": "team_probability", "joint": "joint_optimum"}  # by exported model
_EXPORT_SECONDS = 120
_FROM_CHECKOUT = (
    "import runpy, sys; sys.path.insert(0, sys.argv.pop(1)); "
    "runpy.run_module('stapu_symbolic', run_name='__main__')"
)


class Sample(NamedTuple):
    outcome: Outcome
    answer: dict[str, Any]  # the JSON that the command printed


def stapu_sample(
    engine: str, arguments: Sequence[str], seconds: float, checkout: Path | None
) -> Sample:
    ended = _stapu(arguments, seconds, checkout)
    if ended.exceeded or ended.exit_status != 0:
        return Sample(_failure(engine, ended), {})
    answer = json.loads(ended.stdout) if "--json" in arguments else {}
    outcome = Outcome(
        engine,
        Status.OK,
        answer.get("team_probability"),
        answer["seconds"]["team"] if "team_probability" in answer else None,
        ended.seconds,
        ended.peak_megabytes,
        answer.get("size"),
        answer.get("size_unit"),
        bound=answer.get("team_bound"),
        optimal=answer.get("optimal"),
    )
    return Sample(outcome, answer)


def storm_sample(
    engine: str, case: Case, model: str, seconds: float, setting: StormSetting
) -> Sample:
    """Writing the model is not part of Storm's time."""
    ended = _exported(case, model)
    if ended.exceeded or ended.exit_status != 0:
        return Sample(_failure(engine, ended), {})
    export = PrismExport(ended.stdout, MAXIMUM_PROPERTY)
    outcome = run_storm(export, engine, Limits(seconds), setting)
    return Sample(outcome, {} if outcome.value is None else {_QUANTITIES[model]: outcome.value})


def peer_sample(engine: str, case: Case, search: float, seconds: float) -> Sample:
    outcome = run_peer(load_mission(case.arguments[0]), engine, search, Limits(seconds))
    answer = {"team_probability": outcome.value, "team_bound": outcome.bound}
    return Sample(outcome, answer if outcome.status is Status.OK else {})


def call_sample(words: Sequence[str], seconds: float) -> Sample:
    ended = run_python(["-m", f"{__package__}.calls", *words], Limits(seconds))
    if ended.exceeded or ended.exit_status != 0:
        return Sample(without_answer(words[0], ended), {})
    outcome = Outcome(words[0], Status.OK, process_seconds=ended.seconds)
    return Sample(outcome, json.loads(ended.stdout))


@lru_cache(maxsize=1)
def _exported(case: Case, model: str) -> Ended:
    return _stapu(["export", *case.arguments, "--model", model], _EXPORT_SECONDS)


def _stapu(arguments: Sequence[str], seconds: float, checkout: Path | None = None) -> Ended:
    program = ["-c", _FROM_CHECKOUT, str(checkout)] if checkout else ["-m", "stapu_symbolic"]
    return run_python([*program, *arguments], Limits(seconds))


def _failure(engine: str, ended: Ended) -> Outcome:
    if ended.exit_status not in (InputError.exit_status, LimitError.exit_status):
        return without_answer(engine, ended)
    full = ended.exit_status == LimitError.exit_status and "memory" in ended.last_words
    return ended.failure(engine, Status.MEMORY_OUT if full else Status.REFUSED, ended.last_words)
