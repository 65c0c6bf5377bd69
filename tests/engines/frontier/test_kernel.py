"""The C++ search against shortest paths over (robot, place, tasks done), on bare graphs."""

import heapq
import math
import random
import signal
import threading
from collections import Counter

import pytest

from stapu_symbolic.engines.frontier._kernel import MOST_PLACES, MOST_ROBOTS, OrderedNetwork

WIDE = 1 << 30


def anything(size):
    return math.inf


def random_problem(seed):
    """Risks are multiples of 1/8 and costs are whole, so sums are exact and many plans tie."""
    rng = random.Random(seed)
    size = rng.randint(2, 8)
    pairs = [(place, rng.randrange(place)) for place in range(1, size) if rng.random() < 0.95]
    pairs += [tuple(rng.sample(range(size), 2)) for _ in range(rng.randint(0, 5))]
    both_ways = rng.choice([0.5, 1])
    pairs += [pair[::-1] for pair in pairs if rng.random() < both_ways]
    names = rng.sample(range(size), size)  # any order of elimination will do
    arcs = [(names[a], names[b], rng.randrange(5) / 8, rng.randrange(4)) for a, b in pairs]
    resting = rng.choice([0.3, 1, 1])
    rests = [rng.random() < resting for _ in range(size)]
    starts = rng.choices(range(size), k=rng.randint(1, 3))
    return arcs, rests, starts, rng.sample(range(size), rng.randint(0, min(size, 6)))


def lightest(arcs, rests, starts, tasks):
    """The least (risk, cost), or None."""
    queue, seen = [(0, 0, 0, starts[0], frozenset(tasks) - set(starts))], set()
    while queue:
        risk, cost, *state = heapq.heappop(queue)
        robot, place, left = state
        if tuple(state) in seen:
            continue
        seen.add(tuple(state))
        if rests[place] and robot + 1 < len(starts):
            heapq.heappush(queue, (risk, cost, robot + 1, starts[robot + 1], left))
        elif rests[place] and not left:
            return risk, cost
        for tail, head, *added in arcs:
            if tail == place:
                heapq.heappush(
                    queue, (risk + added[0], cost + added[1], robot, head, left - {head})
                )
    return None


def weigh(flow, arcs, rests, starts, tasks):
    """The (risk, cost) of a flow, which must be a plan."""
    used = [(*arc, count) for arc, count in zip(arcs, flow, strict=True) if count]
    ends, reached = Counter(starts), set(starts)
    for tail, head, _, _, count in used:
        ends.update({tail: -count, head: count})
    assert all(count == 0 or (count > 0 and rests[place]) for place, count in ends.items())
    for _ in rests:
        reached |= {head for tail, head, *_ in used if tail in reached}
    assert reached >= set(tasks)
    return tuple(sum(arc[field] * arc[4] for arc in used) for field in (2, 3))


def ladder(rails, rungs):
    """A grid with random risks, eliminated rung by rung."""
    rng, size = random.Random(0), rails * rungs
    pairs = [(p, p + 1) for p in range(size) if (p + 1) % rails]
    pairs += [(p, p + rails) for p in range(size - rails)]
    arcs = [(*ends, rng.random(), 1) for pair in pairs for ends in (pair, pair[::-1])]
    return OrderedNetwork(arcs, [True] * size), rng.sample(range(size), 6), range(0, size, 2)


@pytest.mark.parametrize("use_dominance", [True, False])
def test_least_risk_and_then_least_cost(use_dominance):
    seen = Counter()
    for seed in range(600 if use_dominance else 200):
        arcs, rests, starts, tasks = problem = random_problem(seed)
        found = OrderedNetwork(arcs, rests).search(starts, tasks, WIDE, anything, use_dominance)
        expected = lightest(*problem)
        assert found.is_exact and not found.is_narrowed
        assert (None if found.flow is None else weigh(found.flow, *problem)) == expected, seed
        assert found.least_risk == (expected[0] if expected else math.inf), seed
        seen.update(plan=bool(expected), none=not expected, twice=max(found.flow or [0]) > 1)
        seen["dominated"] += found.dominated > 0
    assert bool(seen.pop("dominated")) == use_dominance
    assert min(seen.values()) >= 5, seen


