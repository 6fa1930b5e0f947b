"""The exact optimum, against known answers, sympy and z3."""

from fractions import Fraction

import pytest
import sympy

import exactgames as eg
from tests import known, oracle
from tests.questions import seeded_game, seeded_question
from tests.solver.continua import (
    follower,
    free,
    gate,
    gated_game,
    gated_question,
    hill,
    many_hills,
    only,
)

HALF = Fraction(1, 2)
TOP_OF_HILL = eg.Algebraic("3 - 2*sqrt(2)")


def optimum(game, *objective, **question):
    result = eg.optimum(game, *objective, **question)
    assert result.status == "solved" and result.optimality in ("certified", "symbolic")
    assert eg.check(game, result.certificate)
    assert 0 <= result.bound - result.value <= Fraction(question.get("eps", "1e-6"))
    return result


def test_quadratic_is_printed_in_radicals(cli):
    run = cli("solve", "example:quadratic", "--exact")
    assert run.code == 0
    for text in ("13/2 - 2*sqrt(5)", "sqrt(5) - 2", "(5 - sqrt(5))/5"):
        assert text in run.out
    result = optimum(known.load("quadratic"))
    root = sympy.sqrt(5)
    assert sympy.sympify(result.value) == sympy.Rational(13, 2) - 2 * root
    assert result.profile == {
        "U": eg.Algebraic(root - 2),
        "V": HALF,
        "W": eg.Algebraic((5 - root) / 5),
    }


def test_the_checker_is_not_credited_with_the_optimum():
    result = optimum(known.load("quadratic"))
    assert result.optimality == "symbolic" and result.value < result.bound
    assert result.claim.endswith("so it is optimal to within eps = 1/1000000.")


@pytest.mark.parametrize(
    "name, objective",
    [(name, goal) for goal in ("welfare", "maximin") for name in known.with_answer(goal)],
)
def test_known_answers(name, objective):
    low, high = known.interval(name, objective)
    assert low <= optimum(known.load(name), objective).value <= high


@pytest.mark.parametrize("seed", range(40))
def test_games_with_ties_agree_with_z3(seed):
    game = seeded_game(seed)
    question = seeded_question(game, seed)
    question.pop("max_spread", None)
    if question["objective"] != "welfare":
        question["objective"] = "maximin"
    result = eg.optimum(game, **question)
    if result.status == "infeasible":
        assert oracle.claim_is_true(game, result.certificate)
    else:
        assert oracle.is_optimum(game, result.value, **question)


# Seeds on which the bounds alone do not find the optimum, and z3 is quick.
@pytest.mark.parametrize("seed", [5, 6, 10, 21, 26, 28, 48, 49, 52, 80, 82, 109, 120])
def test_curves_and_surfaces_agree_with_z3(seed):
    game = gated_game(seed)
    question = gated_question(game, seed)
    result = optimum(game, **question)
    assert not result.shortfalls
    assert oracle.is_optimum(game, result.value, **question)


@pytest.mark.parametrize("seed", [5, 6, 8])
def test_surfaces_with_three_degrees_of_freedom(seed):
    game = eg.generate("surface", players=11, seed=seed)
    close = eg.solve(game, eps="1e-9")
    assert close.value <= optimum(game, eps="1e-2").value <= close.bound


def test_a_flat_ridge():
    # The best equilibria are the whole hyperbola a*b = sqrt(2) - 1.
    _, top, last = hill("g", 2)
    product = gate("p", ["a", "b", "gx"], "0", "gx - a*b")
    game = eg.Game([free("a"), free("b"), product, follower("gx", "p"), top, last])
    result = optimum(game, weights=only(game, "g"), eps="1e-3")
    assert result.value == TOP_OF_HILL
    assert result.profile["a"] * result.profile["b"] == eg.Algebraic("sqrt(2) - 1")


