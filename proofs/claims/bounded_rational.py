"""Section 5.1: If an equilibrium meets the thresholds, a rational one does.

In the stored game `two-thresholds`, two gates copy x0 to x1 and x1 to x2. The first earns x0^2
and the second -x0^2. Thresholds of 1/2 and -1/2 leave only x0 = 1/sqrt(2). This also refutes the
claim before it, that no policy under thresholds has a segment at an irrational coordinate.
"""

from fractions import Fraction

import sympy

import exactgames as eg
from proofs.algebra import gain_formula, payoff_formulas, same
from proofs.certified import strategy_range
from proofs.games import payoff, stored
from proofs.verdicts import Finding, refuted

THRESHOLDS = {"g1": Fraction(1, 2), "g2": Fraction(-1, 2)}


def examine() -> Finding:
    game, root = stored("two-thresholds"), eg.Algebraic("sqrt(2)/2")
    plays = {name: sympy.Symbol(name) for name in game.players}
    copies = [
        same(gain_formula(game, gate, plays), plays[follower] - plays[before])
        and same(gain_formula(game, follower, plays), 1 - 2 * plays[gate])
        for before, gate, follower in (("x0", "g1", "x1"), ("x1", "g2", "x2"))
    ]
    x = sympy.Symbol("x")
    squares = [
        same(formula, sign * x**2)
        for gate, sign in (("g1", 1), ("g2", -1))
        for formula in payoff_formulas(game, gate, dict.fromkeys(plays, x))
    ]
    profile = {name: root if name.startswith("x") else Fraction(1, 2) for name in game.players}
    meets = all(payoff(game, name, profile) >= level for name, level in THRESHOLDS.items())
    low, high = strategy_range(game, "x0", at_least=THRESHOLDS)
    segments = eg.policies(game, "x0", at_least=THRESHOLDS)["x0", "g1"].rectangles
    return Finding(
        [
            refuted(
                "by two-thresholds, symbolically and with certificates",
                *copies,
                *squares,
                meets and eg.check(game, profile),
                low <= root <= high < low + Fraction(1, 10**4),
                any(w_side == (root, root) for w_side, _ in segments),
            )
        ]
    )
