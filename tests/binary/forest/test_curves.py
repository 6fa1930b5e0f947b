"""Rational functions as bounds, against sympy."""

from fractions import Fraction

import sympy
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

import exactgames as eg
from exactgames.algebra.rational_functions import ratio
from exactgames.research.constructions import algebraic_game
from tests.benchmarks import games as benchmark_games

x = sympy.Symbol("x")
tops = st.lists(st.integers(-6, 6), min_size=1, max_size=5)
bottoms = st.lists(st.integers(0, 4), max_size=2).map(lambda rest: [1, *rest])  # no pole in [0, 1]


def function(top, bottom):
    return ratio(fmpq_poly(top), fmpq_poly(bottom))


def critical_values(top, bottom):
    f = sympy.Poly(top[::-1], x).as_expr() / sympy.Poly(bottom[::-1], x).as_expr()
    slope = sympy.Poly(sympy.numer(sympy.together(f.diff(x))), x)
    turns = [r for r in slope.real_roots() if 0 < r < 1] if slope.degree() > 0 else []
    return [f.subs(x, sympy.N(point, 50)) for point in (0, 1, *turns)]


@given(tops, bottoms)
def test_a_peak_is_an_upper_bound_that_is_nearly_reached(top, bottom):
    f = function(top, bottom)
    level, point = f.peak(fmpq(0), fmpq(1), 40)
    assert 0 <= point <= 1 and 0 <= level - f(point) <= fmpq(2, 1 << 40)
    assert -1e-40 < sympy.Rational(str(level)) - max(critical_values(top, bottom)) < 2**-38


@given(tops, bottoms, tops, bottoms, st.fractions(0, 1, max_denominator=9))
def test_composition(top, bottom, inner_top, inner_bottom, point):
    outer, point = function(top, bottom), fmpq(point.numerator, point.denominator)
    inner = function([abs(c) for c in inner_top], inner_bottom)
    assert outer.after(inner)(point) == outer(inner(point))


def test_a_double_root_is_no_change_of_sign():
    touching = function([1, 0, -4, 0, 4], [1])  # (2x^2 - 1)^2
    assert touching.is_nonnegative(fmpq(0), fmpq(1))
    assert not (touching - function([1], [10**50])).is_nonnegative(fmpq(0), fmpq(1))


def test_curves_close_a_game_whose_payoffs_nearly_cancel():
    game = algebraic_game("2*x^3 - 1")
    result = eg.solve(game, eps="1e-20")
    assert result.status == "solved" and result.bound - result.value <= Fraction(1, 10**20)
    (case,) = result.certificate["proof"]
    assert [table.pop("curves") for table in case["tables"] if "curves" in table]
    assert "too low" in eg.check(game, result.certificate).reason


def test_precision_rises_along_a_whole_chain_at_once(work):
    result = eg.solve(eg.generate("curve", players=121, seed=4))
    assert result.optimality == "certified" and 0 < work["rounds"] <= 4


def test_curves_are_not_followed_where_a_chain_has_no_solutions():
    """Early on, one gate fixes its follower, and so pins the rest of the chain to a point."""
    result = eg.solve(eg.generate("curve", players=120, seed=1))
    tables = result.certificate["proof"][0]["tables"]
    lengths = [len(curve[2]) for table in tables[60:] for curve in table.get("curves", ())]
    assert result.status == "solved" and max(lengths, default=0) <= 3


def test_a_chain_below_a_pure_player_is_cut_at_its_top_alone():
    """In the worst equilibrium, players 29 to 39 mix in a chain, and their optimum is inside it."""
    game = benchmark_games.load(
        {"family": "drawn majority", "shape": "path", "players": 60, "seed": 1}
    )
    result = eg.solve(game, "worst")
    cuts = [len(table["cuts"]) for table in result.certificate["proof"][0]["tables"]]
    assert result.status == "solved" and 2 * max(cuts[31:40]) < cuts[29]
