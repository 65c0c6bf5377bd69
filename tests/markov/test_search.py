import random

import networkx as nx
import pytest

from stapu_symbolic.budget import Budget, Deadline, OutOfTime
from stapu_symbolic.markov.search import BestFirst


def test_distances_and_paths_are_those_of_networkx():
    long_paths = 0
    for seed in range(20):
        rng, graph = random.Random(seed), nx.gnm_random_graph(25, 60, seed, directed=True)
        nx.set_edge_attributes(graph, {edge: rng.randint(0, 9) for edge in graph.edges}, "weight")
        search, found = BestFirst(Budget()), {}
        search.start(0, 0)
        search.start(1, 0)
        for node, distance in search:
            found[node] = distance
            for target, edge in graph[node].items():
                search.offer(target, distance + edge["weight"], edge["weight"])
        assert found == nx.multi_source_dijkstra_path_length(graph, {0, 1})
        for node, distance in found.items():
            path = search.path_to(node)
            assert nx.is_path(graph, [*(source for source, _ in path), node])
            assert sum(weight for _, weight in path) == distance
            long_paths += len(path) > 2
    assert long_paths >= 100


def test_a_deadline_loses_no_state():
    budget = Budget()
    search = BestFirst(budget)
    search.start("a", 0)
    with pytest.raises(OutOfTime), budget.until(Deadline(0)):
        list(search)
    assert list(search) == [("a", 0)]
