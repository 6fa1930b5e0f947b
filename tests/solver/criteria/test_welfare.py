import json
import os
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import pytest

import exactgames as eg
from tests import known, oracle
from tests.questions import seeded_game, solve

EPS = Fraction(1, 10**6)


@pytest.mark.parametrize("name", known.with_answer("welfare"))
def test_known_answers(name):
    game, (low, high), eps = known.load(name), known.interval(name, "welfare"), EPS**2
    result = solve(game, eps=eps)
    assert low - eps <= result.value <= high and low <= result.bound <= result.value + eps
    assert oracle.is_equilibrium(game, result.profile)
    assert result.payoffs == oracle.payoffs(game, result.profile)
    assert result.value == sum(result.payoffs.values())
    assert eg.check(game, json.loads(json.dumps(result.certificate))).claim == result.claim
    if name.startswith(("generic", "pennies")):
        assert (result.value, result.optimality) == (result.bound, "certified")


def test_an_irrational_optimum_is_bracketed():
    result = solve(known.load("quadratic"), eps="1e-12")
    # v < 13/2 - 2*sqrt(5) < b, without a square root
    assert (Fraction(13, 2) - result.bound) ** 2 < 20 < (Fraction(13, 2) - result.value) ** 2
    assert result.bound - result.value <= EPS**2 and result.optimality == "approximate"
    assert all(type(x) is Fraction for x in result.profile.values())


@pytest.mark.parametrize("objective", ["welfare", "maximin", "spread", "any"])
def test_an_equilibrium_off_every_grid(objective):
    profile = solve(known.load("off-grid"), objective).profile
    assert list(profile.values()) == list(map(Fraction, ("45/73", "5/8", "2/9", "9/29")))


@pytest.mark.parametrize("first", range(0, 300, 25))
def test_agreement_with_z3(first):
    for seed in range(first, first + 25):
        game = seeded_game(seed, most_players=6)
        result = solve(game)
        assert result.status == "solved", seed
        assert oracle.claim_is_true(game, result.certificate), seed


@pytest.mark.parametrize("name", known.with_answer("welfare"))
def test_any_equilibrium_claims_no_bound(name):
    game = known.load(name)
    result = solve(game, "any")
    assert oracle.is_equilibrium(game, result.profile)
    assert (result.status, result.bound, result.optimality) == ("solved", None, None)


@pytest.mark.parametrize("family", ["generic", "pennies"])
@pytest.mark.parametrize("shape", ["path", "binary", "tree3", "tree4", "random"])
def test_eps_zero_where_there_are_no_ties(family, shape):
    result = solve(eg.generate(family, shape=shape, players=30, seed=1), eps=0)
    assert (result.value, result.optimality) == (result.bound, "certified")


def test_eps_zero_cannot_reach_an_irrational_optimum():
    game = known.load("quadratic")
    result = eg.solve(game, eps=0, time_limit=120)
    assert result.status == "stopped" and "irrational" in result.reason
    assert 0 < result.bound - result.value < EPS**4
    assert oracle.claim_is_true(game, result.certificate)


@pytest.mark.parametrize("payoffs, strategy, value", [([3, -1], 0, 3), (["-1/2", "1/3"], 1, "1/3")])
def test_a_lone_player(payoffs, strategy, value):
    result = solve(eg.Game([{"name": "A", "neighbors": [], "payoffs": payoffs}]), eps=0)
    assert result.profile == {"A": strategy} and result.value == result.bound == Fraction(value)


def test_a_forest_is_worth_the_sum_of_its_trees():
    trees = [known.load(name) for name in ("two-points", "generic-path-8-s1", "off-grid")]
    forest = eg.Game({"name": n, **tree.graph.nodes[n]} for tree in trees for n in tree.players)
    assert solve(forest, eps=0).value == sum(solve(tree, eps=0).value for tree in trees)


def test_a_public_good_on_a_star():
    def best_shot(player, action, others):
        return 2 if action else 3 * any(others.values())

    game = eg.Game.from_networkx(nx.star_graph(6), best_shot)
    best, worst = solve(game), solve(game, weights=-1)
    assert (best.value, best.profile[0]) == (2 + 6 * 3, 1)
    assert -worst.value == 7 * 2  # when all mix, each gets only what supplying would give


def test_the_same_input_gives_the_same_bytes(tmp_path):
    eg.write(eg.generate("ties", shape="tree3", players=40), tmp_path / "game.json")
    outputs = []
    for hash_seed in ("1", "2"):
        arguments = ["solve", "game.json", "--max-spread", "4", "--json", "-o", "out.json"]
        printed = subprocess.check_output(
            [sys.executable, "-m", "exactgames", *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONHASHSEED": hash_seed},
        )
        outputs.append((printed, (tmp_path / "out.json").read_bytes()))
    assert outputs[0] == outputs[1]
