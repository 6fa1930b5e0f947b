"""The built-in conjectures against z3, and the parts of the search that need no process."""

from fractions import Fraction
from itertools import product
from random import Random

import networkx as nx
import pytest
import z3

import exactgames as eg
from exactgames.numbers.rational import to_fmpq
from exactgames.research.hunt import built_in
from exactgames.research.hunt.discrete import has_equilibrium_on
from exactgames.research.hunt.dispatch import in_order
from exactgames.research.hunt.result import Outcome
from exactgames.research.hunt.sandbox import Batch
from exactgames.research.hunt.shrinking import shrink
from exactgames.research.hunt.spaces import choose_space
from tests import oracle

GAMES = [oracle.small_game(seed, 4) for seed in range(40)]
GAMES += [eg.generate("pennies", players=3, seed=seed) for seed in range(8)]
GAMES += [eg.read(f"example:{name}") for name in ("quadratic", "off-grid", "segment")]


def pure_welfare(game):
    profiles = [dict(zip(game.players, p, strict=True)) for p in product((0, 1), repeat=len(game))]
    pure = [profile for profile in profiles if oracle.is_equilibrium(game, profile)]
    return max((sum(oracle.payoffs(game, profile).values()) for profile in pure), default=None)


def agree(conjecture, truth):
    outcomes = [conjecture(game) for game in GAMES]
    assert [outcome.holds for outcome in outcomes] == [truth(game) for game in GAMES]
    assert {outcome.holds for outcome in outcomes} == {True, False}
    for game, outcome in zip(GAMES, outcomes, strict=True):
        assert all(eg.check(game, document) for document in outcome.evidence.values())
    return outcomes


def test_pure_equilibria():
    assert [str(eg.solve(g, among="pure").value) for g in GAMES] == [
        str(pure_welfare(g)) for g in GAMES
    ]
    agree(built_in.pure_equilibrium_exists, lambda game: pure_welfare(game) is not None)


def test_optimum_is_pure():
    def truth(game):
        pure, model = pure_welfare(game), oracle.Equilibria(game)
        return pure is not None and not model.exists(model.welfare() > oracle.real(pure))

    outcomes = agree(built_in.optimum_is_pure, truth)
    assert any("the best pure one has" in outcome.reason for outcome in outcomes)


def test_equilibrium_is_unique():
    def truth(game):
        model, one = oracle.Equilibria(game), eg.solve(game, "any").profile
        return not model.exists(z3.Or([x != oracle.real(one[n]) for n, x in model.x.items()]))

    for outcome in agree(built_in.equilibrium_is_unique, truth):
        assert (
            outcome.holds or outcome.evidence["equilibrium-1"] != outcome.evidence["equilibrium-2"]
        )


def test_grid_holds_equilibrium():
    def truth(game):
        model = oracle.Equilibria(game)
        grids = built_in.discrete_strategies(game, game.players[-1], 6 * len(game))
        return model.exists(
            *(z3.Or([model.x[n] == oracle.real(x) for x in grid]) for n, grid in grids.items())
        )

    agree(built_in.grid_holds_equilibrium, truth)
    grids = built_in.discrete_strategies(eg.read("example:off-grid"), "D", 24)
    assert Fraction(9, 29) in grids["D"] and Fraction(45, 73) not in grids["A"]


def test_equilibria_on_finite_sets_against_brute_force():
    rng, answers = Random(0), set()
    for game in (oracle.small_game(seed, 4) for seed in range(150)):
        sets = [rng.sample(["0", "1/3", "1/2", "2/3", "1"], 3) for _ in game.players]
        profiles = (dict(zip(game.players, map(Fraction, p), strict=True)) for p in product(*sets))
        truth = any(oracle.is_equilibrium(game, profile) for profile in profiles)
        assert has_equilibrium_on(game, [[*map(to_fmpq, each)] for each in sets]) == truth
        answers.add(truth)
    assert answers == {True, False}


def test_optimum_is_rational():
    game = eg.read("example:quadratic")
    outcome = built_in.optimum_is_rational(game)
    assert outcome.holds is False and "sqrt(5)" in outcome.reason
    assert eg.check(game, outcome.evidence["certificate"])
    assert built_in.optimum_is_rational(eg.read("example:off-grid")).holds


def test_random_games_keep_to_the_choices():
    space = choose_space(None, "binary", (3, 5), (7, 8), False, 1)
    games = [space.game(trial) for trial in range(50)]
    tables = [t for game in games for _, pair in game.graph.nodes(data="payoffs") for t in pair]
    assert {x for table in tables for x in table} == {7, 8}
    assert {len(game) for game in games} == {3, 4, 5}
    assert all(nx.is_isomorphic(g.graph, nx.full_rary_tree(2, len(g))) for g in games)
    assert games != [
        choose_space(None, "binary", (3, 5), (7, 8), False, 2).game(n) for n in range(50)
    ]


def test_exhaustive_games_are_all_different():
    space = choose_space(None, None, (1, 2), (-1, 0), True, 0)
    games = {str(space.game(n).graph.nodes(data="payoffs")) for n in range(space.size)}
    assert len(games) == space.size == 2**2 + 2**8


@pytest.mark.parametrize(
    ("shape", "trees"), [("path", 1), ("binary", 1), ("tree3", 4), ("tree4", 5), ("random", 6)]
)
def test_exhaustive_search_covers_each_tree(shape, trees):
    assert choose_space(None, shape, 6, (0, 0), True, 0).size == trees


@pytest.mark.parametrize("seed", range(4))
def test_shrinking_keeps_a_path_a_path(seed):
    def fails(game):
        assert nx.is_isomorphic(game.graph, nx.path_graph(len(game)))
        return {"p1", "p7"} <= set(game.players)

    game = shrink(eg.generate("generic", players=9, seed=seed), fails)
    assert dict(game.graph.nodes(data="payoffs")) == dict.fromkeys(["p1", "p7"], ((0, 0), (0, 0)))


def test_lost_and_partial_batches_are_made_up():
    class Unreliable:
        calls = 0

        def count(self):
            return 3

        def submit(self, trials):
            return trials

        def collect(self, trials):
            self.calls += 1
            kept = [trials, trials[:0], trials[:2], None][self.calls % 4]
            return None if kept is None else Batch([Outcome(True, str(n)) for n in kept], 0.001)

    found = in_order(Unreliable(), range(5, 500), lambda: None)
    assert [(n, outcome.reason) for n, outcome in found] == [(n, str(n)) for n in range(5, 500)]
