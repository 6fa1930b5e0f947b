"""The checker's elimination against brute force, with no solver in between."""

from fractions import Fraction
from random import Random

import networkx as nx
import pytest

import exactgames as eg
from tests import oracle
from tests.checker.forging import claim
from tests.hubs import any_game


def with_runs(seed):
    """A hub whose payoffs stay the same on stretches of the count, and some edges beside it."""
    rng = Random(seed)
    graph = nx.compose(nx.star_graph(7), nx.gnp_random_graph(8, 0.2, seed=seed))

    def payoff(degree):
        counts = [x for x in rng.choices(range(-2, 3), k=8) for _ in range(rng.randint(1, 3))]
        slopes = rng.choice([[0], [0], [-1, 0, 1], [Fraction(1, 3), 2]])
        return {"by_count": counts[: degree + 1], "linear": rng.choices(slopes, k=degree)}

    return eg.Game(
        {
            "name": f"p{node}",
            "neighbors": [f"p{other}" for other in graph[node]],
            "payoffs": [payoff(len(graph[node])) for _ in (0, 1)],
        }
        for node in graph
    )


@pytest.mark.parametrize("make", [any_game, with_runs])
def test_any_order_gives_just_the_best_welfare(make):
    without_any = 0
    for seed in range(150):
        game, rng = make(seed), Random(seed)
        weights = {name: rng.randint(-2, 2) for name in game.players}
        levels = {rng.choice(game.players): rng.randint(-2, 2) for _ in range(seed % 3)}
        welfares = [
            sum(weights[name] * x for name, x in earned.items())
            for _, earned in oracle.pure_equilibria(game)
            if all(earned[name] >= level for name, level in levels.items())
        ]
        question = {"among": "pure", "weights": weights, "at_least": levels}
        case = {"up_to": None, "order": rng.sample(game.players, len(game))}
        digest = eg.solve(game, among="profiles").certificate["game"]
        best = max(welfares, default=None)
        false_bounds = [] if best is None else [None, best - Fraction(1, 1000)]
        for bound in (best, *false_bounds):
            certificate = claim(game, question, bound, case, version=3) | {"game": digest}
            assert bool(eg.check(game, certificate)) == (bound == best), seed
        without_any += not welfares
    assert 10 < without_any < 100
