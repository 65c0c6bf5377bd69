"""The two figures against exhaustive search, on small random missions of every kind."""

from collections import Counter

import pytest
from support.random_missions import MIXED, MONOTONE, RULES, random_mission
from support.worst_timing import worst_chances

import stapu_symbolic as stapu
from stapu_symbolic.guarantee.takeover.lineup import first_lineup
from stapu_symbolic.policy.plan import WAITING

BOUNDED = [*MONOTONE, "F<=3 {a}", "F ({a} & F<=2 {b})", "F[2..5] {a}", "!{a} U<=4 {b}"]
KINDS = {
    "orders": {"shapes": MONOTONE, "rules": [None]},
    "mixed": {},
    "general": {"general": True},
    "finish": {"finishes": True},
    "reserved": {"reserved": True},
    "step bounds": {"shapes": BOUNDED, "rules": [*RULES, "G ({a} -> F<=2 !{a})"]},
    "everything": {"general": True, "finishes": True, "reserved": True, "shapes": MIXED + BOUNDED},
}
SEEDS = 30


def examine(mission, seen, engine="explicit", most_states=250):
    result = stapu.plan(mission, engine, reallocations=0)
    bound = result.takeover_guarantee
    if result.guarantee >= result.team_probability:  # no robot must wait where it may not
        assert bound >= result.team_probability
    seen["beyond the first plan"] += bound > result.team_probability + 1e-3
    for replan in (False, True):
        fleet = stapu.Dispatcher(result.policy, replan=replan)
        assert fleet.guarantee >= bound * (1 - 1e-9)
        if chances := worst_chances(mission, fleet, most_states):
            seen["searched"] += 1
            seen["tight"] += result.team_probability + 1e-3 < bound > chances[0][1] - 1e-9
            seen["replanned"] += any(f._now.cover is not fleet._now.cover for f, _ in chances)
            assert bound <= chances[0][1] + 1e-9 <= result.ceiling + 2e-9
            for later, chance in chances:
                assert later.guarantee <= chance + 1e-9


@pytest.mark.parametrize("kind", KINDS)
def test_the_dispatcher_keeps_its_guarantee_under_the_worst_timing(kind):
    seen = Counter()
    for seed in range(SEEDS):
        examine(random_mission(seed, **KINDS[kind]), seen, ["explicit", "search"][seed % 2])
    assert seen["searched"] >= 1.7 * SEEDS
    assert seen["replanned"] >= 10
    assert seen["beyond the first plan"] >= 2
    assert seen["tight"] >= 1


def test_so_it_does_where_a_part_depends_on_another_robots_outcome():
    seen = Counter()
    for seed in range(240):
        rules = [None, "G ({a} -> X !{a})"]
        mission = random_mission(seed, general=True, finishes=seed % 3 == 0, rules=rules)
        if len(mission.robots) > 1:
            policy = stapu.plan(mission, "explicit", reallocations=0).policy
            for plan in (plan for plan in policy.plans if WAITING in plan.first_cursors()):
                cursors = [course.cursor for course in first_lineup(policy.rules, plan).courses]
                seen["waits" if WAITING in cursors else "may not wait"] += 1
                examine(mission, seen)
    assert min(seen["waits"], seen["may not wait"], seen["beyond the first plan"]) >= 2


@pytest.mark.parametrize("kind", KINDS)
def test_no_policy_beats_the_ceiling(kind):
    below_one = 0
    for seed in range(25):
        mission = random_mission(seed, **KINDS[kind], robots=2, places=5)
        ceiling = stapu.plan(mission, "explicit", reallocations=0).ceiling
        assert stapu.joint_optimum(mission).joint_optimum <= ceiling
        below_one += 0 < ceiling < 0.999
    assert below_one >= 3
