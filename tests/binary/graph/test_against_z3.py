"""Seeded games of 3 to 5 players with cycles. z3 may give up on a few, but never disagree."""

from contextlib import contextmanager, suppress

import pytest

import exactgames as eg
from tests import oracle
from tests.cycles import cyclic_game
from tests.questions import seeded_question, solve
from tests.second_opinion import has_exactly

EFFORT, BATCH = 300_000, 25
# By a batch's first seed: on how many z3 gives up.
UNDECIDED = {0: 2, 25: 2, 50: 1, 1000: 2, 1025: 2, 1050: 1}
UNDECIDED |= dict(zip(range(2000, 2200, BATCH), [3, 6, 6, 5, 2, 2, 2, 2], strict=True))


@pytest.fixture
def in_bags(tune):
    """Small games are otherwise searched whole, and would never meet a decomposition."""
    tune(SMALL_GAME=0)


@contextmanager
def mostly_decided(first):
    """One more may be left than was measured, for another release of z3."""
    decided = []
    yield range(first, first + BATCH), decided.append
    assert BATCH - len(decided) <= UNDECIDED.get(first, 0) + 1


def agree_on_questions(first):
    with mostly_decided(first) as (seeds, decided):
        for seed in seeds:
            game = cyclic_game(seed)
            question = seeded_question(game, seed)
            result = solve(game, **question)
            with suppress(oracle.Undecided):
                assert oracle.claim_is_true(game, result.certificate, EFFORT), (seed, question)
                decided(seed)


@pytest.mark.parametrize("first", range(0, 125, BATCH))
def test_every_objective_and_requirement(first):
    agree_on_questions(first)


@pytest.mark.parametrize("first", range(1000, 1075, BATCH))
def test_the_same_in_bags(first, in_bags):
    agree_on_questions(first)


@pytest.mark.parametrize("first", range(2000, 2200, BATCH))
def test_counts_and_exact_optima(first):
    with mostly_decided(first) as (seeds, decided):
        for seed in seeds:
            game = cyclic_game(seed)
            worst = {"weights": dict.fromkeys(game.players, -1)}
            question = [{}, worst, {"objective": "maximin"}][seed % 3]
            best, found = eg.optimum(game, **question), eg.equilibria(game)
            with suppress(oracle.Undecided):
                assert oracle.is_optimum(game, best.value, **question, effort=EFFORT), seed
                assert has_exactly(game, found, EFFORT), seed
                decided(seed)
