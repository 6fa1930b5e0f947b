"""The rules of version 3: peaks against brute force, and a forger at a hub's table."""

from copy import deepcopy
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactgames as eg
from exactgames.algebra import peaks
from exactgames.checker.core.payoffs import Compact
from exactgames.checker.tools.peaks import hull_of, peak
from tests import oracle
from tests.checker.forging import moved, restated
from tests.hubs import hub_players
from tests.questions import solve

SMALL = st.integers(-4, 4)
PLACES = st.sampled_from([0, 0, 1, 1, Fraction(1, 2), Fraction(1, 3), Fraction(3, 4)])
VARIABLES = st.lists(
    st.tuples(SMALL, st.lists(st.tuples(PLACES, SMALL), min_size=1, max_size=3)), max_size=5
)


def exact(number):
    return fmpq(number.numerator, number.denominator)


@settings(max_examples=150)
@given(st.lists(SMALL, min_size=1, max_size=6), VARIABLES)
def test_a_peak_is_never_too_low_and_is_the_same_for_the_solver(counts, variables):
    counts, slopes = counts[: len(variables) + 1], [slope for slope, _ in variables]
    profiles = list(product((0, 1), repeat=len(variables)))
    table = [oracle.paid({"by_count": counts, "linear": slopes}, plays) for plays in profiles]

    def value(corners):
        chances = (
            prod(x if play else 1 - x for (x, _), play in zip(corners, plays, strict=True))
            for plays in profiles
        )
        return sum(map(prod, zip(table, chances, strict=True))) + sum(y for _, y in corners)

    best = max(map(value, product(*(corners for _, corners in variables))))
    hulls = [hull_of(corners) for _, corners in variables]
    by_count, by_table = peak(Compact(counts, slopes), hulls), peak(table, hulls)
    assert by_count >= best <= by_table
    assert len(variables) > 2 or by_count == best == by_table
    theirs = [[(exact(x), exact(y)) for x, y in hull] for hull in hulls]
    found = peaks.peak_of_count([*map(fmpq, counts)], [*map(fmpq, slopes)], theirs)
    assert found.bound == exact(by_count)
    assert peaks.peak_of_table([*map(fmpq, table)], theirs).bound == exact(by_table)


def forged(certificate, rng):
    certificate = deepcopy(certificate)
    (hub,) = [each for each in certificate["proof"][0]["tables"] if "moves" in each]
    step = Fraction(1, rng.choice([1, 3, 100, 10**9]))
    change = rng.choice(["offset", "entry", "corner", "drop", "move", "multiplier"])
    entry, rows = rng.choice(hub["entries"] or [[]]), [row for row in hub["moves"] if row[3:]]
    if change == "offset" or not entry:
        hub["offset"] = moved(hub["offset"], -step)
    elif change == "drop":
        hub["entries"].remove(entry)
    elif change in ("move", "multiplier") and rows:
        row = rng.choice(rows)
        move = row.pop(rng.randrange(3, len(row)))
        if change == "multiplier" and move[0] != "split":
            row.append([rng.choice(["bound", "refute"]), rng.randint(-9, 9), *move[2:]])
    else:
        for at in range(2, len(entry)) if change == "entry" else [rng.randrange(2, len(entry))]:
            entry[at] = moved(entry[at], -step)
    return certificate


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_whatever_a_forger_gets_through_is_true(first, small_hubs):
    accepted = refused = 0
    for seed in range(first, first + 20):
        game, rng = eg.Game(hub_players(seed)), Random(seed)
        result = solve(game, weights={name: rng.randint(-2, 2) for name in game.players})
        certificate = result.certificate
        if not any("moves" in table for table in certificate["proof"][0]["tables"]):
            continue  # too many of the hub's neighbours have no effect
        for _ in range(30):
            forgery = restated(game, forged(certificate, rng))
            if eg.check(game, forgery):
                certificate, accepted = forgery, accepted + 1
                assert forgery["bound"] and Fraction(forgery["bound"]) >= result.value, seed
            else:
                refused += 1
    assert accepted > 10 and refused > 100
