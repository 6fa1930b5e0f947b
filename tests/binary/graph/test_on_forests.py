"""The method for cycles, forced on forests, against the method for forests."""

from unittest.mock import patch

import pytest

import exactgames as eg
from exactgames.support import tuning
from tests.oracle import small_game
from tests.questions import seeded_game, seeded_question, solve


def forced(function, *arguments, **keywords):
    with patch.multiple(tuning, USES_FORESTS=False, SMALL_GAME=0):
        return function(*arguments, **keywords)


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_seeded_questions(first):
    for seed in range(first, first + 20):
        game = seeded_game(seed)
        question = seeded_question(game, seed) | {"eps": "1/1000"}
        old, new = solve(game, **question), forced(solve, game, **question)
        assert all("searches" in case for case in new.certificate["proof"])
        assert not (old.shortfalls or new.shortfalls), seed  # or either status would be true
        assert old.status == new.status, seed
        if old.bound is not None:
            sense = -1 if old.objective == "spread" else 1
            assert sense * old.value <= sense * new.bound, seed
            assert sense * new.value <= sense * old.bound, seed


@pytest.mark.parametrize("family", ["generic", "pennies", "ties", "bestshot"])
@pytest.mark.parametrize("shape", ["path", "tree3"])
def test_exact_optima_of_larger_trees(family, shape):
    game = eg.generate(family, shape=shape, players=30, seed=1)
    assert forced(eg.optimum, game).value == eg.optimum(game).value


def test_counts_and_ranges():
    for game in map(small_game, range(60)):
        old, new = eg.equilibria(game), forced(eg.equilibria, game)
        assert (new.count, new.ranges) == (old.count, old.ranges)
