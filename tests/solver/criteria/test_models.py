"""The literature's models, crossed with every objective and requirement."""

import os
from fractions import Fraction

import pytest

import exactgames as eg
from tests import known, oracle
from tests.models import CROSSED, model_game, model_question
from tests.questions import solve

ROUNDS = int(os.environ.get("EXACTGAMES_MODEL_ROUNDS", 2))


@pytest.mark.parametrize("model, objective, requirement", CROSSED)
def test_the_claim_is_true(model, objective, requirement):
    game = model_game(model, 4, seed=len(objective + requirement))
    result = solve(game, **model_question(game, objective, requirement, 0), eps="1/1000")
    assert oracle.claim_is_true(game, result.certificate)


@pytest.mark.parametrize("model, objective, requirement", CROSSED)
def test_larger_games_pass_the_checker(model, objective, requirement):
    for seed in range(ROUNDS):
        game = model_game(model, 10 - seed % 6, seed)
        result = solve(game, **model_question(game, objective, requirement, seed), eps="1/1000")
        assert eg.check(game, result.certificate)


@pytest.mark.parametrize(
    "name, at_least, spread", [("spread-8", None, Fraction(17, 7)), ("spread-6", 2, Fraction(5, 2))]
)
def test_a_window_that_was_empty_for_a_narrower_spread_is_searched_again(name, at_least, spread):
    game = known.load(name)
    result = solve(game, "spread", at_least=at_least)
    assert (result.value, result.optimality) == (spread, "certified")
    assert oracle.claim_is_true(game, result.certificate)


@pytest.mark.parametrize("players, seed", [(10, 17), (10, 112), (10, 297), (10, 301), (20, 1)])
def test_the_least_spread_on_a_continuum(players, seed):
    result = solve(model_game("dodge", players, seed), "spread")
    assert 0 <= result.value - result.bound <= Fraction(1, 10**6)
