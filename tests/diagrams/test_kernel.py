"""The native kernel against dense arrays, where entry x is the value at the assignment x."""

import random
import signal

import numpy as np
import pytest

from stapu_symbolic.diagrams.bdd import BddManager
from stapu_symbolic.diagrams.weighted import Manager, from_bdd, new_manager, to_bdd
from stapu_symbolic.errors import LimitError

SIZE = 6
POINTS = np.arange(1 << SIZE)


class Space:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.order = self.rng.sample(range(SIZE), SIZE)
        self.manager = Manager(self.order)

    def variables(self):
        return [variable for variable in self.order if self.rng.random() < 0.7]

    def function(self, palette=(0, 0, 1, 0.5, 0.8, 0.4, 1e-120, 3.7, 0.123)):
        variables = self.variables()
        values = [self.rng.choice(palette) for _ in range(1 << len(variables))]
        rows = sum(((POINTS >> v & 1) << k for k, v in enumerate(variables)), 0 * POINTS)
        return self.manager.table(variables, dict(enumerate(values))), np.array(values)[rows]


def assert_same(diagram, array):
    values = [diagram.evaluate(int(point)) for point in POINTS]
    np.testing.assert_allclose(values, array, rtol=1e-12, atol=0)
    assert diagram.top == pytest.approx(array.max(), rel=1e-12, abs=0)


def over(variables, combine, array):
    for variable in variables:
        array = combine(array, array[POINTS ^ 1 << variable])
    return array


