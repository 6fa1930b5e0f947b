"""Seeded small games with cycles."""

from itertools import combinations, product
from random import Random

import networkx as nx

import exactgames as eg
from tests.models import MODELS


def small_graph(rng):
    """A ring of 3 to 5, perhaps with a chord or a tail. The only dense one has 4 players."""
    graph = nx.cycle_graph(rng.choice([3, 3, 4, 4, 5]))
    if len(graph) < 5 and rng.random() < 0.25:
        graph.add_edge(0, len(graph))
    for pair in combinations(graph, 2):
        if max(graph.degree[each] for each in pair) < 3 and rng.random() < 0.2:
            graph.add_edge(*pair)
    return nx.relabel_nodes(graph, "p{}".format)


def cyclic_game(seed):
    """Of five, two have ties, one is symmetric, one is a model and one has large payoffs."""
    rng, kind = Random(seed), ("ties", "symmetric", "ties", "model", "generic")[seed % 5]
    graph, size = small_graph(rng), 50 if kind == "generic" else rng.randint(1, 3)
    if kind == "model":
        model = rng.choice(list(MODELS.values()))
        rules = {name: model(list(graph[name]), rng) for name in graph}
        return eg.Game.from_networkx(graph, lambda name, *play: rules[name](*play))
    by_count = {key: rng.randint(-size, size) for key in product((0, 1), range(4))}

    def payoff(name, action, others):
        shared = by_count[action, sum(others.values())]
        return shared if kind == "symmetric" else rng.randint(-size, size)

    return eg.Game.from_networkx(graph, payoff)


def chase(players, seed=0, noise=9):
    """Each follows the next and the last opposes the first, so all must mix. Noise from all the
    others makes the one equilibrium irrational, and from 4 players on it has no short form.
    """
    rng, names = Random(seed), [f"p{index}" for index in range(players)]

    def payoff(name, action, others):
        index = names.index(name)
        is_like_next = action == others[names[(index + 1) % players]]
        return 10 * noise * (is_like_next != (index == players - 1)) + rng.randint(0, noise)

    return eg.Game.from_networkx(nx.complete_graph(names), payoff)
