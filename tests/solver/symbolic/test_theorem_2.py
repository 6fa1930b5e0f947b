"""A number goes into a game, and `solve --exact` on the written file gives it back."""

from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import exactgames as eg
from exactgames.numbers.exact import to_exact

x = sympy.Symbol("x")
CLOSE = 10**12 * (3 * x - 1) ** 2 - 2  # its roots are 1e-6 apart
ROOTS = [
    *((2 * x**degree - 1, 0) for degree in range(1, 11)),
    *((x**degree - 2 * (5 * x - 1) ** 2, index) for degree in (3, 7) for index in (0, 1)),
    *((20 * x**3 - 30 * x**2 + 11 * x - sympy.Rational(3, 5), index) for index in range(3)),
    *((x * (x - 1) * (7 * x - 2), index) for index in range(3)),
    (CLOSE, 0),
    (CLOSE, 1),
]


@pytest.mark.parametrize("poly, index", ROOTS, ids=str)
def test_round_trip(cli, poly, index):
    root = [r for r in sympy.Poly(poly).real_roots() if 0 <= r <= 1][index]
    text = str(sympy.expand(poly)).replace("**", "^")
    made = cli("generate", "algebraic", "--poly", text, "--near", root.evalf(20), "-o", "game.json")
    assert made.code == 0
    game = eg.read("game.json")
    nodes = game.graph.nodes.values()
    assert {p.denominator for node in nodes for table in node["payoffs"] for p in table} == {1}
    assert max(degree for _, degree in game.graph.degree) <= 2

    run = cli("solve", "game.json", "--exact", "--json")
    assert run.code == 0
    found = to_exact(run.json["profile"]["U0"])
    assert found == to_exact(root)

    plain = eg.solve(game)
    best = Fraction(run.json["value"])
    assert plain.value <= best <= plain.bound <= plain.value + Fraction(1, 10**6)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["--poly", "x^2 + 1"], "no root in [0, 1]"),
        (["--poly", "3"], "constant"),
        (["--poly", "8*x^2 - 8*x + 1"], "several roots"),
        (["--poly", "8*x^2 - 8*x + 1", "--near", "1/2"], "midway"),
    ],
)
def test_a_root_that_cannot_be_chosen(cli, arguments, cause):
    run = cli("generate", "algebraic", *arguments, "-o", "game.json")
    assert run.code == 2 and cause in run.err and not Path("game.json").exists()
