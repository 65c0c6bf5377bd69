"""Our time against Storm's, at its default setting and at its best."""

from stapu_symbolic.compare.storm import STORM_DEFAULT, StormSetting

from ...cases import Case
from ...markdown import number, table, time_cell
from ...measurement import Measurement
from ...reference import STORM_RIVALS
from ...session import STORM_BEST, Session
from .verdicts import Verdict, write_verdicts

_ENGINES = ("storm-hybrid", "storm-dd")
_SETTINGS = {
    f"{STORM_BEST.table_megabytes} MB, one thread": STORM_BEST,
    f"{STORM_BEST.table_megabytes} MB, all cores": STORM_BEST._replace(threads=0),
    "512 MB, all cores": StormSetting(512, 0),
}
_HEAD_START = 1.5  # a setting is stopped at this many times the best process so far


def storm(session: Session) -> None:
    verdicts, columns = [], []
    for name in STORM_RIVALS:
        case = session.reference[name]
        ours = session.first_plan(case, "auto", session.long_limit)
        default = session.fastest_storm(case, "team", session.long_limit, STORM_DEFAULT)
        trials = _trials(session, case, default)
        best = min([default, *trials], key=lambda trial: trial.seconds)
        held = ours.solved and 100 * ours.seconds <= default.seconds if default.ok else None
        verdicts += [
            Verdict(f"`{name}`, Storm's default", "100 times Storm", _ratio(ours, default), held),
            Verdict(f"`{name}`, Storm's best", "none", _ratio(ours, best), None),
        ]
        if name == STORM_RIVALS[0]:
            plain = session.first_plan(case, "monolithic", session.long_limit)
            dd_trials = [trial for trial in trials if trial.outcome.engine == "storm-dd"]
            dd_trials.append(session.storm(case, "storm-dd", "team", session.long_limit))
            dd = min(dd_trials, key=lambda trial: trial.seconds)
            held = plain.seconds <= dd.seconds if dd.ok else None
            target = "no slower than storm-dd at its best"
            verdicts.append(Verdict(f"`{name}` with `monolithic`", target, _ratio(plain, dd), held))
        columns.append(list(map(time_cell, trials)))
    labels = [f"{engine}, {label}" for engine in _ENGINES for label in _SETTINGS]
    details = [
        "## Storm's settings",
        "The size of Sylvan's tables, and its threads. The default is 4 GB and all cores. Each has "
        f"one run, which is stopped at {_HEAD_START} times the best process so far.",
        table(
            ["Setting", *(f"`{name}`" for name in STORM_RIVALS)], zip(labels, *columns, strict=True)
        ),
    ]
    method = (
        "Our times are `seconds.team` with `auto`. Storm's include parsing and building the team "
        "MDP, and are those of its fastest engine."
    )
    write_verdicts(session, "storm", "Against Storm", method, {"Ratios": verdicts}, details)


def _trials(session: Session, case: Case, default: Measurement) -> list[Measurement]:
    trials: list[Measurement] = []
    for engine in _ENGINES:
        for setting in _SETTINGS.values():
            fastest = min(trial.process_seconds for trial in (default, *trials))
            limit = min(session.long_limit, _HEAD_START * fastest)
            trials.append(session.storm(case, engine, "team", limit, 1, setting))
    return trials


def _ratio(ours: Measurement, storm: Measurement) -> str:
    text = f"{time_cell(ours)}, against {time_cell(storm)}"
    if ours.ok and storm.ok:
        text += f" for {storm.outcome.engine}: {number(storm.seconds / ours.seconds)} times"
    return text
