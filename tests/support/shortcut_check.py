"""The value engines with all their shortcuts against the plain computation, on many missions.

PYTHONPATH=tests python -m support.shortcut_check 1000
"""

import math
import random
import sys
from collections import Counter

from stapu_symbolic.engines.contract import Request
from stapu_symbolic.semantics.rules import Rules

from .branched_missions import branched_mission
from .missions import engine_for
from .plain import plain_probability, replayed


def after_a_failure(rules, plan, rng):
    """The traces and the state when some steps of a plan are made, and then a robot fails."""
    traces = [[robot.start] for robot in rules.mission.robots]
    state, cursors = rules.start, plan.first_cursors()
    for left in reversed(range(rng.randint(1, 6))):
        targets = [
            part.steps[step.successors[0]].state if step else trace[-1]
            for part, step, trace in zip(
                plan.parts, plan.steps(cursors, state), traces, strict=True
            )
        ]
        if not left and len(targets) > 1:
            targets[rng.randrange(len(targets))] = None
        traces = [[*trace, target] for trace, target in zip(traces, targets, strict=True)]
        state = rules.advance(state, targets)
        if (cursors := plan.advance(cursors, state)) is None:
            break
    return traces, state


def check(mission, seed, **tuning):
    """Raises AssertionError on a wrong value or plan. Gives the names of what has happened.

    Each engine is asked for the start, and then for a later state.
    """
    rules = Rules(mission)
    if rules.verdict(rules.start):
        return set()
    value = plain_probability(mission)
    # To prove a value of 0, `levels` must fill all its levels, which takes long.
    takes_levels = mission.is_move_or_fail and value and seed % 2
    names = ["mtbdd", "levels" if takes_levels else "explicit"]
    engines = [engine_for(mission, name, **tuning) for name in names]

    def ask(state, traces, expected):
        for engine in engines:
            found = engine.solve(Request(state))
            figures = [found.probability, found.bound]
            if found.plan and mission.is_move_or_fail:
                figures.append(replayed(mission, found.plan, traces)[0])
            agree = all(math.isclose(figure, expected, rel_tol=1e-9) for figure in figures)
            assert agree, (seed, engine.name, traces, figures, expected)
        return found.plan

    happened = {"a value between 0 and 1"} if 0 < value < 1 else set()
    if first := ask(rules.start, None, value):
        traces, state = after_a_failure(rules, first, random.Random(seed))
        if not rules.verdict(state):
            ask(state, traces, plain_probability(mission, traces))
            happened.add("a replan")
    return happened.union(*(engine.team.shortcuts_taken for engine in engines))


def main(count):
    """Pruning takes visits alone, so a quarter as many missions of visits follow."""
    wrong = 0
    for title, seeds, visits_only in (("mixed", count, False), ("visits", count // 4, True)):
        seen, agreeing = Counter(), 0
        for seed in range(seeds):
            mission = branched_mission(seed, visits_only=visits_only)
            try:
                seen.update(check(mission, seed, unpruned_work=-1))
                agreeing += 1
            except AssertionError as error:
                print(f"{title}, seed {seed}: {error!r}", flush=True)
        wrong += seeds - agreeing
        print(f"{title}: {agreeing} of {seeds} missions agree")
        for name, times in seen.most_common():
            print(f"{times:7} with {name}", flush=True)
    return wrong


if __name__ == "__main__":
    sys.exit(bool(main(int(sys.argv[1]))))
