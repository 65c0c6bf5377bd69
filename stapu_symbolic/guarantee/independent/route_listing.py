"""All exits of a plan made of routes, in one pass. Where they are few, that beats drawing."""

from collections import defaultdict
from collections.abc import Sequence

from ...semantics.rules import JointState, Local, Rules
from .timetable import Hop, Timetable

# The chances of the runs, by three masks: the failed robots, the tasks that they owe, those done.
_Runs = dict[tuple[int, int, int], float]


def list_exits(
    rules: Rules, tables: Sequence[Timetable], most: int
) -> dict[JointState, float] | None:
    """None if that takes more than `most` cases. Runs that succeed just never break the plan."""
    exits: dict[JointState, float] = defaultdict(float)
    going: _Runs = {(0, 0, tables[0].done[0]): 1.0}
    all_failed = sum(1 << table.robot for table in tables)
    for step in range(1, max(table.owes_until for table in tables) + 1):
        for table in tables:
            hop = table.hops[step - 1]
            if hop.fail or hop.completed:
                going = _after_hop(going, table, hop)
                if len(exits) + len(going) > most:
                    return None
        for run in list(going):
            failed, owed, done = run
            if owed & ~done:
                chance = going.pop(run)
                if failed != all_failed:
                    exits[state_after(rules, tables, step, failed, done)] += chance
    return dict(exits)


def state_after(
    rules: Rules, tables: Sequence[Timetable], step: int, failed: int, done: int
) -> JointState:
    """`failed` is a mask of robots."""
    robots: list[Local | None] = [None] * len(rules.kinds)
    for table in tables:
        if not failed >> table.robot & 1:
            robots[table.robot] = table.hops[step - 1].local
    return rules.join(done, robots)


def _after_hop(runs: _Runs, table: Timetable, hop: Hop) -> _Runs:
    after: _Runs = defaultdict(float)
    robot = 1 << table.robot
    for (failed, owed, done), chance in runs.items():
        if failed & robot:
            after[failed, owed, done] += chance
            continue
        after[failed, owed, done | hop.completed] += chance * hop.chance
        if hop.fail:
            after[failed | robot, owed | table.owed, done] += chance * hop.fail
    return after
