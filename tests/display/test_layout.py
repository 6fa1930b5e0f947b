import math
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactgames as eg
from exactgames.display.layout import bounding_box, graph_layout


def lay_out(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    places = graph_layout([list(graph[node]) for node in range(len(graph))])
    assert len(places) == len(graph)
    return places


def least_distance(places):
    return min((math.dist(a, b) for a, b in combinations(places, 2)), default=math.inf)


@given(st.integers(1, 90), st.sampled_from([1, 2, 3, 8, 100]), st.randoms(use_true_random=True))
def test_players_never_overlap(size, reach, rng):
    """A short reach makes a thin tree, and a long one a bushy tree."""
    graph = nx.empty_graph(size)
    for node in range(1, size):
        if rng.random() < 0.97:
            graph.add_edge(node, rng.randrange(max(0, node - reach), node))
    assert least_distance(lay_out(graph)) > 0.999


@pytest.mark.parametrize("shape", ["path", "binary", "tree3", "tree4", "star", "no edges"])
def test_500_players_fit_a_page(shape):
    special = {"star": nx.star_graph(499), "no edges": nx.empty_graph(500)}
    graph = special.get(shape) or eg.generate("bestshot", shape=shape, players=500).graph
    places = lay_out(graph)
    left, bottom, right, top = bounding_box(places)
    assert least_distance(places) > 0.999
    assert 1 / 2 < (right - left) / (top - bottom) < 2 and right - left < 170


def test_edges_keep_clear_of_other_players():
    graph = nx.convert_node_labels_to_integers(
        eg.generate("bestshot", shape="random", players=500).graph
    )
    places = [complex(*place) for place in lay_out(graph)]
    for a, b in graph.edges:
        start, edge = places[a], places[b] - places[a]
        seen = ((p - start) / edge for i, p in enumerate(places) if i not in (a, b))
        assert all(abs(z.imag) * abs(edge) > 0.3 for z in seen if 0 < z.real < 1)


def test_a_long_path_is_folded_without_recursion():
    places = lay_out(nx.path_graph(5000))
    assert len(set(places)) == 5000 and max(map(math.dist, places, places[1:])) <= 1.5


@pytest.mark.parametrize(
    "graph",
    [
        nx.complete_graph(6),
        nx.complete_bipartite_graph(2, 7),
        nx.petersen_graph(),
        nx.cycle_graph(500),
        nx.disjoint_union_all([nx.cycle_graph(3), nx.path_graph(4), nx.wheel_graph(9)]),
    ],
)
def test_players_on_cycles_keep_apart_too(graph):
    places = graph_layout([list(graph[node]) for node in range(len(graph))])
    assert min(math.dist(*pair) for pair in combinations(places, 2)) > 0.999
