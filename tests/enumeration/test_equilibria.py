import math
import pickle
import sys
from fractions import Fraction
from itertools import islice

import networkx as nx
import pytest

import exactgames as eg
from tests import known, oracle
from tests.second_opinion import compare_equilibria


def coordination(player, action, others):
    return sum(action == other for other in others.values())


@pytest.mark.parametrize("name", known.with_answer("equilibria"))
def test_known_counts(name):
    game, expected = known.load(name), known.ANSWERS[name]["equilibria"]
    found = eg.equilibria(game)
    assert found.count == (math.inf if expected == "infinite" else expected)
    listed = list(found)
    assert listed and all(oracle.is_equilibrium(game, p) and p in found for p in listed)
    assert expected in ("infinite", len({tuple(p.values()) for p in listed}))


@pytest.mark.parametrize("seed", range(40))
def test_counts_ranges_and_pieces_agree_with_z3(seed):
    compare_equilibria(oracle.small_game(seed, 7))


def test_degenerate_games_are_one_piece():
    (segment,) = eg.equilibria(known.load("segment")).pieces()
    assert (segment.fixed, segment.varying) == ({"column": 0}, {"row": (Fraction(5, 7), 1)})
    (square,) = eg.equilibria(known.load("all-zero")).pieces()
    assert square.varying == {"row": (0, 1), "column": (0, 1)}
    assert segment.conditions == square.conditions == ()


def test_conditions_spell_awkward_names_as_game_files_do():
    graph = nx.path_graph(3)
    game = eg.Game.from_networkx(graph, lambda p, a, o: a * (o[0] - 2 * o[2]) if p == 1 else 0)
    conditions = [piece.conditions for piece in eg.equilibria(game).pieces()]
    assert conditions == [(f"{{0}} - 2*{{2}} {sign} 0",) for sign in ("<=", ">=", "=")]


def test_without_patience_the_pieces_still_cover_everything(tune):
    def points(game):
        return [piece.example for piece in eg.equilibria(game).pieces()]

    games = [oracle.small_game(seed, 7) for seed in range(40)]
    tidy = list(map(points, games))
    tune(SKIPPED_PIECES=0)
    untidy = list(map(points, games))
    assert sum(map(len, untidy)) > sum(map(len, tidy))
    assert all(p in more for some, more in zip(tidy, untidy, strict=True) for p in some)


def test_membership():
    found = eg.equilibria(known.load("quadratic"))
    best = {"U": "sqrt(5) - 2", "V": "1/2", "W": "(5 - sqrt(5))/5"}
    assert best in found
    assert best | {"U": "sqrt(5) - 2 + 1e-40"} not in found
    assert {"U": 2, "V": "1/2", "W": "3/4"} not in found
    with pytest.raises(eg.InputError, match="no strategy for 'V'"):
        assert {"U": 0} in found


def test_the_checker_verifies_the_optimum_of_theorem_1():
    game, best = known.load("quadratic"), {"U": "sqrt(5) - 2", "V": "1/2", "W": "(5 - sqrt(5))/5"}
    assert eg.check(game, best)
    assert not eg.check(game, best | {"U": "sqrt(5) - 2 + 1e-40"})


def test_a_count_with_more_digits_than_python_prints():
    graph = nx.Graph((2 * i, 2 * i + 1) for i in range(1500))
    found = eg.equilibria(eg.Game.from_networkx(graph, coordination))
    assert found.count == 3**1500
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)  # Python's least; at its default this takes 18,000 players
    try:
        assert len(str(found.count)) == len(f"{found.count}") == 716
    finally:
        sys.set_int_max_str_digits(limit)


def test_a_long_path_needs_no_recursion():
    def follower(player, action, others):
        return int(action == others[player - 1 if player else 1])

    found = eg.equilibria(eg.Game.from_networkx(nx.path_graph(1100), follower))
    assert found.count == math.inf
    assert found.ranges[1] == ((0, 0), (Fraction(1, 2),) * 2, (1, 1))
    assert len(list(islice(found, 4))) == 4


def test_a_hub_that_lists_none_of_its_many_neighbors():
    def hub_game(hub_payoffs):
        leaves = [
            {"name": i, "neighbors": ["hub"], "payoffs": [0, f"hub - {i}/1001"]}
            for i in range(1, 1001)
        ]
        return eg.Game([*leaves, {"name": "hub", "neighbors": [], "payoffs": hub_payoffs}])

    (only,) = found = eg.equilibria(hub_game([0, 1]))
    assert found.count == 1 and set(only.values()) == {1}
    found = eg.equilibria(hub_game([0, 0]))
    assert found.count == math.inf and set(found.ranges.values()) == {((0, 1),)}
    first = next(found.pieces())
    assert first.varying == {"hub": (0, Fraction(1, 1001))} and set(first.fixed.values()) == {0}


def test_listings_are_lazy_independent_and_repeatable():
    found = eg.equilibria(eg.generate("pennies", shape="path", players=60, seed=1))
    first, second = iter(found), iter(pickle.loads(pickle.dumps(found)))
    three = list(islice(first, 3))
    assert len(three) == 3 and three == list(islice(second, 3)) == list(islice(found, 3))


def test_budgets():
    game = eg.generate("generic", shape="tree3", players=300)
    with pytest.raises(eg.BudgetError, match=r"budget of 100 steps at player 'p\d+'"):
        eg.equilibria(game, budget=100)
    with pytest.raises(eg.BudgetError, match="time limit"):
        next(eg.equilibria(known.load("two-points")).pieces(time_limit=0))


@pytest.mark.parametrize("among", ["nash", "pure"])
@pytest.mark.parametrize(
    "game",
    [
        eg.read("example:quadratic"),
        eg.read("example:off-grid"),
        eg.generate("bestshot", shape="complete", players=4),
        eg.generate("generic", players=400),
    ],
    ids=["continuum", "none-pure", "cycles", "deep"],
)
def test_the_set_can_be_pickled(game, among):
    found = eg.equilibria(game, among=among)
    copy = pickle.loads(pickle.dumps(found))
    assert (copy.count, copy.ranges) == (found.count, found.ranges)
    assert list(islice(copy, 3)) == list(islice(found, 3))


def test_many_pure_equilibria_of_a_long_path_can_be_pickled():
    found = eg.equilibria(eg.generate("bestshot", players=1500), among="pure")
    assert next(iter(pickle.loads(pickle.dumps(found)))) == next(iter(found))
