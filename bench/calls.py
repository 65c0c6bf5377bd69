"""Times calls of the Python interface on a saved policy, in a process of their own.

`python -m bench.calls FUNCTION POLICY` prints the function's figures as JSON.
"""

import copy
import json
import random
import sys
import time
from statistics import median

import stapu_symbolic as stapu
from stapu_symbolic.guarantee.ceiling import ceiling
from stapu_symbolic.guarantee.takeover.bound import takeover_guarantee

_STEPS_BEFORE_FAILURE = 5
_PROOF_SECONDS = 30
_FAILURES = 5
_REPORTS_BETWEEN_FAILURES = 200


def figures(policy: stapu.Policy) -> dict[str, float]:
    began = time.perf_counter()
    takeover_guarantee(policy)
    ceiling(policy)
    return {"call": time.perf_counter() - began}


def replan(policy: stapu.Policy) -> dict[str, float]:
    """One robot fails early on. `bound` is from a second replan, with time for a proof."""
    stapu.plan(policy.mission, reallocations=0, first_plan_limit=0)  # for the imports
    run = policy.start()
    for _ in range(_STEPS_BEFORE_FAILURE):
        run.observe(run.actions())  # on a map, an action has the name of its target
    observed: dict[str, str | None] = dict(run.actions())
    observed[min(observed)] = None
    began = time.perf_counter()
    quick = stapu.replan(copy.deepcopy(run), observed)
    call = time.perf_counter() - began
    bound = stapu.replan(run, observed, first_plan_limit=_PROOF_SECONDS).team_bound
    return {"call": call, "probability": quick.team_probability, "bound": bound}


def dispatch(policy: stapu.Policy) -> dict[str, float]:
    """`report` and then `orders`, in random order: the median arrival and the slowest failure."""
    fleet, chance = stapu.Dispatcher(policy), random.Random(0)
    times: dict[str, list[float]] = {"arrival": [], "failure": []}
    orders = fleet.orders()
    while fleet.status == "running" and len(times["failure"]) < _FAILURES:
        robot = chance.choice(sorted(orders))
        fails = len(times["arrival"]) >= _REPORTS_BETWEEN_FAILURES * (len(times["failure"]) + 1)
        began = time.perf_counter()
        fleet.report(robot, None if fails else orders[robot])
        orders = fleet.orders()
        times["failure" if fails else "arrival"].append(time.perf_counter() - began)
    return {"arrival": median(times["arrival"]), "failure": max(times["failure"])}


if __name__ == "__main__":
    name, path = sys.argv[1:]
    print(json.dumps(globals()[name](stapu.load_policy(path))))
