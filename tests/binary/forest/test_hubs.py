"""The step for hubs, against the step that goes through every box of a table."""

from fractions import Fraction
from random import Random
from unittest.mock import patch

import networkx as nx
import pytest

import exactgames as eg
from exactgames.support import tuning
from tests import oracle
from tests.hubs import hub_players, hub_tree, tabled
from tests.models import REQUIREMENTS, model_question
from tests.questions import solve

pytestmark = pytest.mark.usefixtures("small_hubs")

EPS = Fraction(1, 1000)
# Five or six equal leaves mix on a curved continuum, where neither step finishes in seconds.
TOO_SLOW = {91, 175, 215}


def has_hubs(result):
    return any("moves" in table for case in result.certificate["proof"] for table in case["tables"])


def by_boxes(game, **question):
    with patch.object(tuning, "NEVER_A_HUB", 10**9):
        result = solve(game, **question)
    assert not has_hubs(result)
    return result


def assert_agree(first, second, seed):
    assert first.status == second.status and not (first.shortfalls or second.shortfalls), seed
    if first.status == "solved" and first.objective != "any":
        for one, other in ((first, second), (second, first)):
            assert one.value - EPS <= other.value <= one.bound, seed


@pytest.mark.parametrize("first", range(0, 240, 40))
def test_a_compact_game_and_its_table_give_the_same_answers(first):
    for seed in sorted({*range(first, first + 40)} - TOO_SLOW):
        players, rng = hub_players(seed), Random(seed + 1)
        compact, table = eg.Game(players), eg.Game(tabled(players))
        objective = rng.choice(["welfare", "welfare", "maximin", "any"])
        requirement = rng.choice(["nothing", *REQUIREMENTS[:3]])
        question = model_question(compact, objective, requirement, seed) | {"eps": EPS}
        result = solve(compact, **question)
        assert compact == table and eg.check(table, result.certificate)
        assert result.profile is None or oracle.is_equilibrium(table, result.profile)
        assert_agree(result, by_boxes(table, **question), seed)


@pytest.mark.parametrize("seed", range(12))
def test_the_least_spread(seed):
    game = eg.Game(hub_players(seed))
    first, second = (run(game, objective="spread", eps=EPS) for run in (solve, by_boxes))
    assert first.bound <= second.value and second.bound <= first.value


@pytest.mark.parametrize("first", range(0, 40, 20))
def test_hubs_whose_tables_have_no_compact_form(first, tune):
    tune(HUB_CORNERS=20)
    with_hubs = 0
    for seed in range(first, first + 20):
        rng = Random(seed)
        size = rng.choice([1, 2, 100])
        tree = nx.relabel_nodes(hub_tree(rng), "p{}".format)
        game = eg.Game.from_networkx(tree, lambda *_, rng=rng, n=size: rng.randint(-n, n))
        question = {"weights": rng.choice([1, -1]), "eps": EPS}
        assert_agree(result := solve(game, **question), by_boxes(game, **question), seed)
        with_hubs += has_hubs(result)
    assert with_hubs >= 9


@pytest.mark.parametrize("seed", range(8))
def test_the_exact_optimum(seed):
    game = eg.Game(hub_players(seed))
    near, best = solve(game), eg.optimum(game)
    assert near.value <= best.value <= near.bound and best.optimality != "approximate"


@pytest.mark.parametrize("leaves", [16, 300])
def test_best_shot_on_a_star(leaves):
    game = eg.models.best_shot(nx.star_graph(leaves))
    best, worst = solve(game), solve(game, weights=-1)
    assert (best.value, best.profile[0]) == (2 + 3 * leaves, 1)
    assert -worst.value <= 2 * (leaves + 1) + EPS  # the hub and some leaves can mix


def test_a_python_function_is_recognised():
    star = nx.star_graph(12)
    game = eg.Game.from_networkx(star, lambda _, a, others: 2 if a else 3 * any(others.values()))
    assert game == eg.models.best_shot(star) and solve(game).value == 38


@pytest.mark.parametrize("family", ["bestshot", "threshold", "majority", "influence"])
def test_preferential_attachment_trees_reach_the_best_pure_welfare(family):
    game = eg.generate(family, shape="ba", players=120, seed=2)
    assert max(degree for _, degree in game.graph.degree) > 16
    best, pure = solve(game), solve(game, among="pure")
    assert has_hubs(best) and (pure.status == "infeasible" or best.value >= pure.value - EPS)


def test_a_hub_with_cycles_around_it():
    windmill = nx.windmill_graph(6, 3)
    game = eg.models.best_shot(windmill)
    assert solve(game).value == 2 + 3 * 12 and solve(game, "maximin").value == 2
