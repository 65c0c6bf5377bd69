"""What the loop asks of an engine, and what it does when the engine falls short."""

from support.missions import generated
from support.reallocation import assert_exact, begun, policy_of
from support.shared import close_to

from stapu_symbolic.engines.contract import Solution
from stapu_symbolic.engines.explicit.engine import ExplicitEngine
from stapu_symbolic.reallocation.stopping import ReallocationLimits
from stapu_symbolic.tuning import Tuning

OFFICE = generated("office", robots=3, tasks=5, seed=1)
PLAIN = Tuning(least_tie_chance=2, reuse_symmetric_plans=False)


def completed(answer, seconds=1000):
    """Runs the loop with `answer(request, replans)` in front of an engine; None passes it on."""
    replans = []

    class Engine(ExplicitEngine):
        def solve(self, request):
            if request.state == self.team.origin:
                return super().solve(request)
            replans.append(request)
            return answer(request, replans) or super().solve(request)

    reallocator, first = begun(OFFICE, Engine, PLAIN)
    stop = reallocator.run(ReallocationLimits(seconds=seconds), None)
    policy = policy_of(reallocator, first)
    assert_exact(policy)
    return reallocator, stop, policy, replans


def test_a_replan_gets_the_plan_before_it_and_effort_by_its_chance():
    reallocator, _, policy, replans = completed(lambda *_: None)
    plans = reallocator.coverage.plans
    assert len(policy.plans) > 5
    for request in replans:
        assert request.state in plans[request.previous.start].outcome.exits
        assert request.deadline.remaining <= 1000 * PLAIN.replan_share
        if request.state in plans:
            assert 0 < request.effort <= plans[request.state].visits * (1 + 1e-9)
    assert replans[0].effort == close_to(max(plans[policy.origin].outcome.exits.values()))


def test_a_late_replan_is_put_off_and_gets_more_time():
    def late_once(request, replans):
        if len(replans) == 1:
            request.deadline.cancel()
            return Solution()

    _, stop, policy, replans = completed(late_once)
    assert (stop.cause, policy.complete) == (None, True)
    first, again = (request for request in replans if request.state == replans[0].state)
    assert replans[1] is not again
    assert again.effort > first.effort
    assert again.deadline.remaining > 500 * PLAIN.replan_share


def test_a_state_with_no_plan_and_no_proof_stays_uncovered():
    def never(request, replans):
        return Solution() if request.state == replans[0].state else None

    _, stop, policy, replans = completed(never)
    assert stop.cause == "limit"
    assert "no proof" in str(stop.error)
    assert replans[0].state not in policy.lost
    assert policy.uncovered >= replans[0].effort * (1 - 1e-9)
    assert max(r.effort for r in replans if r.state == replans[0].state) == 1