def test_narrow_rounds_give_plans_and_true_bounds():
    seen = Counter()
    for seed in range(400):
        arcs, rests, starts, tasks = problem = random_problem(seed)
        found = OrderedNetwork(arcs, rests).search(starts, tasks, 1 + seed % 5, anything)
        expected = lightest(*problem)
        assert found.least_risk <= (expected[0] if expected else math.inf), seed
        if found.flow is not None:
            weight = weigh(found.flow, *problem)
            assert weight == expected or (found.is_narrowed and weight > expected), seed
            seen["worse"] += weight > expected
        if expected and {arc[:2] for arc in arcs} == {arc[1::-1] for arc in arcs}:
            assert found.flow is not None, seed  # on a two-way map no width is too small
            seen["two-way"] += found.is_narrowed
    assert min(seen["worse"], seen["two-way"]) >= 30, seen


def test_only_plans_within_the_polled_risk_are_found():
    tried = 0
    for seed in range(150):
        arcs, rests, starts, tasks = problem = random_problem(seed)
        if (expected := lightest(*problem)) and (risk := expected[0]):
            network = OrderedNetwork(arcs, rests)
            above = network.search(starts, tasks, WIDE, lambda _, risk=risk: risk + 1e-9)
            below = network.search(starts, tasks, WIDE, lambda _, risk=risk: risk - 1e-9)
            assert weigh(above.flow, *problem) == expected, seed
            assert below.flow is None and below.is_exact and below.too_risky, seed
            tried += 1
    assert tried >= 50


def test_a_surplus_that_does_not_fit_proves_nothing():
    """Each task is on a one-way link from place `a` to place `b`, and one link leads back."""
    tasks = range(MOST_ROBOTS + 3)
    a, b = len(tasks), len(tasks) + 1
    arcs = [(b, a, 1, 1), *((*ends, 0, 1) for task in tasks for ends in ((a, task), (task, b)))]
    network = OrderedNetwork(arcs, [True] * (b + 1))
    found = network.search([a], tasks, WIDE, anything)
    assert not found.is_exact and not found.is_narrowed and found.least_risk <= len(tasks) - 1
    assert network.search([a], tasks[:100], WIDE, anything).least_risk == 99


def test_the_poll_ends_a_long_search_and_hears_of_large_allocations():
    network, starts, tasks = ladder(8, 30)

    def poll(size):
        if size:
            raise MemoryError
        return math.inf

    with pytest.raises(MemoryError):
        network.search(starts, tasks, WIDE, poll, use_dominance=False)
    assert network.search(starts, tasks, 4, poll).flow


def test_another_thread_can_run_and_ctrl_c_ends_the_search():
    network, starts, tasks = ladder(8, 30)
    began = threading.Event()
    thread = threading.Thread(target=lambda: began.wait() and signal.raise_signal(signal.SIGINT))
    thread.start()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            network.search(starts, tasks, 1 << 14, lambda _: began.set() or math.inf)
    finally:
        thread.join()
        signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize(
    "arc", [(0, 2, 0, 0), (-1, 0, 0, 0), (0, 0, 0, 0), (0, 1, -1, 0), (0, 1, math.nan, 0)]
)
def test_a_bad_arc_is_refused(arc):
    with pytest.raises(ValueError, match=r"place|risk"):
        OrderedNetwork([arc], [True, True])


@pytest.mark.parametrize(
    ("starts", "tasks", "width", "risk"),
    [([2], [], 1, 1), ([0], [-1], 1, 1), ([0] * 128, [], 1, 1), ([0], [], 0, 1), ([0], [], 1, -1)],
)
def test_a_bad_search_is_refused(starts, tasks, width, risk):
    with pytest.raises(ValueError, match=r"place|robots|width|risk"):
        OrderedNetwork([(0, 1, 0, 0)], [True, True]).search(starts, tasks, width, lambda _: risk)


def test_the_widest_frontier():
    def star(leaves):
        arcs = [(*ends, 1, 1) for n in range(1, leaves + 1) for ends in ((0, n), (n, 0))]
        return OrderedNetwork(arcs, [True] * (leaves + 1))

    assert sum(star(MOST_PLACES - 1).search([0], [MOST_PLACES - 1], 16, anything).flow) >= 1
    with pytest.raises(ValueError, match="too wide"):
        star(MOST_PLACES)
