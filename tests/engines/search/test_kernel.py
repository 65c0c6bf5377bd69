"""The kernel on missions large enough for all its moves, and on bad arguments.

The plans that come back have been through the automata, which assert that all tasks are done.
"""

import math
import random

import pytest
from support.missions import action, edge, engine_for, generated, mission
from support.random_missions import random_mission
from support.shared import close_to

from stapu_symbolic.engines.contract import Request
from stapu_symbolic.engines.search import _kernel
from stapu_symbolic.engines.search.networks import Networks
from stapu_symbolic.engines.search.routing import Routing
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.team.graph import Move

SIDE = 6
PLACES = [f"p{n}" for n in range(SIDE * SIDE)]
SHAPES = {
    "visits": ["F {}"],
    "errands": ["F {}", "F {}", "F {}", "F ({} | {})", "F {}", "F {}", "F ({} & F {})", "F zone"],
    "deliveries": ["F ({} & F {})", "F {}"],
    "watched": ["!{} U {}", "F<=14 {}", "F ({0} & X {0})", "F {}", "F[3..20] {}", "F {}"],
}


def grid(seed, shapes, tasks, one_way=False, slips=0):
    rng = random.Random(seed)
    pairs = [(n, n + 1) for n in range(len(PLACES)) if (n + 1) % SIDE]
    pairs += [(n, n + SIDE) for n in range(len(PLACES) - SIDE)]
    edges = []
    for a, b in pairs:
        chance = rng.uniform(0.9, 1)
        back = rng.uniform(0.8, 1) if one_way else chance
        edges += [edge(PLACES[a], PLACES[b], chance, one_way=True)]
        edges += [edge(PLACES[b], PLACES[a], back, one_way=True)]
    hops = [rng.sample(PLACES, 3) for _ in range(slips)]
    actions = [action(a, {b: 0.7, c: 0.3}, name=f"hop{n}") for n, (a, b, c) in enumerate(hops)]
    starts, places = PLACES[:: SIDE * 2 + 2], rng.sample(PLACES[1:], len(PLACES) - 1)
    formulas = [shapes[n % len(shapes)].format(places[n], places[-n - 1]) for n in range(tasks)]
    labels = {"zone": places[tasks : tasks + 5]}
    return mission(starts, formulas, edges=edges, actions=actions, labels=labels)


def solved(subject, name="search", effort=1.0, **tuning):
    engine = engine_for(subject, name, **tuning)
    return engine.solve(Request(engine.team.origin, effort=effort))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("one_way", [False, True])
def test_exchanges_reach_the_optimum_of_visits(seed, one_way):
    visits = grid(seed, SHAPES["visits"], 15, one_way)
    best = solved(visits, "explicit").probability
    assert solved(visits, effort=0.1).probability == close_to(best)


@pytest.mark.parametrize("slips", [0, 4])
@pytest.mark.parametrize("kind", SHAPES)
def test_a_plan_improves_and_resumes_and_balances(kind, slips):
    engine = engine_for(grid(7, SHAPES[kind], 16, slips=slips), "search", most_sites=2)
    origin = engine.team.origin
    first = Routing(Networks(engine.team), origin, Objective.PROBABILITY, None)
    first.construct()
    request = Request(origin, effort=0.002)
    found = engine.solve(request)
    assert found.probability > first.solution().probability
    assert engine.solve(Request(origin, previous=found.plan, effort=1e-6)).plan
    request.effort = 1e-6
    if kind != "watched" or not slips:
        assert engine.balanced(request, found.probability / 2).probability >= found.probability / 2


@pytest.mark.parametrize("general", [False, True])
def test_small_missions_never_beat_the_optimum(general):
    plans = 0
    for seed in range(25):
        small = random_mission(seed, general=general, finishes=True, reserved=seed % 2)
        rules = engine_for(small, "search").team.rules
        if not rules.verdict(rules.start):
            found = solved(small, effort=0.1, most_sites=1)
            assert found.probability <= solved(small, "explicit").probability * (1 + 1e-9), seed
            plans += bool(found.plan)
    assert plans > 12


def test_the_slices_of_the_work_do_not_change_the_result():
    site = generated("warehouse", tasks=30, risks="varied", mixed_team=True)
    team, plans = engine_for(site, "search").team, []
    for allowed in (1, 10**9):
        routing = Routing(Networks(team), team.origin, Objective.PROBABILITY, None)
        calls = 0
        while not routing.kernel.construct(allowed):
            calls += 1
        routing.kernel.begin(300, 10**9, 1.0)
        while not routing.kernel.anneal(allowed, 0.0):
            calls += 1
        assert (calls > 100) == (allowed == 1)
        plans.append(routing.solution().plan)
    assert plans[0] == plans[1] is not None


def line(moves=None, places=(0, 1), rests=(0, 1), price=0.0, sites=1):
    """Two nodes, and a visit to the second."""
    moves = moves or [[Move(0, 1.0, ((1, 0.5),), 0.5)], []]
    labelling = _kernel.Labelling([[-1]], [0, 1], [[], [(0, 0)]], [], [1])
    return _kernel.Network(moves, places, rests, labelling, price, sites)


def search(node=0, codes=(), tasks=(0,)):
    network = line()
    network.measure(10**9)
    return _kernel.Search([(network, node, codes)], tasks, 0.0, 0)


def test_the_least_search():
    least = search()
    assert not least.has_plan
    assert least.construct(10**9) and least.has_plan
    assert (least.walk(0), least.stops, least.makespan) == ([0], 1, 1.0)


@pytest.mark.parametrize(
    "call",
    [
        lambda: _kernel.Labelling([[1]], [0], [[]], [], [1]),
        lambda: _kernel.Labelling([[-1]], [1], [[]], [], [1]),
        lambda: _kernel.Labelling([[-1]], [0], [[(1, 0)]], [], [1]),
        lambda: _kernel.Labelling([[-1]], [0], [[]], [(0, 0)], [2]),
        lambda: line(moves=[[Move(0, 1.0, ((2, 1.0),), 0.0)], []]),
        lambda: line(moves=[[Move(0, math.nan, ((1, 1.0),), 0.0)], []]),
        lambda: line(places=[0]),
        lambda: line(rests=[2]),
        lambda: line(price=-1.0),
        lambda: line(sites=0),
        lambda: _kernel.Search([], [], 0.0, 0),
        lambda: _kernel.Search([(line(), 0, [])], [0], 0.0, 0),
        lambda: search(node=2),
        lambda: search(codes=[(0, 1)]),
        lambda: search(tasks=[1]),
        lambda: search().resume(1, [0], [0]),
        lambda: search().resume(0, [-1], [0]),
        lambda: search().begin(0, 1, 1.0),
        lambda: search().walk(-1),
        lambda: search().strategy(1),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(ValueError, match=r"\w"):
        call()
