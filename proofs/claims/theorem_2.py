"""Theorem 2: Any algebraic a in [0, 1] is played in all best equilibria of some integer path game.

The proof ends by clearing each player's denominators separately. That keeps the equilibria, but
it weights the players differently, and so moves the optimum. The stored game `scaled-apart` is
the result for a = 1/sqrt(2). One common factor keeps the optimum. The numbers 0 and 1, which
Lemma 1 misses, need only a player with a dominant action.
"""

from fractions import Fraction
from typing import Any

import sympy

import exactgames as eg
from exactgames.research.constructions import algebraic_game
from proofs.games import Profile, payoffs, stored, table_entries
from proofs.programs.gates import X, rational_game, scaled_apart
from proofs.verdicts import Finding, refuted, tested

NUMBERS = [
    ("x", "0"),
    ("x - 1", "1"),
    ("3*x - 1", "1/3"),
    ("2*x^2 - 1", "sqrt(2)/2"),
    ("5*x^2 - 5*x + 1", "(5 - sqrt(5))/10"),
    ("2*x^3 - 1", "2**(-1/3)"),
]
LOW, HIGH = sympy.Rational(1, 2), sympy.Rational(3, 4)


def printed_game() -> eg.Game:
    return scaled_apart(rational_game(X**2 - sympy.S.Half, LOW, HIGH))


def profile_at(game: eg.Game, u: Any) -> Profile:
    """The only equilibrium in which U(0) plays u, by Claims 3 and 4."""
    chain = {f"U{i}": (u + i - 1) / (u + i) for i in range(1, len(game) // 2)}
    first = {"U-1": (u - Fraction(LOW)) / Fraction(HIGH - LOW), "U0": u}
    return dict.fromkeys(game.players, Fraction(1, 2)) | first | chain


def common_factor_works(number: tuple[str, str]) -> bool:
    poly, alpha = number[0], sympy.S(number[1])
    game = algebraic_game(poly, near=float(alpha))
    best = eg.optimum(game).profile or {}
    is_integer = all(x.denominator == 1 for x in table_entries(game))
    return is_integer and sympy.simplify(sympy.sympify(best["U0"]) - alpha) == 0


def examine() -> Finding:
    game = stored("scaled-apart")
    intended, best = profile_at(game, eg.Algebraic("sqrt(2)/2")), eg.solve(game, eps="1/100")
    return Finding(
        [
            refuted(
                "by scaled-apart, with a certificate",
                game == printed_game(),
                eg.check(game, intended) and eg.check(game, best.certificate),
                best.value is not None and best.value > sum(payoffs(game, intended)),
            )
        ],
        "scale all players by one factor",
        [tested(common_factor_works, NUMBERS, "numbers")],
    )
