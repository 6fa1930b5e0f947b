"""The optimum follows the game through changes whose effect is known."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactgames as eg
from tests import known
from tests.questions import seeded_game, solve

games = st.integers(0, 10**4).map(lambda seed: seeded_game(5 * seed + 1, most_players=8)) | (
    st.sampled_from(["quadratic", "segment", "curve-3-s0", "curve-3-s1"]).map(known.load)
)
objectives = st.sampled_from(["welfare", "maximin", "spread"])
amounts = st.fractions(-1000, 1000, max_denominator=50)


def entries(game):
    return [{"name": name, **node} for name, node in game.graph.nodes(data=True)]


def bracket(game, objective="welfare", **question):
    result = solve(game, objective, **question)
    return sorted((result.value, result.bound))


def overlap(*brackets):
    """Two brackets, each at most eps wide, that hold the same optimum must meet."""
    return max(low for low, _ in brackets) <= min(high for _, high in brackets)


def with_payoffs(game, change):
    return eg.Game(
        entry | {"payoffs": [[change(entry["name"], x) for x in t] for t in entry["payoffs"]]}
        for entry in entries(game)
    )


def reindexed(entry, neighbors, swapped=()):
    """The same player, with its neighbours in this order and these players' actions swapped."""
    indices = []
    for actions in product((0, 1), repeat=len(neighbors)):
        old = {n: a ^ (n in swapped) for n, a in zip(neighbors, actions, strict=True)}
        indices.append(sum(old[n] << k for k, n in enumerate(reversed(entry["neighbors"]))))
    tables = [[table[index] for index in indices] for table in entry["payoffs"]]
    order = -1 if entry["name"] in swapped else 1
    return entry | {"neighbors": neighbors, "payoffs": tables[::order]}


@given(games, objectives, st.data())
def test_renaming(game, objective, data):
    pool = [0, 7, (1, 2), "_", "format", "a b", "é\n", "p1", "p0"]
    names = dict(zip(game.players, data.draw(st.permutations(pool)), strict=False))
    renamed = eg.Game(
        entry | {"name": names[entry["name"]], "neighbors": [names[n] for n in entry["neighbors"]]}
        for entry in entries(game)
    )
    assert overlap(bracket(game, objective), bracket(renamed, objective))


@given(games, objectives, st.data())
def test_reordering_players_and_neighbours(game, objective, data):
    shuffled = eg.Game(
        reindexed(entry, data.draw(st.permutations(entry["neighbors"])))
        for entry in data.draw(st.permutations(entries(game)))
    )
    assert overlap(bracket(game, objective), bracket(shuffled, objective))


@pytest.mark.parametrize("name", ["quadratic", "off-grid", "interior-curve-s8", "ties-tree3-7-s0"])
def test_rerooting(name):
    """The solver picks its root. A long tail of idle players draws it away from any one place."""
    game, roots = known.load(name), set()
    for host in game.players:
        names = [host, *(f"tail{k}" for k in range(2 * len(game)))]
        tail = [
            {"name": name, "neighbors": [before], "payoffs": [[0, 0], [-1, -1]]}
            for before, name in zip(names, names[1:], strict=False)
        ]
        result = solve(eg.Game([*reversed(tail), *entries(game)]))
        assert overlap((result.value, result.bound), known.interval(name, "welfare"))
        tables = result.certificate["proof"][0]["tables"]
        roots.add(next(table["player"] for table in tables if table["player"] in game.players))
    assert len(roots) > 1


@given(games, objectives, st.data())
def test_swapping_actions(game, objective, data):
    swapped = data.draw(st.sets(st.sampled_from(game.players), min_size=1))
    mirror = eg.Game(reindexed(entry, entry["neighbors"], swapped) for entry in entries(game))
    result = solve(mirror, objective)
    assert overlap(bracket(game, objective), sorted((result.value, result.bound)))
    assert eg.check(game, {n: 1 - x if n in swapped else x for n, x in result.profile.items()})


@given(games, objectives, amounts, amounts.filter(lambda factor: factor > 0))
def test_shifting_and_scaling_everyone(game, objective, shift, factor):
    moved = with_payoffs(game, lambda _, x: factor * x + shift)
    total = {"welfare": len(game), "maximin": 1, "spread": 0}[objective] * shift
    expected = [factor * end + total for end in bracket(game, objective)]
    assert overlap(expected, bracket(moved, objective))


@given(games, st.data())
def test_scaling_each_player_is_weighting_it(game, data):
    shifts = {name: data.draw(amounts) for name in game.players}
    factors = {name: Fraction(data.draw(st.integers(1, 30)), 7) for name in game.players}
    moved = with_payoffs(game, lambda name, x: factors[name] * x + shifts[name])
    expected = [end + sum(shifts.values()) for end in bracket(game, weights=factors)]
    assert overlap(expected, bracket(moved))