@pytest.mark.parametrize("seed", range(60))
def test_operations_match_dense_arrays(seed):
    space = Space(seed)
    (f, a), (g, b), (h, c) = (space.function() for _ in range(3))
    assert_same(f.maximum(g), np.maximum(a, b))
    assert_same(f.minimum(g), np.minimum(a, b))
    assert_same(f + g, a + b)
    assert_same(f * g, a * b)
    assert_same(f.scale(0.3), 0.3 * a)
    assert_same(f.choose(g, h), np.where(a > 0, b, c))
    assert_same(f.support(), 1.0 * (a > 0))
    assert f.exceeds(g, 1e-12) == (a > b * (1 + 1e-12)).any()
    assert not f.exceeds(f.maximum(g), 1e-12)

    variables = space.variables()
    assert_same(f.sum_out(variables), over(variables, np.add, a))
    assert_same(f.max_out(variables), over(variables, np.maximum, a))
    assert_same(f.product_sum(g, variables), over(variables, np.add, a * b))
    assert_same(f.product_max(g, variables), over(variables, np.maximum, a * b))

    indicators = {variable: space.function((0, 1)) for variable in space.variables()}
    points = POINTS
    for variable, (_, bits) in indicators.items():
        points = points & ~(1 << variable) | bits << variable
    substitution = space.manager.substitution({v: pair[0] for v, pair in indicators.items()})
    assert_same(f.compose(substitution), a[points])

    best = f.greatest(space.order, 20)
    assert len(dict(best)) == min(20, np.count_nonzero(a))
    np.testing.assert_allclose([v for _, v in best], np.sort(a)[::-1][: len(best)], rtol=1e-12)
    np.testing.assert_allclose([v for _, v in best], [a[point] for point, _ in best], rtol=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_pruning_keeps_what_is_within_the_limit(seed):
    space = Space(seed)
    function, array = space.function((0, 1, 0.5, 0.8, 0.3))
    risks = [space.rng.choice([0, 0.2, 0.7]) for _ in range(SIZE)]
    penalised = array * np.exp(-sum((POINTS >> v & 1) * risk for v, risk in enumerate(risks)))
    pruned = function.prune(risks, 0.75)
    kept = np.array([pruned.evaluate(int(point)) > 0 for point in POINTS])
    assert kept[penalised >= np.exp(-0.75)].all()
    assert_same(pruned, array * kept)
    assert space.manager.count_nodes([pruned]) <= space.manager.count_nodes([function])
    assert not function.prune(risks, -np.log(penalised.max(initial=1e-9)) - 1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_conversion_from_and_to_bdds(seed, backend):
    space = Space(seed)
    names = [f"x{variable}" for variable in range(SIZE)]
    bdds = BddManager(names[variable] for variable in space.order)
    function, array = space.function()
    bdd = to_bdd(bdds, function, names)
    assert bdds.count(bdd, names) == np.count_nonzero(array)
    assert from_bdd(space.manager, bdd, space.order) == function.support()


def product(manager, chances):
    result = manager.constant(1)
    for variable, chance in reversed(list(enumerate(chances))):
        result = result * manager.table([variable], {0: chance, 1: 1})
    return result


def test_a_product_of_chances_has_a_node_for_each():
    manager = Manager(range(50))
    assert manager.count_nodes([product(manager, np.linspace(0.5, 0.9, 50))]) == 50


def test_rounding_in_sums_does_not_grow_the_diagram():
    manager = Manager(range(12))
    first, second = (product(manager, np.linspace(low, 0.9, 12)) for low in (0.5, 0.6))
    mask = manager.table(range(12), {row: 1 for row in range(4096) if row.bit_count() % 3})
    zero = manager.constant(0)
    total = (first * second).scale(0.3) + mask.choose(first * second, zero).scale(0.7)
    total = total + mask.choose(zero, second * first).scale(0.7)
    assert manager.count_nodes([total]) == 12


def test_five_thousand_variables_fit_the_stack():
    size = 5000
    manager = Manager(range(size))
    f, g = product(manager, [0.99] * size), product(manager, [0.99] * (size - 1) + [0.5])
    assert f.maximum(g) == f
    assert (f + g).evaluate(0) == pytest.approx(0.99**size + 0.5 * 0.99 ** (size - 1))
    last = manager.substitution({size - 1: manager.variable(0)})
    assert (f * g).compose(last).evaluate(1) == pytest.approx(0.99 ** (2 * size - 4))
    assert f.scale(1e-300).sum_out(range(1000)).top == pytest.approx(1e-300 * 1.99**1000)


def crossed_sum(manager, pairs):
    """Needs 2^pairs nodes, since each variable's partner is far below it."""
    total = manager.constant(0)
    for k in range(pairs):
        total = total.maximum(manager.variable(k) * manager.variable(pairs + k))
    return total


def test_garbage_is_collected_and_held_diagrams_survive():
    space = Space(1)
    held, array = space.function()
    before = space.manager.bytes
    for _ in range(5000):
        space.manager.table(space.order, {row: space.rng.random() for row in range(64)})
    assert space.manager.bytes == before
    assert_same(held, array)
    space.manager.collect()
    assert space.manager.nodes == space.manager.count_nodes([held])


def test_the_memory_limit_raises_and_leaves_the_manager_usable():
    manager = Manager(range(60))
    manager.limit_memory(4 << 20)
    before = manager.bytes
    manager.reserve_cache(1 << 30)
    assert before < manager.bytes
    with pytest.raises(MemoryError):
        crossed_sum(manager, 30)
    assert manager.bytes <= 4 << 20
    assert crossed_sum(manager, 3).evaluate(0b001001) == 1


def test_a_signal_stops_an_operation():
    manager = Manager(range(40))
    manager.limit_memory(1 << 30)  # without an answer to the signal, this ends in MemoryError
    rng = random.Random(0)
    f, g = (product(manager, [rng.uniform(0.5, 1) for _ in range(40)]) for _ in range(2))
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            f + g
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert manager.bytes < 1 << 28
    assert (f * g).top == 1


def test_bad_arguments_are_refused():
    manager, other = Manager([1, 0]), Manager([0])
    for call in (
        lambda: Manager([0, 0]),
        lambda: manager.constant(-1),
        lambda: manager.constant(float("nan")),
        lambda: manager.table([0, 1], {}),
        lambda: manager.table([0], {2: 1}),
        lambda: manager.variable(0) + other.variable(0),
        lambda: manager.variable(0).greatest([1], 1),
        lambda: manager.constant(1).branches(),
    ):
        with pytest.raises(ValueError):
            call()
    with pytest.raises(IndexError):
        manager.variable(2)
    with pytest.raises(LimitError, match="variables"):
        new_manager(range(100_000))
