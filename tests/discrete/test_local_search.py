"""Flips, against payoffs that are added up from their definition."""

from random import Random

from flint import fmpq

from exactgames.discrete.local_search import LocalSearch
from exactgames.games.game import effective_players
from tests import oracle
from tests.hubs import any_game


def test_dynamics_end_at_equilibria_and_a_climb_where_no_flip_helps():
    settled = 0
    for seed in range(40):
        game, rng = any_game(seed), Random(seed)
        weights = [rng.randint(-2, 3) for _ in game.players]
        sums = {
            tuple(profile.values()): sum(
                weight * options[name][profile[name]]
                for weight, name in zip(weights, game.players, strict=True)
            )
            for profile, options in oracle.pure_profiles(game)
        }
        search = LocalSearch(effective_players(game), lambda: None)
        found = {*map(tuple, search.equilibria())}
        assert found <= {tuple(each.values()) for each, _ in oracle.pure_equilibria(game)}, seed
        settled += bool(found)
        start = rng.choice([*sums])
        top = tuple(search.climbed(dict(enumerate(map(fmpq, weights))), start))
        beside = [(*top[:at], 1 - top[at], *top[at + 1 :]) for at in range(len(game))]
        assert sums[top] == max(sums[each] for each in (top, start, *beside)), seed
    assert settled == 40