def test_an_optimum_at_the_tip_of_a_cone():
    x, y, z = "(x - 3/7)", "(y - 5/11)", "(z - 7/13)"
    cone = gate("g", [*"xyz"], f"{x} + {y} + {z}", f"{x}*{y} + {y}*{z} + {z}*{x}")
    watchers = [
        gate(f"w{v}", [v], f"{k}*{t}") for v, k, t in zip("xyz", "233", (x, y, z), strict=True)
    ]
    game = eg.Game([*map(free, "xyz"), cone, gate("w", ["g"], "g"), *watchers])
    # The bounds keep the gate indifferent, and on one half of the cone.
    result = optimum(
        game,
        weights=only(game, "wx", "wy", "wz"),
        eps="1/10",
        at_least={"w": HALF},
        at_most={"w": HALF, "g": 0},
    )
    assert result.value == 0
    assert [result.profile[v] for v in "xyz"] == [Fraction(3, 7), Fraction(5, 11), Fraction(7, 13)]


@pytest.mark.parametrize("lead", [0, Fraction(1, 10**40), Fraction(-1, 10**40)])
def test_two_different_blocks_that_tie(lead):
    # s and t earn 1 only by agreeing on a pure action, which switches one of two curves on.
    switch = [gate(a, [b], f"1 - {b}", f"2*{b} - 1") for a, b in ("st", "ts")]
    other = gate("h", ["u", "v", "s"], f"(1 - s)*(u - v + ({lead}))", "2*v - u*v - u")
    game = eg.Game([*switch, *hill("g", 2, "s", ["s"]), free("u"), other, follower("v", "h")])
    result = optimum(game, weights=only(game, "s", "g", "h"))
    assert result.value == 1 + TOP_OF_HILL + max(lead, 0)
    assert result.profile["s"] in ([0] if lead > 0 else [1] if lead < 0 else [0, 1])


def test_a_hundred_square_roots_stay_a_sum():
    primes = list(sympy.primerange(542))
    game = many_hills(primes)
    result = optimum(game, weights=only(game, *(f"g{i}" for i in range(100))))
    expected = sum(100 * (1 + p - 2 * sympy.sqrt(p)) / sympy.Integer(p - 1) ** 2 for p in primes)
    assert sympy.expand(sympy.sympify(result.value) - expected) == 0
    assert len(result.certificate["value"]["sum"]) >= 100


def test_bounds_are_met_exactly():
    game = known.load("two-thresholds")
    result = eg.optimum(game, "any", at_least={"g1": HALF, "g2": -HALF})
    assert result.profile["x0"] == eg.Algebraic("1/sqrt(2)") and not result.shortfalls
    beyond = {"g1": HALF + Fraction(1, 10**30), "g2": -HALF}
    assert eg.optimum(game, "any", at_least=beyond).status == "infeasible"


@pytest.mark.parametrize("name", ["generic-path-8-s0", "pennies-tree3-7-s1"])
def test_spread_is_exact_where_equilibria_are_finite(name):
    game = known.load(name)
    payoffs = (oracle.payoffs(game, profile).values() for profile in eg.equilibria(game))
    result = eg.optimum(game, "spread")
    assert result.value == min(max(each) - min(each) for each in payoffs)
    assert result.optimality == "certified"


def test_spread_on_a_curve_says_that_it_is_approximate():
    result = eg.optimum(eg.Game([*hill("g", 2)[1:], gate("gx", [], "1/2")]), "spread")
    assert result.optimality == "approximate" and "within eps only" in result.reason
    assert result.bound <= HALF - TOP_OF_HILL <= result.value


def test_a_block_beyond_the_budget_exits_3_with_an_enclosure(cli, tune):
    tune(MOST_TERMS=1)
    run = cli("solve", "example:quadratic", "--exact", "--json")
    assert (run.code, run.json["status"], run.json["optimality"]) == (3, "stopped", "approximate")
    best = eg.Algebraic("13/2 - 2*sqrt(5)")
    assert Fraction(run.json["value"]) < best < Fraction(run.json["bound"])
