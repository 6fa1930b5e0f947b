"""Large games with few cycles, which are first tried as forests."""

from itertools import product
from random import Random
from unittest.mock import patch

import networkx as nx
import pytest

import exactgames as eg
from exactgames.research.families import generate_on
from exactgames.support import tuning
from tests import oracle
from tests.cycles import cyclic_game
from tests.models import MODELS, OBJECTIVES, REQUIREMENTS, model_question


def kind_of_proof(result):
    (case,) = result.certificate["proof"]
    return "tables" if "tables" in case else "searches"


def model_on(graph, model, seed):
    rng = Random(seed)
    rules = {name: MODELS[model](list(graph[name]), rng) for name in graph}
    return eg.Game.from_networkx(graph, lambda name, *play: rules[name](*play))


def by_searches(game, **question):
    with patch.object(tuning, "MOST_CYCLES", 0):
        return eg.solve(game, **question)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(3))
def test_a_long_ring_gets_the_answer_of_the_searches(model, seed):
    game = model_on(nx.cycle_graph(30), model, seed)
    result, other = eg.solve(game), by_searches(game)
    assert result.status == "solved" and kind_of_proof(other) == "searches"
    assert result.value <= other.bound and other.value <= result.bound
    assert oracle.is_equilibrium(game, result.profile)
    assert result.payoffs == oracle.payoffs(game, result.profile)


@pytest.mark.parametrize("model", MODELS)
def test_a_long_ring_needs_no_search(model):
    result = eg.solve(model_on(nx.cycle_graph(100), model, 1))
    assert result.status == "solved" and kind_of_proof(result) == "tables"


def test_two_rings_with_a_hub_between_them_need_no_search():
    graph = nx.union_all([nx.cycle_graph(40)] * 2 + [nx.star_graph(30)], rename="abc")
    graph.add_edges_from([("a0", "c0"), ("b0", "c0")])
    game = generate_on("influence", {name: list(graph[name]) for name in graph}, seed=1)
    result = eg.solve(game)
    assert result.status == "solved" and kind_of_proof(result) == "tables"


@pytest.mark.parametrize("players", [30, 31, 32])
def test_the_searches_take_over_where_every_relaxed_edge_would_gain(players):
    """A supplier serves three, so a third of the players, rounded up, must pay the cost 1."""
    result = eg.solve(eg.generate("bestshot", shape="ring", players=players))
    assert result.value == result.bound == 3 * players - -(-players // 3)
    assert players % 3 != 1 or kind_of_proof(result) == "searches"


def test_the_exact_optimum_follows_a_first_answer_from_a_forest():
    """The example's irrational optimum, beside a ring."""
    example, ring = eg.read("example:quadratic"), model_on(nx.cycle_graph(30), "majority", 0)
    game = eg.Game.from_networkx(nx.union(example.graph, ring.graph))
    assert kind_of_proof(eg.solve(game)) == "tables"
    assert eg.optimum(game).value == eg.optimum(example).value + eg.solve(ring).value


def test_every_claim_holds_if_small_games_are_relaxed_too(tune):
    tune(PLAYERS_A_CYCLE=1)
    undecided, by_tables = [], 0
    for seed, (objective, requirement) in enumerate([*product(OBJECTIVES, REQUIREMENTS[:3])] * 3):
        game = cyclic_game(seed)
        objective = "welfare" if objective == "spread" else objective
        result = eg.solve(game, **model_question(game, objective, requirement, seed), eps="1/100")
        assert result.status != "stopped", seed
        by_tables += any("tables" in case for case in result.certificate["proof"])
        try:
            assert oracle.claim_is_true(game, result.certificate, effort=300_000), seed
        except oracle.Undecided:
            undecided.append(seed)
    assert len(undecided) <= 5 and by_tables >= 8  # of 36, z3 gives up on 4
