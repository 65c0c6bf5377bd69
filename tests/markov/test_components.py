import networkx as nx

from stapu_symbolic.markov.components import end_components, strong_components


def test_strong_components_are_those_of_networkx_with_the_last_first():
    several_cycles = 0
    for seed in range(100):
        graph = nx.gnm_random_graph(20, 20 + seed % 20, seed, directed=True)
        found = strong_components(graph.adj)
        groups = {frozenset(s for s in found if found[s] == number) for number in found.values()}
        assert groups == set(map(frozenset, nx.strongly_connected_components(graph)))
        assert all(found[source] >= found[target] for source, target in graph.edges)
        assert list(found.values()) == sorted(found.values())
        several_cycles += sum(len(group) > 1 for group in groups) > 1
    assert several_cycles >= 20


def test_a_cycle_that_may_be_left_is_no_end_component():
    found = end_components({0: [[1]], 1: [[0], [2, 0]], 2: [[3, 4]], 3: [[2]], 4: []})
    assert found.keys() == {0, 1}
    assert found[0] == found[1]
